const fs = require('node:fs');
const path = require('node:path');
const { Replacer } = require('../../dist/base/replacer');
const { javac } = require('../support/javac');
const { run, scratch } = require('../support/product');
const { open, stored, tool } = require('./support');

const main = (body, name = 'Main') => `public class ${name} {
  static int value;
  public static void main(String[] args) throws Exception {
    ${body}
  }
}`;

test('a file is compiled with the neighbours that it needs, however they were saved', async () => {
  const root = scratch({
    'my café/Main.java': `\uFEFF${main(`// Unlike Unmentioned
      value = Latin.NAME.length() + Wide.NAME.length() + new Hidden().size + util.Far.SIZE;
      Class.forName("Reflected");
      System.out.println(value + "|" + String.join("|", args) + "|Broken");`)}`,
    'my café/Latin.java': Buffer.from('class Latin { static String NAME = "größe"; }', 'latin1'),
    'my café/Wide.java': Buffer.from('\uFEFFclass Wide {\r\n static String NAME = "é"; }', 'utf16le'),
    'my café/Other.java': 'class Other {}\nclass Hidden { int size = 10; }',
    'my café/misplaced/Far.java': 'package util; public class Far { public static int SIZE = 100; }',
    'my café/Reflected.java': 'class Reflected { static { Main.value *= 2; } }',
    'my café/Broken.java': 'class Broken { int x = ; }',
    'my café/Unmentioned.java': 'class Unmentioned { nonsense',
  });
  const cwd = path.join(root, 'my café');
  const { stdout, status } = await run(['record', '-o', 'ça.trace', 'Main.java', '$(a b)', '-o', '*'], { cwd });
  expect([stdout, status]).toEqual(['232|$(a b)|-o|*|Broken\n', 0]);
  const trace = open(cwd, 'ça.trace');
  expect(stored(trace, 'value')).toEqual(['116', '232']);
  const latin = trace.sources.find(({ relative }) => relative === 'Latin.java');
  expect([latin.file, String(latin.bytes())]).toEqual([path.join(cwd, 'Latin.java'), expect.stringContaining('größe')]);
  expect(fs.readdirSync(cwd).filter((name) => name.endsWith('.class'))).toEqual([]);
});

test("a compile error shows javac's message at the real path, and leaves no recording", async () => {
  const root = scratch({
    'a/Main.java': `package a; ${main('new Needed();')}`,
    'a/Needed.java': 'package a;\nclass Needed { int x = ""; }',
  });
  const { stderr, status } = await run(['record', '-o', 'run.trace', 'a/Main.java'], { cwd: root });
  expect(stderr).toMatch(/^a\/Needed.java:2: error: incompatible types[^]*Main.java did not compile/);
  expect([status, fs.readdirSync(root)]).toEqual([1, ['a']]);
});

test('a method too large for probes runs unrecorded, and the rest of its class is recorded', async () => {
  const huge = `static void huge() { ${'value++; '.repeat(6000)} }`;
  const root = scratch({
    'Start.java': main('huge(); value *= 2;', 'Named').replace('public class Named {', `class Named { ${huge}`),
  });
  const { stderr } = await run(['record', '-o', 'run.trace', 'Start.java'], { cwd: root });
  expect(stderr).toContain('Named.huge ran unrecorded');
  const trace = open(root, 'run.trace');
  expect([trace.gaps.map(({ method }) => method), stored(trace, 'value')]).toEqual([['huge'], ['12000']]);
});

test('a named module is recorded, and a source that is newer than its class is noticed', async () => {
  const root = scratch({ 'module-info.java': 'module app {}', 'app/Main.java': `package app; ${main('value = 7;')}` });
  await javac(root, ['module-info.java', 'app/Main.java']);
  fs.utimesSync(path.join(root, 'out/app/Main.class'), 1000, 1000);
  await run(['record', '-o', 'run.trace', '--', tool('java'), '-p', 'out', '-m', 'app/app.Main'], { cwd: root });
  const trace = open(root, 'run.trace');
  expect([stored(trace, 'value'), trace.sources[0].newerThanClass]).toEqual([['7'], true]);
  expect(trace.jvms[0].classPath).toContain(path.join(root, 'out'));
});

test('the line about the agent is removed wherever the stream is split, and nothing else is', () => {
  const bytes = Buffer.from('Pick é\nPicked up X\nPicked up Y\nPicked up é X\r\nPicked');
  for (let cut = 0; cut <= bytes.length; cut++) {
    const replacer = new Replacer({ opening: 'Picked up', ending: 'X', instead: '' });
    const parts = [replacer.push(bytes.subarray(0, cut)), replacer.push(bytes.subarray(cut)), replacer.rest()];
    expect(String(Buffer.concat(parts))).toBe('Pick é\nPicked up Y\nPicked');
  }
});
