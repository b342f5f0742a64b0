// The indexes must never change an answer: each search is compared with a plain pass over every event.
const fc = require('fast-check');
const { valueKey } = require('../../dist/trace/values');
const { open } = require('../record/support');
const { run, scratch } = require('../support/product');

const PROGRAM = `import java.util.*;
public class Main {
  static long total;
  double share;
  static int descend(int depth, int[] cells) {
    int local = cells[depth % cells.length] += depth;
    return depth == 0 ? local : descend(depth - 1, cells) + local;
  }
  public static void main(String[] args) throws Exception {
    Map<Object, Object> map = new HashMap<>();
    Main[] all = {new Main(), new Main()};
    int[] cells = new int[900];
    Thread other = new Thread(() -> { for (int i = 0; i < 900; i++) all[i % 2].share = i / 7.0; });
    other.start();
    for (int i = 0; i < 1000; i++) {
      Object[] keys = {i, "key" + i % 700, (long) i << 33, i * 0.5f, (char) i, -i * 1_000_003, null};
      map.put(keys[i % keys.length], all[i % 2]);
      if (i % 600 == 0) total += descend(1200, cells);
    }
    other.join();
  }
}`;

let trace, events;
beforeAll(async () => {
  const root = scratch({ 'Main.java': PROGRAM });
  await run(['record', '-o', 'run.trace', 'Main.java'], { cwd: root });
  trace = open(root, 'run.trace');
  events = Array.from({ length: trace.steps }, (_, step) => {
    const event = trace.event(step);
    const values = event.site.constant ? [] : [event.target, ...event.args, event.value].filter(Boolean);
    return Object.assign(event, { values, keys: values.map(valueKey) });
  });
});

function matches(event, { sites, target, index, object, frame, thread, key, after = -1, before = events.length }) {
  return (
    event.step > after &&
    event.step < before &&
    (!sites || sites.includes(event.site.id)) &&
    (target === undefined || event.target?.id === target) &&
    (index === undefined || event.index === index) &&
    (frame === undefined || event.frame === frame) &&
    (thread === undefined || event.thread.id === thread) &&
    (object === undefined || event.values.some(({ id }) => id === object)) &&
    (key === undefined || event.keys.includes(key))
  );
}

test('a search finds what a pass over every event finds', () => {
  expect(trace.bytes).toBeGreaterThan(2 * 65_536);
  const logged = events.filter(({ values }) => values.length > 0);
  const pick = (list, number) => list[number % list.length];
  const spread = fc.noBias(fc.nat());
  const parts = fc.subarray(['sites', 'target', 'index', 'object', 'equalTo', 'frame', 'thread', 'after', 'before'], {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(spread, spread, parts, fc.boolean(), (first, second, chosen, backward) => {
    const event = pick(first % 3 === 0 ? events : logged, second);
    const all = {
      ...{ sites: [event.site.id, pick(events, first).site.id], target: event.target?.id, frame: event.frame },
      ...{ object: pick(event.values, first)?.id, equalTo: pick(event.values, first), thread: event.thread.id },
      ...{ after: event.step - (first % 5000), before: event.step + (first % 5000), index: event.index },
    };
    const names = chosen.includes('index') ? [...chosen, 'target'] : chosen;
    const search = Object.fromEntries(names.map((name) => [name, all[name]]));
    const plain = { ...search, key: search.equalTo && valueKey(search.equalTo) };
    const expected = events.filter((other) => matches(other, plain)).map(({ step }) => step);
    expect([...trace.find({ ...search, backward })].join()).toBe((backward ? expected.reverse() : expected).join());
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test('frames and calls nest as the events show, across chunks', () => {
  const stacks = new Map(trace.threads.map(({ id }) => [id, []]));
  const executions = new Map();
  const faults = [];
  for (const { step, site, thread, frame } of events) {
    executions.set(site.id, (executions.get(site.id) ?? 0) + 1);
    const stack = stacks.get(thread.id);
    if (site.kind === 'enter' && trace.caller(step) !== stack.at(-1)) faults.push(step);
    if (site.kind === 'enter' || site.kind === 'call') stack.push(step);
    else if (site.kind === 'result' && trace.call(stack.pop()).end !== step) faults.push(step);
    else if (site.kind === 'return' && (stack.pop() !== frame || trace.exit(frame) !== step)) faults.push(step);
  }
  expect([faults, ...stacks.values()]).toEqual([[], [], []]);
  for (const [site, count] of executions) expect(trace.executions(site)).toBe(count);
});

test('the call sites of an object are those whose events hold it', () => {
  for (const { value } of events.filter(({ site }) => site.kind === 'writeLocal').slice(0, 4)) {
    const calls = events.filter((event) => event.site.kind === 'call' && matches(event, { object: value.id }));
    const sites = calls.map(({ site }) => site);
    const isStatic = ({ dispatch }) => dispatch === 'static';
    expect(new Set(trace.callSitesWith(value.id, isStatic))).toEqual(new Set(sites.filter(isStatic)));
    expect(new Set(trace.callSitesWith(value.id))).toEqual(new Set(sites));
  }
});
