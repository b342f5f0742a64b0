const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { scratch } = require('../support/product');
const { choice, choosing, completion, harness, raw, rowsOf, section } = require('./support');

const rig = harness({
  'Main.java': `import java.util.*;
import java.util.concurrent.atomic.*;
public class Main {
    static class Shelf {
        Map<String, String> items;
        void restock(String key) { items.put(key, "black"); }
    }
    static void stock(Map<String, String> map, Shelf shelf, String key) {
        map.put("tea", "green");
        shelf.items.put(key.trim(), "black");
        map.put(key.toUpperCase(), "white");
        System.out.println(map./*?tea*/get("tea"));
    }
    static void swap(AtomicStampedReference<String> ref, AtomicStampedReference<String> other) {
        ref.set("a", 1);
        other.compareAndSet("a", "b", 1, 2);
        System.out.println(/*?ref path=ref.pair.reference*/ref);
    }
    static void either(int[] a, int[] b, int[] c) {
        int[] same = a;
        System.out.println(/*?either*/a);
    }
    static void hold(lib.Cell cell, lib.Cell other) {
        cell.put(1);
        other.put(2);
        System.out.println(cell./*?cell*/get());
    }
    static void made(String key) {
        Map<String, String> map = new HashMap<>();
        map.put(key.trim(), "first");
        map.put(key.strip(), "second");
        System.out.println(map./*?made*/get("tea"));
    }
    static void lengthy(Map<String, String> map, String key) {
        map.put(key.trim(), "near");
${'        System.out.println("A line that takes some room, and says nothing of the map at all.");\n'.repeat(70)}\
        map.put(key.strip(), "far");
        System.out.println(map./*?lengthy*/get("tea"));
    }
    static void sure() {
        List<String> list = new ArrayList<>();
        list.add("a");
        System.out.println(list./*?sure*/get(0));
    }
}`,
});
const { standIn } = rig;

const GREEN = 'map.put("tea", "green");';
const BLACK = 'shelf.items.put(key.trim(), "black");';
const WHITE = 'map.put(key.toUpperCase(), "white");';
const kinds = () => standIn.requests.map(({ kind }) => kind);
const candidateOf = (prompt) => section(prompt, 'The candidate statement');

/** Says that only the candidate with this text is the last write. */
const believe = (text) => (standIn.reply = ({ prompt }) => (candidateOf(prompt).includes(text) ? '<T>' : '<F>'));

async function unaided(name) {
  await rig.configure(null);
  const answer = await rig.ask(name);
  await rig.configure();
  return answer;
}

test('a question that stays possible without the model is settled in one call', async () => {
  const before = await unaided('tea');
  expect(rig.shown(before)).toEqual([`${WHITE} possible`, `${BLACK} possible`, `${GREEN} proven`]);

  standIn.reply = choosing('black', 'The shelf\nholds \u001b the map');
  const answer = await rig.ask('tea');
  expect(rig.shown(answer)).toEqual([`${BLACK} inferred`, `${WHITE} possible`, `${GREEN} proven`]);
  expect(answer.writers[0].reason).toMatch(/; the model takes it for the last write: The shelf holds the map\.$/);
  expect(answer).toMatchObject({ complete: before.complete, model: { calls: 1, promptTokens: 100, replyTokens: 7 } });
  const [{ prompt }] = standIn.requests;
  expect(rowsOf(prompt)).toEqual([
    '[1] Main.java:9 map.put("tea", "green"); surely writes it, though perhaps not last',
    '[2] Main.java:10 shelf.items.put(key.trim(), "black")',
    '[3] Main.java:11 map.put(key.toUpperCase(), "white")',
  ]);
  expect(section(prompt, 'The code')).toMatch(
    /^11 \[3\] map.put.*\n12 \[READ\] System.out.println\(map.get\("tea"\)\)/m,
  );
  expect(prompt).not.toContain(rig.staged.root);
});

