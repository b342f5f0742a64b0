// Runs that are longer than the size limit.
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { nextToGiveUp } = require('../../dist/record/thinning');
const { recordingsOf } = require('../../dist/record/store');
const { lineOf, replay } = require('../replay/support');
const { jarsOf } = require('../support/jars');
const { run, scratch, start } = require('../support/product');
const { open, sitesOf, stored } = require('./support');

const LIMIT = 2 ** 20;
const maxBytes = 2 ** 20;
const OMITTED = expect.stringContaining('detail was given up');

const BUSY = `static int spin(int rounds) {
        int sum = 0;
        for (int i = 0; i < rounds; i++) sum += step(i);
        return sum;
    }
    static int step(int i) { return ("n" + i % 1000).length(); }`;

const evidenceOf = ({ writers }) => writers.map((write) => `${lineOf(write)} ${write.evidence}`);

describe('a program', () => {
  let asked;
  beforeAll(async () => {
    const source = `import java.util.*;
public class Main {
    static String mode = "first";
    static class Box { int size; String label; }
    ${BUSY}
    static void change(Box box, Map<String, Integer> stock) {
        mode = "middle"; /*=mode*/
        box.size = 1; /*=size*/
        stock.put("tea", 1);
        System.out.println(/*?lost*/mode);
    }
    public static void main(String[] args) throws Exception {
        Box box = new Box();
        box.size = 1; /*=size*/ /*=early*/
        box.label = "kept"; /*=label*/
        Map<String, Integer> stock = new HashMap<>();
        stock.put("tea", 1); /*=stock*/
        int steady = 7; /*=steady*/
        int moved = 1;
        System.out.println(box./*?early*/size);
        Thread other = new Thread(() -> spin(100_000));
        other.start();
        spin(100_000);
        other.join();
        change(box, stock); /*=caller*/
        moved = 2;
        spin(200_000);
        Box late = new Box();
        late.size = 3; /*=late*/
        System.out.println(/*?mode*/mode + /*?box*/box./*?size*/size + box./*?label*/label + late./*?late*/size);
        System.out.println(/*?map*/stock./*?stock*/get("tea") + /*?steady*/steady + /*?moved*/moved);
    }
}`;
    asked = await replay({ 'Main.java': source }, { maxBytes });
  });

  test('keeps within the limit', async () => {
    const { recording } = await asked.client.request('trace/status', {});
    expect(recording.bytes).toBeLessThan(1.1 * LIMIT);
    expect(fs.readdirSync(path.dirname(recording.file))).toEqual(['run.trace']);
  });

  test.each(['early', 'late', 'label', 'steady', 'mode'])(
    '%s is sure, since no store of it was given up',
    async (name) => {
      const answer = await asked.ask('lastWrite', name);
      expect([evidenceOf(answer), answer.notes]).toEqual([[`${asked.marked(name)} recorded`], []]);
    },
  );

  test('a store into a static field keeps its callers', async () => {
    expect((await asked.ask('lastWrite', 'mode')).writers[0].callers.map(lineOf)).toEqual(asked.marked('caller'));
  });

  test.each(['size', 'stock'])('%s may have been stored again, with an equal value', async (name) => {
    const answer = await asked.ask('lastWrite', name);
    expect(evidenceOf(answer).sort()).toEqual(
      asked
        .marked(name)
        .map((line) => `${line} possible`)
        .sort(),
    );
    expect(answer).toMatchObject({ complete: false, notes: [OMITTED] });
  });

  test('no stale value is shown, and no history is called whole', async () => {
    const moved = await asked.ask('lastWrite', 'moved');
    expect([moved.subject.value, moved.writers, moved.notes]).toEqual([undefined, [], [OMITTED]]);
    const { tree } = await asked.ask('expand', 'box', { plain: true });
    expect(Object.values(tree)).toEqual(['Main.Box {size=unknown, label="kept"}']);
    expect(JSON.stringify((await asked.ask('expand', 'map', { plain: true })).tree)).not.toContain('tea');
    expect(await asked.ask('writers', 'size')).toMatchObject({
      complete: false,
      notes: expect.arrayContaining([OMITTED]),
    });
  });

  test('a line that ran only there is not said not to have run', async () => {
    const { mode, notes, skippedBy } = await asked.ask('lastWrite', 'lost');
    expect([mode, notes[0], skippedBy]).toEqual(['static', OMITTED, undefined]);
  });
});

