// Random operations on lists, maps, sets, queues and atomics.
const { Writer } = require('./writer');

// In an operation, `#` is the container, `KEY` a key and `AT` an index that it has.
// One that starts with `?` needs an element to be there.
const KINDS = [
  {
    type: 'List<Integer>',
    classes: ['ArrayList<>()', 'LinkedList<>()', 'Vector<>()', 'CopyOnWriteArrayList<>()'],
    changes: [
      '#.add($);',
      '#.add($);',
      '#.add(0, $);',
      '?#.add(AT, $);',
      '?#.set(AT, $);',
      '?#.remove(AT);',
      '?#.remove(#.get(AT));',
      '?Collections.swap(#, 0, AT);',
      'Collections.reverse(#);',
      '#.sort(null);',
      '?#.subList(0, 1).set(0, $);',
      '#.addAll(List.of($, $));',
    ],
    reads: ['?#.^get(AT)', '?#.^get(0)', '?#.iterator().^next()', '?#.^remove(AT)'],
  },
  {
    type: 'Map<String, Integer>',
    classes: ['HashMap<>()', 'LinkedHashMap<>()', 'TreeMap<>()', 'ConcurrentHashMap<>()'],
    changes: [
      '#.put(KEY, $);',
      '#.put(KEY, $);',
      '#.putIfAbsent(KEY, $);',
      '#.replace(KEY, $);',
      '#.remove(KEY);',
      '#.computeIfAbsent(KEY, key -> $);',
      '#.merge(KEY, $, (old, given) -> given);',
      '?#.entrySet().iterator().next().setValue($);',
    ],
    reads: ['#.^get(KEY)', '#.^get(KEY)', '#.^remove(KEY)', '?#.values().iterator().^next()'],
  },
  {
    type: 'Set<Integer>',
    classes: ['HashSet<>()', 'LinkedHashSet<>()', 'TreeSet<>()'],
    changes: ['#.add($);', '#.add($);', '?#.remove(#.iterator().next());', '?#.add(#.iterator().next());'],
    reads: ['?#.iterator().^next()'],
  },
  {
    type: 'Deque<Integer>',
    classes: ['ArrayDeque<>()', 'LinkedList<>()', 'LinkedBlockingDeque<>()', 'ConcurrentLinkedDeque<>()'],
    changes: ['#.offer($);', '#.push($);', '#.addLast($);', '#.addFirst($);', '#.poll();', '#.pollLast();'],
    reads: ['#.^peek()', '#.^peekLast()', '#.^poll()', '?#.^pop()'],
  },
  {
    type: 'Queue<Integer>',
    classes: ['PriorityQueue<>()', 'ArrayBlockingQueue<>(3)', 'ConcurrentLinkedQueue<>()'],
    changes: ['#.offer($);', '#.offer($);', '#.poll();'],
    reads: ['#.^peek()', '#.^poll()'],
  },
  {
    type: 'AtomicInteger',
    classes: ['AtomicInteger($)'],
    changes: ['#.set($);', '#.getAndSet($);', '#.compareAndSet(#.get(), $);', '#.compareAndSet(-1, $);'],
    reads: ['#.^get()', '#.^intValue()'],
  },
  {
    type: 'AtomicReference<Integer>',
    classes: ['AtomicReference<>($)'],
    changes: ['#.set($);', '#.lazySet($);', '#.compareAndSet(#.get(), $);', '#.compareAndSet(null, $);'],
    reads: ['#.^get()'],
  },
];

function operations(w, containers, count, mayNest) {
  for (let left = count; left > 0; left--) {
    const { kind, names } = w.pick(containers);
    const name = w.pick(names);
    const spelled = (text) =>
      text
        .replace(/^\?/, '')
        .replaceAll('AT', 'Log.pick(#.size())')
        .replaceAll('KEY', w.pick(['"a"', '"b"', '"c"', '"" + (char) (97 + Log.pick(3))']))
        .replaceAll('#', name);
    const guarded = (text, emit) =>
      text.startsWith('?') ? w.block(`if (!${name}.isEmpty()) {`, () => emit(spelled(text))) : emit(spelled(text));
    const choice = w.below(mayNest ? 10 : 8);
    const nested = () => operations(w, containers, 1 + w.below(4), false);
    if (choice < 5) guarded(w.pick(kind.changes), (text) => w.line(text));
    else if (choice < 8) guarded(w.pick(kind.reads), (text) => w.see(text));
    else w.block(choice === 8 ? 'if (Log.flip()) {' : 'for (int i = 0; i < 4; i++) {', nested);
  }
}

function containerProgram(name, seed) {
  const w = new Writer(seed);
  for (const folder of ['', '.concurrent', '.concurrent.atomic']) w.line(`import java.util${folder}.*;`);
  w.block(`public class ${name} {`, () =>
    w.block('public static void main(String[] args) {', () => {
      w.line(`Log.start(${seed});`);
      const containers = [w.pick(KINDS), w.pick(KINDS.slice(0, 2))].map((kind) => {
        const names = [w.fresh('c'), w.fresh('c'), w.fresh('c')];
        for (const each of names.slice(0, 2)) w.line(`${kind.type} ${each} = new ${w.pick(kind.classes)};`);
        w.line(`${kind.type} ${names[2]} = Log.flip() ? ${names[0]} : ${names[1]};`);
        return { kind, names };
      });
      operations(w, containers, 30, true);
    }),
  );
  return w;
}

module.exports = { containerProgram };