test('a guaranteed writer that the model chooses comes first, and keeps its evidence', async () => {
  standIn.reply = choosing('green');
  expect(rig.shown(await rig.ask('tea'))).toEqual([`${GREEN} proven`, `${WHITE} possible`, `${BLACK} possible`]);
});

test.each([
  ['none', /none of these wrote it: A caller did\.$/],
  ['unknown', /cannot tell which wrote it: A caller did\.$/],
])('after "%s" nothing is inferred', async (word, note) => {
  const before = await unaided('tea');
  rig.replies(choice(word, 'A caller did.'));
  const answer = await rig.ask('tea');
  expect(rig.shown(answer)).toEqual(rig.shown(before));
  expect(answer.notes).toContainEqual(expect.stringMatching(note));
});

describe('a creation', () => {
  const CREATION = 'Map<String, String> map = new HashMap<>();';

  test('is judged after every other candidate', async () => {
    await rig.configure({ maxCandidates: 2 });
    standIn.reply = choosing('creation or default');
    expect(rig.shown(await rig.ask('made'))[0]).toBe(`${CREATION} proven`);
    expect(standIn.requests.map(({ prompt }) => rowsOf(prompt).length)).toEqual([2, 1]);
  });

  test('is not chosen where a later candidate could not be judged', async () => {
    const before = await unaided('made');
    await rig.configure({ maxCandidates: 2 });
    rig.replies(choice('unknown'), choice(1));
    expect(rig.shown(await rig.ask('made'))).toEqual(rig.shown(before));
    expect(standIn.requests).toHaveLength(1);
  });
});

test.each([
  ['refuses', raw(400, { error: { message: 'the request exceeds the available context size' } })],
  ['cuts the reply off', raw(200, completion('<think>', { finish_reason: 'length' }))],
])(
  'where a small context %s, a shorter prompt with the same candidates is tried, and later ones start there',
  async (_, overflow) => {
    await rig.configure({ cache: false });
    standIn.reply = (request) => (request.prompt.length > 4000 ? overflow : choosing('far')(request));
    expect(rig.shown(await rig.ask('lengthy'))[0]).toBe('map.put(key.strip(), "far"); inferred');
    const tried = standIn.requests.map(({ prompt }) => prompt);
    expect(tried.length).toBeGreaterThan(1);
    expect(rowsOf(tried.at(-1))).toEqual(rowsOf(tried[0]));
    expect((await rig.ask('lengthy')).model.calls).toBe(1);
  },
);

describe('one by one', () => {
  test('each candidate is judged until one is the last write', async () => {
    await rig.configure({ maxCandidates: 1 });
    believe('black');
    const answer = await rig.ask('tea');
    expect(rig.shown(answer)).toEqual([`${BLACK} inferred`, `${GREEN} proven`, `${WHITE} possible`]);
    expect(answer.writers[2].reason).toMatch(/the model thinks that it is not the last write/);
    expect(kinds()).toEqual(['definition', 'definition']);
  });

  test('the walk ends where the model cannot tell', async () => {
    await rig.configure({ maxCandidates: 1 });
    rig.replies('<?>', '<T>');
    expect(rig.shown(await rig.ask('tea'))).toEqual([`${WHITE} possible`, `${BLACK} possible`, `${GREEN} proven`]);
  });

  test("a user's own definition template is used, with every placeholder that it can have", async () => {
    const names = ['location', 'reader', 'root', 'context', 'variables', 'aliases', 'callees'];
    const template = [
      '{{example}}',
      ...names.map((name) => `${name}:\n\n{{${name}}}`),
      'The candidate statement:',
      '{{statement}}',
    ];
    await rig.configure({ prompts: scratch({ 'definition.md': template.join('\n\n') }), maxPromptTokens: 6000 });
    believe('compareAndSet');
    expect(rig.shown(await rig.ask('ref'))[0]).toBe('other.compareAndSet("a", "b", 1, 2); inferred');
    const [{ prompt }] = standIn.requests;
    expect(section(prompt, 'root')).toMatch(/^As it is declared:[^]*ref.pair.reference/);
    expect(section(prompt, 'variables')).toBe(
      'other: declared as AtomicStampedReference\nreturn_of_AtomicStampedReference.compareAndSet(Object,Object,int,int): declared as boolean',
    );
    expect(section(prompt, 'callees')).toMatch(/AtomicStampedReference.casPair/);
  });
});