describe('a suite', () => {
  const source = `import org.junit.*;
@FixMethodOrder(org.junit.runners.MethodSorters.NAME_ASCENDING)
public class Main {
    static int rate;
    ${BUSY}
    static int onlyInB() { return 1; }
    @Test public void a_passes() { spin(100_000); }
    @Test public void b_passes() { rate = 3 + onlyInB(); /*=rate*/ spin(100_000); }
    @Test public void c_fails() {
        int total = rate * 2; /*=short*/
        Assert.assertEquals(/*?rate*/rate, /*?short*/total);
    }
    @Test public void d_passes() { spin(200_000); }
    @Test public void e_failsLate() {
        spin(200_000);
        int units = 5; /*=long*/
        Assert.assertEquals(6, /*?long*/units);
    }
    @Test public void f_passes() { spin(200_000); }
    @Test public void g_passes() {
        int last = 9; /*=last*/
        Assert.assertEquals(9, /*?last*/last);
    }
    public static void main(String[] args) { org.junit.runner.JUnitCore.runClasses(Main.class); }
}`;
  let asked;
  beforeAll(async () => {
    const classPath = jarsOf('junit:junit:4.13.2');
    asked = await replay({ 'Main.java': source }, { maxBytes, classPath, settings: { classPath } });
  }, 600_000);

  test.each(['short', 'long', 'last', 'rate'])(
    'keeps its failures, its end and its static fields: %s',
    async (name) => {
      const answer = await asked.ask('lastWrite', name);
      expect([evidenceOf(answer), answer.notes]).toEqual([[`${asked.marked(name)} recorded`], []]);
    },
  );

  test('lists every test, with the lines that it ran', async () => {
    const { recording } = await asked.client.request('trace/status', {});
    // The endings of two failures and of the run are more than this limit holds.
    expect(recording.bytes).toBeLessThan(1.5 * LIMIT);
    const trace = open(recording.file);
    const { id } = sitesOf(trace).find(({ method }) => method.name === 'onlyInB');
    const told = trace.tests.map(({ method, failure, announced: first, end: last }) => {
      const ran = trace.coverage({ first, last, except: new Set() });
      return `${method[0]}${failure === undefined ? '' : ' failed'}${ran.has(id) ? ' ran it' : ''}`;
    });
    expect(told).toEqual(['a', 'b ran it', 'c failed', 'd', 'e failed', 'f', 'g']);
    const { suspects } = await asked.client.request('trace/suspects', { test: 'c_fails', git: false });
    expect(suspects.slice(0, 3).map(lineOf)).toContain(asked.marked('short')[0]);
  });
});

test('a run that is killed together with java-trace is joined when it is first asked about', async () => {
  const root = scratch({
    'Main.java': `public class Main {
    static int done;
    ${BUSY}
    public static void main(String[] args) throws Exception {
        spin(200_000);
        done = 1;
        Thread.sleep(600);
        System.out.println(ProcessHandle.current().pid());
        Thread.sleep(60_000);
    }
}`,
  });
  const child = start(['record', '--max-size', '1M', 'Main.java'], { cwd: root });
  const jvm = Number(String((await once(child.stdout, 'data'))[0]));
  child.kill('SIGKILL');
  process.kill(jvm, 'SIGKILL');
  await once(child, 'close');
  expect((await run(['writers', 'Main.java:2:16'], { cwd: root })).stdout).toContain('done = 1;');
  expect(stored(open(recordingsOf(root)[0]), 'done')).toEqual(['1']);
  expect(fs.readdirSync(path.join(root, '.java-trace')).filter((name) => name.endsWith('.parts'))).toEqual([]);
});

test('parts go in order: what passed, the middles of failures, their beginnings, then the latest endings', () => {
  const parts = Array.from({ length: 14 }, (_, index) => ({ number: index + 1, age: index, bytes: 1 }));
  const failed = [
    { from: 2, to: 7 },
    { from: 9, to: 10 },
  ];
  const stream = { parts, failed, runningFrom: 13 };
  const order = [];
  for (let part; (part = nextToGiveUp([stream], true)); stream.parts = stream.parts.filter((each) => each !== part))
    order.push(part.number);
  expect(order).toEqual([1, 8, 11, 12, 4, 5, 2, 3, 10, 9, 7, 6]);
  const endings = parts.filter(({ number }) => [6, 7, 9, 10, 13, 14].includes(number));
  expect(nextToGiveUp([{ ...stream, parts: endings }], false)).toBeUndefined();
});
