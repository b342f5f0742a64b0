// The calls in progress at a write, and the one that supplied its value.
const fs = require('node:fs');
const path = require('node:path');
const { javac } = require('../support/javac');
const { run } = require('../support/product');
const { lineOf, replay } = require('./support');

/** Lines are named by the comment that ends them. A write reads `store < relay < *supplier < caller`. */
function namesIn(text) {
  const lines = text.split('\n');
  const nameOf = (placed) => /\/\/ (\w+)$/.exec(lines[lineOf(placed) - 1])?.[1] ?? `line ${lineOf(placed)}`;
  return (write) =>
    [
      nameOf(write),
      ...write.callers.map((caller, index) => (index === write.suppliedBy ? '*' : '') + nameOf(caller)),
      ...(write.moreCallers ? ['…'] : []),
    ].join(' < ');
}

const FLOWS = `import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;

public class Main {
    record Point(int x, int y) {}
    static class Base { static int ready = 1; }
    static class Config extends Base { static int limit = 5; } // limit
    static class Box implements Consumer<String> {
        static int never; // never
        String name;
        long size;
        int unset;
        final int[] cells = new int[4];
        final List<Integer> numbers = new ArrayList<>(List.of(7));
        final Deque<String> queue = new ArrayDeque<>();
        final Map<String, Integer> counts = new HashMap<>();
        final AtomicInteger counter = new AtomicInteger();
        Box(String name) { this.name = name; } // construct
        Box(int ignored, String name) { this(name); } // chain
        public void setName(String name) { this.name = name; } // set
        void rename(int ignored, String to) { setName(to); } // rename
        void reset(String ignored) { setName("none"); } // reset
        void trim(String name) { name = name + "!"; this.name = name; } // changed
        void copy(String name) { String kept = name; this.name = kept; } // copy
        void require(String name) { this.name = Objects.requireNonNull(name); } // require
        void check(String name) { this.name = checked(name); } // check
        String checked(String name) { if (name.isEmpty()) throw new Error(); return name; }
        void either(boolean given, String name) { this.name = given ? name : "none"; } // either
        public void accept(String name) { this.name = name; } // accept
        void widen(int size) { this.size = size; } // widen
        void grow(long by) { size += by; } // grow
        void put(int at, int value) { cells[at] = value; } // cell
        void clear(int at) { cells[at] = 0; } // clear
        void shift(int length) { System.arraycopy(new int[] {1}, 0, cells, 0, length); } // shift
        void replace(int value) { numbers.set(0, value); } // replace
        void zero(int at) { numbers.set(at, 0); } // zero
        void offer(String item) { queue.add(item); } // offer
        void drop() { queue.removeFirst(); } // drop
        void count(String key, int count) { counts.put(key, count); } // count
        void start(int from) { counter.set(from); } // start
        void bump(int by) { counter.addAndGet(by); } // bump
        Runnable later(String name) {
            return () -> this.name = name; // later
        }
    }
    static void nameAll(List<Box> boxes, String name) {
        boxes.forEach( // each
            box -> box.setName(name)); // lambda
    }
    static Point at(int x) { return new Point(0, x); } // point
    static void show(Object value) {}
    static void print(String text) { show(/*?parameter*/text); }
    static void log(String text) { print(text); } // log
    static void configure() {
        int limit = Config./*?initialiser*/limit; // trigger
    }
    static void work(Box box) {
        box.setName("worker"); // work
    }

    public static void main(String[] args) throws Exception {
        Box box = new Box(0, "new"); // a
        show(box./*?constructor*/name);
        show(box./*?unset*/unset);
        show(Box./*?declaration*/never);
        box.name = "direct"; // direct
        show(box./*?direct*/name);
        box.rename(0, "renamed"); // b
        show(box./*?levels*/name);
        box.reset("none"); // c
        show(box./*?literal*/name);
        box.trim("x"); // d
        show(box./*?changed*/name);
        box.copy("copy"); // e
        show(box./*?copy*/name);
        box.require("required"); // f
        show(box./*?required*/name);
        box.check("checked"); // g
        show(box./*?checked*/name);
        box.either(true, "given"); // h
        show(box./*?taken*/name);
        box.either(false, "none"); // i
        show(box./*?untaken*/name);
        ((Consumer<String>) box).accept("bridged"); // j
        show(box./*?bridge*/name);
        List.of("listed").forEach(box::setName); // k
        show(box./*?callback*/name);
        Box.class.getMethod("setName", String.class).invoke(box, "reflected"); // l
        show(box./*?framework*/name);
        nameAll(List.of(box), "captured"); // m
        show(box./*?captured*/name);
        Runnable later = box.later("late");
        later.run(); // n
        show(box./*?outlived*/name);
        Thread worker = new Thread(() -> work(box)); // thread
        worker.start();
        worker.join();
        show(box./*?thread*/name);
        box.grow(3); // o
        show(box./*?computed*/size);
        box.widen(4); // p
        show(box./*?widened*/size);
        box.put(2, 2); // q
        show(box.cells/*?element*/[2]);
        box.clear(0); // r
        show(box.cells/*?index*/[0]);
        box.shift(1); // s
        show(box.cells/*?length*/[0]);
        box.replace(0); // t
        show(box.numbers./*?stored*/get(0));
        box.zero(0); // u
        show(box.numbers./*?position*/get(0));
        box.offer("first"); // v
        box.offer("second"); // w
        box.drop(); // x
        show(box./*?queue*/queue./*?added*/getFirst());
        box.count("pear", 2); // y
        show(box.counts./*?mapped*/get("pear"));
        box.bump(6); // z
        show(box.counter./*?sum*/get());
        box.start(9); // aa
        show(box.counter./*?atomic*/get());
        show(at(0)./*?component*/y()); // bb
        log("text"); // cc
        configure(); // dd
    }
}`;

