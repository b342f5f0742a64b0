// Whatever a server has been through, it answers as a fresh one does.
const { readdirSync, readFileSync, rmSync, symlinkSync, truncateSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const fc = require('fast-check');
const { Engine } = require('../../dist/query/engine');
const { connect, uriOf } = require('../support/client');
const { run, scratch, writeFiles } = require('../support/product');
const { JOB } = require('./support');

const MAIN = `import java.util.*;

public class Main {
    public static void main(String[] args) {
        Box box = Boxes.make();
        List<Box> all = new ArrayList<>();
        all.add(box);
        Boxes.fill(all.get(0));
        System.out.println(box.size);
        System.out.println(box.get());
    }
}
`;
const position = (marker) => {
  const lines = MAIN.slice(0, MAIN.indexOf(marker)).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
};
const POSITIONS = ['size)', 'get())', 'get(0)'].map(position);

const boxes = (make, fill) =>
  `class Boxes {\n  static Box make() { return ${make}; }\n  static void fill(Box b) {\n    ${fill}\n  }\n}`;

/** The first version of each file is the one that a session starts with. */
const VERSIONS = {
  'Main.java': [
    MAIN,
    MAIN.replace('Boxes.fill(all.get(0));', 'box.size = 9;'),
    MAIN.replace('all.add(box);', 'all.add('),
  ],
  'Box.java': [
    'class Box {\n  int size;\n  int get() { return size; }\n  void grow() { size++; }\n}',
    '\n\nclass Box {\n  int size = 1, other;\n  int get() { return other; }\n  void grow() { other++; }\n}',
    'class Box extends Base {\n  void grow() {}\n}',
    'class Box {\n  int size;\n  int get() { return size;\n  void grow() { size--; }\n}',
  ],
  'Boxes.java': [boxes('new Box()', 'b.size = 2;'), boxes('new Big()', 'b.grow();'), boxes('new Box()', ''), 'class'],
  'Big.java': [
    'class Big extends Box {\n  void grow() { size *= 2; }\n}',
    'class Big {}',
    'class Base { int size; int get() { return size; } }',
  ],
};
const FIRST = Object.fromEntries(Object.entries(VERSIONS).map(([name, [text]]) => [name, text]));

async function answersOf(engine, root) {
  const answers = [];
  for (const position of POSITIONS) {
    const question = { textDocument: { uri: uriOf(join(root, 'Main.java')) }, position };
    answers.push(await engine.lastWrite(question, JOB), await engine.writers(question, JOB));
  }
  return answers;
}

test('after any sequence of edits, saves, closes and deletions', async () => {
  const step = fc.record({
    action: fc.constantFrom('type', 'save', 'close', 'delete'),
    name: fc.constantFrom(...Object.keys(VERSIONS)),
    version: fc.nat(),
  });
  const property = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 8 }), async (steps) => {
    const root = scratch(FIRST);
    const engine = new Engine([root], {});
    const buffers = new Map();
    for (const { action, name, version } of steps) {
      await answersOf(engine, root);
      const [file, text] = [join(root, name), VERSIONS[name][version % VERSIONS[name].length]];
      if (action === 'type') {
        buffers.set(file, text);
        engine.workspace.open(file, text);
      } else if (action === 'save') writeFileSync(file, text);
      else if (action === 'close') {
        buffers.delete(file);
        engine.workspace.close(file);
      } else if (name !== 'Main.java') rmSync(file, { force: true });
    }
    const fresh = new Engine([root], {});
    for (const [file, text] of buffers) fresh.workspace.open(file, text);
    expect(await answersOf(engine, root)).toEqual(await answersOf(fresh, root));
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 12) });
});

describe('the answer is the same', () => {
  const root = scratch(FIRST);
  const cache = scratch();
  const why = async (home = cache) => {
    const { stdout, stderr } = await run(['why', 'Main.java:9:32', '--json'], {
      cwd: root,
      env: { XDG_CACHE_HOME: home },
    });
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  };
  let expected;

  beforeAll(async () => {
    expected = await why();
    expect(expected.writers[0].location).toMatchObject({
      uri: uriOf(join(root, 'Boxes.java')),
      range: { start: { line: 3 } },
    });
  });

  test('with a damaged cache, and with one that cannot be written', async () => {
    const entries = readdirSync(cache, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    expect(entries.length).toBeGreaterThan(0);
    for (const file of entries.map(({ parentPath, name }) => join(parentPath, name))) {
      writeFileSync(file, readFileSync(file, 'latin1').replaceAll(':1', ':2').slice(0, -9), 'latin1');
    }
    expect(await Promise.all([why(), why(join(root, 'Main.java'))])).toEqual([expected, expected]);
  });

  test('from two servers at once', async () => {
    const env = { XDG_CACHE_HOME: scratch() };
    const ask = async () => {
      const client = await connect(root, { env });
      return client.request('trace/lastWrite', { textDocument: client.document('Main.java'), position: POSITIONS[0] });
    };
    expect(await Promise.all([ask(), ask()])).toEqual([expected, expected]);
  });

  test('beside a loop of links, a binary file and one that cannot be read', async () => {
    writeFiles(root, { 'Binary.java': Buffer.from([0xca, 0xfe, 0xba, 0xbe, 0, 0, 0, 65]), 'sub/Huge.java': '' });
    truncateSync(join(root, 'sub/Huge.java'), 2 ** 31);
    symlinkSync(root, join(root, 'sub/loop'));
    symlinkSync('Self.java', join(root, 'Self.java'));
    expect((await why()).writers).toEqual(expected.writers);
  });
});
