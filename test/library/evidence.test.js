// What each answer claims, on a library that nothing describes and on objects too busy for snapshots.
const fs = require('node:fs');
const { compiled, recorded } = require('./support');

const LIBRARY = `
package shelf;

public class Ring<T> {
    private final Object[] slots = new Object[3];
    private int written;
    private String summary;

    public void push(T item) { slots[written++ % slots.length] = item; summary = null; }

    @SuppressWarnings("unchecked")
    public T ago(int steps) { return (T) slots[(written - 1 - steps) % slots.length]; }

    public boolean isFull() { return written >= slots.length; }

    public void expire() { if (System.currentTimeMillis() > 0) written = 4; }

    public int count() { return written; }

    public String describe() { return summary != null ? summary : (summary = "ring of " + slots.length); }
}`;

const PROGRAM = `
import java.util.*;
import java.util.concurrent.atomic.*;
import shelf.Ring;

public class Main {
    public static void main(String[] args) {
        Ring<String> ring = new Ring<>(); /*=history*/
        ring.push("a"); /*=history*/
        ring.push("a"); /*=equal*/ /*=history*/
        ring.push("a"); /*=history*/
        ring.push("a"); /*=full*/ /*=history*/ /*=timed*/
        ring.describe();
        System.out.println(ring./*?equal*/ago(2) + ring./*?full*/isFull() + /*?history*/ring);

        ring.expire(); /*=timed*/
        System.out.println(ring./*?timed*/count());

        Deque<String> line = new ArrayDeque<>();
        line.add("first");
        line.add("second"); /*=element*/
        line.poll(); /*=selector*/
        System.out.println(line./*?element*/peek());

        Map<Integer, String> map = new HashMap<>();
        List<String> list = new ArrayList<>();
        AtomicLong counter = new AtomicLong();
        StringBuilder text = new StringBuilder();
        BitSet bits = new BitSet();
        list.add("same"); /*=early*/
        bits.set(1); /*=bit*/
        for (int i = 0; i < 25_000; i++) {
            map.put(i, "same"); /*=key*/
            list.add("same");
            counter.incrementAndGet(); /*=counter*/
            text.append('x'); /*=text*/
            bits.set(i + 2);
        }
        map.put(0, "same");
        System.out.println(map./*?key*/get(20_000) + list./*?early*/get(0));
        System.out.println(counter./*?counter*/get() + " " + text./*?text*/length() + bits./*?bit*/get(1));
    }
}`;

let classes;
let run;
beforeAll(async () => {
  classes = await compiled({ 'shelf/Ring.java': LIBRARY });
  run = await recorded(PROGRAM, { classPath: [classes] });
});

test.each([
  ['equal', 'recorded'],
  ['full', 'recorded'],
  ['key', 'proven'],
  ['early', 'recorded'],
  ['counter', 'proven'],
  ['text', 'proven'],
])('%s has one writer, which is %s', async (name, evidence) => {
  const { writers, complete } = await run.ask('lastWrite', name);
  expect(run.linesOf(writers)).toEqual(run.marked(name));
  expect([writers[0].evidence, complete]).toEqual([evidence, true]);
});

test('an object that is too busy to follow has the right writer first, and the answer says so', async () => {
  const { writers, complete, notes } = await run.ask('lastWrite', 'bit');
  expect(run.linesOf(writers)[0]).toBe(run.marked('bit')[0]);
  expect([writers[0].evidence, complete]).toEqual(['possible', false]);
  expect(notes).toEqual([expect.stringContaining('too many to follow'), expect.stringContaining('than are listed')]);
});

test('a store that depends on the time is not taken for certain', async () => {
  const { writers } = await run.ask('lastWrite', 'timed');
  expect(run.linesOf(writers).slice(0, 2).sort()).toEqual(run.marked('timed').sort());
  expect(new Set(writers.map(({ evidence }) => evidence))).toEqual(new Set(['possible']));
});

test('a removal that decided the element is not its writer', async () => {
  const { writers, selectedBy } = await run.ask('lastWrite', 'element');
  expect([run.linesOf(writers), run.linesOf(selectedBy)]).toEqual([run.marked('element'), run.marked('selector')]);
});

test('the history of a variable has the calls that changed its object, and not one that filled a cache', async () => {
  expect(run.linesOf((await run.ask('writers', 'history')).writers)).toEqual(run.marked('history'));
});

test('without the library, nothing is claimed and the missing class is named', async () => {
  fs.rmSync(classes, { recursive: true });
  const { writers, notes } = await run.ask('lastWrite', 'equal');
  expect(new Set(writers.map(({ evidence }) => evidence))).toEqual(new Set(['possible']));
  expect(notes.join('\n')).toContain('The class path lacks shelf.Ring.');
});

// The answer is sure in some schedules and not in others, which no marker can say.
test("a library method that a pool's thread runs is written by the call that handed it over", async () => {
  const run = await recorded(`import java.util.concurrent.*;
    import java.util.concurrent.atomic.*;

    public class Main {
        public static void main(String[] args) throws Exception {
            AtomicInteger counter = new AtomicInteger();
            ExecutorService pool = Executors.newSingleThreadExecutor();
            pool.submit(counter::incrementAndGet).get(); /*=counted*/
            pool.shutdown();
            System.out.println(counter./*?counted*/get());
        }
    }`);
  const { writers } = await run.ask('lastWrite', 'counted');
  expect(run.linesOf(writers.slice(0, 1))).toEqual(run.marked('counted'));
});