describe('the callers of a write', () => {
  const chainOf = namesIn(FLOWS);
  let ask;
  beforeAll(async () => ({ ask } = await replay({ 'Main.java': FLOWS })));

  test.each(
    Object.entries({
      direct: 'direct',
      declaration: 'never',
      unset: 'a',
      constructor: 'construct < chain < *a',
      levels: 'set < rename < *b',
      literal: 'set < *reset < c',
      changed: 'changed < d',
      copy: 'copy < *e',
      required: 'require < *f',
      checked: 'check < *g',
      taken: 'either < *h',
      untaken: 'either < i',
      bridge: 'accept < *j',
      callback: 'set < *k',
      framework: 'set < *l',
      captured: 'set < lambda < each < *m',
      outlived: 'later < n',
      thread: 'set < *work < thread',
      computed: 'grow < o',
      widened: 'widen < *p',
      element: 'cell < *q',
      index: 'clear < r',
      length: 'shift < s',
      stored: 'replace < *t',
      position: 'zero < u',
      added: 'offer < *w',
      mapped: 'count < *y',
      sum: 'bump < z',
      atomic: 'start < *aa',
      component: 'point < *bb',
      parameter: 'log < *cc',
      initialiser: 'limit < trigger < dd',
    }),
  )('%s: %s', async (name, chain) => {
    expect((await ask('lastWrite', name)).writers.map(chainOf)).toEqual([chain]);
  });

  test('each names the method that makes the call, and its step', async () => {
    const [write] = (await ask('lastWrite', 'captured')).writers;
    expect(write.callers.map(({ method }) => method)).toEqual([
      'a lambda in Main.nameAll',
      'Main.nameAll',
      'Main.main',
    ]);
    const steps = [write, ...write.callers].map(({ step }) => step);
    expect(steps).toEqual([...new Set(steps)].sort((a, b) => b - a));
  });

  test('a statement that selected the element has them too', async () => {
    expect((await ask('lastWrite', 'added')).selectedBy.map(chainOf)).toEqual(['drop < x']);
  });

  test('each write of a history has its own', async () => {
    expect((await ask('writers', 'queue')).writers.slice(1).map(chainOf)).toEqual([
      'offer < *v',
      'offer < *w',
      'drop < x',
    ]);
  });

  test('analysis gives none', async () => {
    const { writers } = await ask('lastWrite', 'direct', { static: true });
    expect(writers.map((write) => 'callers' in write)).toEqual([false]);
  });
});

test('an accessor is no caller, and the value is followed through it', async () => {
  const text = `public class Main {
    private int total;
    private void set(int total) { this.total = total; } // set
    class Inner {
        void store(int value) { total = value; } // store
        void call(int value) { set(value); } // call
    }
    public static void main(String[] args) {
        Main main = new Main();
        main.new Inner().store(1); // a
        System.out.println(main./*?stored*/total);
        main.new Inner().call(2); // b
        System.out.println(main./*?called*/total);
    }
}`;
  // Before Java 11 the compiler reaches a private member through a method of its own.
  const trace = async ({ root }) => {
    await javac(root, ['Main.java'], { options: ['-g', '--release', '8'] });
    await run(['record', '-o', 'run.trace', '--', 'java', '-cp', 'out', 'Main'], { cwd: root });
    return path.join(root, 'run.trace');
  };
  const { ask } = await replay({ 'Main.java': text }, { trace });
  expect((await ask('lastWrite', 'stored')).writers.map(namesIn(text))).toEqual(['store < *a']);
  expect((await ask('lastWrite', 'called')).writers.map(namesIn(text))).toEqual(['set < call < *b']);
});

