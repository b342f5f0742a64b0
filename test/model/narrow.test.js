const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { scratch } = require('../support/product');
const { harness, section } = require('./support');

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

/** Says that only the candidate with this text writes. */
const believe = (text, replies) =>
  (standIn.reply = ({ kind, prompt }) => replies?.[kind] ?? (candidateOf(prompt).includes(text) ? '<T>' : '<F>'));

test('a question that stays possible without the model is settled with it', async () => {
  await rig.configure(null);
  const unaided = await rig.ask('tea');
  expect(rig.shown(unaided)).toEqual([`${WHITE} possible`, `${BLACK} possible`, `${GREEN} proven`]);

  await rig.configure();
  believe('black', { alias: '{"map": "shelf.items"}' });
  const answer = await rig.ask('tea');
  expect(rig.shown(answer)).toEqual([`${BLACK} inferred`, `${GREEN} proven`, `${WHITE} possible`]);
  expect(answer.writers[2].reason).toMatch(/the model thinks that it does not write/);
  expect(answer).toMatchObject({ complete: unaided.complete, model: { calls: 3, promptTokens: 300, replyTokens: 21 } });
  expect(kinds()).toEqual(['definition', 'alias', 'definition']);
  const { prompt } = standIn.requests[2];
  expect(section(prompt, 'What is known of aliases')).toContain('map is thought to be shelf.items');
  expect(section(prompt, 'Analysis has settled another call')).toContain(GREEN);
  expect(prompt).not.toContain(rig.staged.root);
});

test('the model is not asked about a guaranteed writer, and cannot add one', async () => {
  believe('green', { alias: '{"map": "Main.java:1"}' });
  const answer = await rig.ask('tea');
  expect(rig.shown(answer)).toEqual([`${GREEN} proven`, `${WHITE} possible`, `${BLACK} possible`]);
  expect(kinds()).toEqual(['definition', 'alias', 'alias', 'definition']);
  expect(answer.notes).toContainEqual(expect.stringMatching(/alias reply was dropped: "Main.java:1" is not among/));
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

test('a path takes all three steps, each built on the last', async () => {
  const expansion = JSON.stringify({ ref: { pair: { 'reference|java.lang.String': 'b' } } });
  believe('compareAndSet', { expansion, alias: '{"ref": "other"}' });
  const answer = await rig.ask('ref');
  expect(rig.shown(answer)[0]).toBe('other.compareAndSet("a", "b", 1, 2); inferred');
  expect(kinds()).toEqual(['expansion', 'alias', 'definition']);
  const { prompt } = standIn.requests[2];
  expect(section(prompt, 'The object that holds it')).toContain('ref.pair.reference: String = b');
  expect(section(prompt, 'The methods that it calls')).toMatch(/AtomicStampedReference.casPair/);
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
    public void put(int next) { keep(next); }
    private void keep(int kept) { value = kept; /* remembered */ }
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
    return section(model.prompts.at(-1).text, 'The methods that it calls');
  }

  test.each([
    ['Maven', 'cell-1.jar', 'cell-1-sources.jar'],
    ['Gradle', `${'a'.repeat(40)}/cell-1.jar`, `${'b'.repeat(40)}/cell-1-sources.jar`],
  ])('comes from its sources, where %s keeps them', async (_, jar, sources) => {
    const callees = await calleesWith(jar, sources);
    expect(callees).toMatch(/put\(int next\)[^]*remembered/);
    expect(callees).not.toContain('the other overload');
  });

  test('is a listing of its bytecode where those are damaged', async () => {
    expect(await calleesWith('cell-1.jar', 'cell-1-sources.jar', 'junk')).toMatch(
      /this.keep\(arg0\)[^]*this.value = arg0/,
    );
  });
});