test('a settled question, and whatever an editor asks by itself, costs no call', async () => {
  expect(await rig.ask('sure')).toMatchObject({ writers: [{ evidence: 'proven' }], model: { calls: 0 } });
  const { textDocument, position } = rig.params('tea');
  const range = { start: { line: 0, character: 0 }, end: { line: 30, character: 0 } };
  const lenses = await rig.client.request('textDocument/codeLens', { textDocument });
  expect(lenses).not.toEqual([]);
  for (const lens of lenses) await rig.client.request('codeLens/resolve', lens);
  await rig.client.request('textDocument/hover', { textDocument, position });
  await rig.client.request('textDocument/inlayHint', { textDocument, range });
  await rig.ask('tea', {}, 'trace/writers');
  expect(standIn.requests).toEqual([]);
});

test('aliases that analysis leaves open are chosen among, and a settled one cannot be denied', async () => {
  rig.replies('{"a": "c"}');
  const { aliases } = await rig.ask('either', {}, 'trace/aliases');
  expect(aliases.map(({ alias, evidence }) => `${alias} ${evidence}`)).toEqual([
    'same proven',
    'c inferred',
    'b possible',
  ]);
  expect(section(standIn.requests[0].prompt, 'The locations of interest')).toBe('"a": "b", "c"');
});

describe("a library's code", () => {
  const CELL = `package lib;
public class Cell {
    private int value;
    public void put(long ignored) { throw new Error("the other overload"); }
    public void put(int next) { keep(next); key.toString(); }
    public String toString() { return "not the key's"; }
    private Object key;
    private void keep(int kept) { value = kept; super.hashCode(); /* remembered */ }
    public int get() { return value; }
}`;
  let folder;
  beforeAll(() => {
    folder = scratch({ 'src/lib/Cell.java': CELL });
    const tool = (name, ...args) => execFileSync(name, args, { cwd: folder });
    tool('javac', '-d', 'classes', 'src/lib/Cell.java');
    tool('jar', 'cf', 'cell-1.jar', '-C', 'classes', '.');
    tool('jar', 'cf', 'sources.jar', '-C', 'src', '.');
  });

  async function calleesWith(jar, sources, content = fs.readFileSync(path.join(folder, 'sources.jar'))) {
    const root = scratch({ [jar]: fs.readFileSync(path.join(folder, 'cell-1.jar')), [sources]: content });
    await rig.configure({}, { classPath: [path.join(root, jar)] });
    const { model } = await rig.ask('cell', { dryRun: true });
    return section(model.prompts[0].text, 'Library code');
  }

  test.each([
    ['Maven', 'cell-1.jar', 'cell-1-sources.jar'],
    ['Gradle', `${'a'.repeat(40)}/cell-1.jar`, `${'b'.repeat(40)}/cell-1-sources.jar`],
  ])('comes from its sources, where %s keeps them', async (_, jar, sources) => {
    const callees = await calleesWith(jar, sources);
    expect(callees).toMatch(/put\(int next\)[^]*remembered/);
    expect(callees).toContain("// Cell.get(), unless the receiver's class overrides it");
    expect(callees).not.toMatch(/the other overload|not the key's/);
  });

  test('is a listing of its bytecode where those are damaged', async () => {
    expect(await calleesWith('cell-1.jar', 'cell-1-sources.jar', 'junk')).toMatch(
      /this.keep\(arg0\)[^]*this.value = arg0[^]*super.hashCode\(\)/,
    );
  });
});