describe('a deep recursion', () => {
  const text = `public class Main {
    static int last;
    static void descend(int depth, int value) {
        if (depth == 0) last = value; // store
        else descend(depth - 1, value); // again
    }
    public static void main(String[] args) {
        for (int round = 0; round < 200; round++) descend(2000, round); // deep
        System.out.println(/*?deep*/last);
        descend(64, -1); // over
        System.out.println(/*?over*/last);
        descend(63, -2); // fits
        System.out.println(/*?fits*/last);
        descend(500, -3); // far
        System.out.println(/*?far*/last);
    }
}`;
  const chainOf = namesIn(text);
  const again = (times) => `store${' < again'.repeat(times)}`;
  const CUT = 'Only the innermost 64 callers of a write are listed.';
  let ask;
  beforeAll(async () => ({ ask } = await replay({ 'Main.java': text })));

  test.each([
    ['fits', `${again(63)} < *fits`, []],
    ['over', `${again(64)} < *over`, []],
    ['far', `${again(64)} < *far < …`, [CUT]],
    ['deep', `${again(64)} < …`, [CUT]],
  ])('is cut, and keeps a supplier within reach: %s', async (name, chain, notes) => {
    const answer = await ask('lastWrite', name);
    expect([answer.writers.map(chainOf), answer.notes, answer.complete]).toEqual([[chain], notes, true]);
  });

  test('leaves a long history small', async () => {
    const answer = await ask('writers', 'far', { offset: 3 });
    expect(answer.writers.map(chainOf)).toEqual(Array(200).fill(`${again(8)} < …`));
    expect(answer.notes).toContain(
      'Only the innermost 8 callers of a write are listed. Ask for fewer writes, with a limit, to see more.',
    );
    expect(JSON.stringify(answer).length).toBeLessThan(500_000);
  });

  test('is one row of a view', async () => {
    const [{ children }] = (await ask('view', 'far', { view: 'lastWrite' })).items;
    expect(children.map(({ summary }) => summary.replace(/step \d+/, 'step N'))).toEqual([
      'if (depth == 0) last = value; // store  [recorded]  Main.descend assigns last. Value -3, step N.',
      'else descend(depth - 1, value); // again  Passed on by Main.descend, 64 calls deep, step N.',
      '…  More callers are left out.',
    ]);
  });
});

test('after an edit a caller moves with its line, or is left out with a note', async () => {
  const { ask, client, root } = await replay({
    'Main.java': `public class Main {
    public static void main(String[] args) {
        Steps.outer();
        System.out.println(Steps./*?total*/total);
    }
}`,
    'Steps.java': `class Steps {
    static int total;
    static void set(int value) { total = value; }
    static void relay(int value) { set(value); }
    static void outer() {
        relay(1);
    }
}`,
  });
  const recorded = fs.readFileSync(path.join(root, 'Steps.java'), 'utf8');
  const after = async (text) => {
    await client.open('Steps.java', text);
    const { writers, notes, complete } = await ask('lastWrite', 'total');
    await client.close('Steps.java');
    const [{ callers, suppliedBy }] = writers;
    const left = notes.filter((note) => note.includes('left out'));
    return { callers: callers.map((it) => `${it.method}:${lineOf(it)}`), suppliedBy, left, complete };
  };
  expect(await after(`\n\n${recorded}`)).toEqual({
    callers: ['Steps.relay:6', 'Steps.outer:8', 'Main.main:3'],
    suppliedBy: 1,
    left: [],
    complete: true,
  });
  expect(await after(recorded.replace('set(value);', 'set(value + 1);'))).toMatchObject({
    callers: ['Steps.outer:6', 'Main.main:3'],
    suppliedBy: 0,
  });
  expect(await after(recorded.replace('relay(1)', 'relay(2)'))).toEqual({
    callers: ['Steps.relay:4', 'Main.main:3'],
    suppliedBy: undefined,
    left: [
      'A call at what was line 6 of Steps.java (relay(1);) is left out: it changed after this run was recorded. Record again, or ask without the recording.',
    ],
    complete: true,
  });
});
