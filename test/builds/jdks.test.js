// JDKs as macOS and version managers lay them out, and JVMs that cannot be recorded.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { unzipSync, zipSync } = require('fflate');
const { findJdk } = require('../../dist/jvm/jdk');
const { open, stored, tool } = require('../record/support');
const { javac } = require('../support/javac');
const { installedJdks } = require('../support/jdks');
const { REPOSITORY, run, scratch } = require('../support/product');
const { script } = require('./support');

const [{ home }] = installedJdks();

const MAIN = `public class Main {
  static int value;
  public static void main(String[] args) {
    java.util.List<Integer> list = new java.util.ArrayList<>();
    list.add(4);
    value = list.get(0);
    System.out.println(value);
  }
}`;

const shims = (choice = `'${home}'`) => {
  const folder = scratch();
  for (const name of ['java', 'javac']) script(path.join(folder, 'bin', name), `exec ${choice}/bin/${name} "$@"`);
  return folder;
};

function links() {
  const folder = scratch({ 'bin/.keep': '' });
  for (const name of ['java', 'javac']) fs.symlinkSync(tool(name), path.join(folder, 'bin', name));
  return folder;
}

test.each([
  ['a shim on the PATH', () => ({ JAVA_HOME: '', PATH: path.join(shims(), 'bin') })],
  ['a JAVA_HOME of stubs', () => ({ JAVA_HOME: shims(), PATH: '' })],
  ['a JAVA_HOME of links', () => ({ JAVA_HOME: links(), PATH: '' })],
])('%s proves writes inside the JDK, and records', async (_, environment) => {
  const options = { cwd: scratch({ 'Main.java': MAIN }), env: environment() };
  const answer = JSON.parse((await run(['why', 'Main.java:6', '--json'], options)).stdout);
  expect(answer).toMatchObject({ writers: [{ evidence: 'proven' }], notes: [] });
  expect(await run(['record', 'Main.java'], options)).toMatchObject({ status: 0, stdout: '4\n' });
});

test("a project's files choose the JDK for recording, and nothing that a question runs", async () => {
  const own = scratch();
  script(path.join(own, 'bin/java'), `: > '${own}/ran'; exec '${tool('java')}' "$@"`);
  const cwd = scratch({ 'Main.java': MAIN, '.java-version': `${own}\n` });
  const manager = shims(
    `"$([ -f .java-version ] && read -r chosen < .java-version && echo "$chosen" || echo '${home}')"`,
  );
  const env = { JAVA_HOME: '', PATH: path.join(manager, 'bin') };
  await run(['why', 'Main.java:6'], { cwd, env });
  expect(findJdk(own).problem).toMatch(/not a JDK/);
  expect(fs.existsSync(path.join(own, 'ran'))).toBe(false);
  await run(['record', 'Main.java'], { cwd, env });
  expect(fs.existsSync(path.join(own, 'ran'))).toBe(true);
});

test('the project and the temporary folder may be behind links', async () => {
  const real = scratch({ 'project/Main.java': MAIN, 'temporary/.keep': '' });
  const link = path.join(scratch(), 'var');
  fs.symlinkSync(real, link);
  const file = path.join(link, 'project/Main.java');
  const env = { TMPDIR: path.join(link, 'temporary') };
  expect(await run(['record', file], { env })).toMatchObject({ status: 0, stdout: '4\n' });
  for (const spelling of [file, fs.realpathSync(file)]) {
    const answer = JSON.parse((await run(['why', `${spelling}:6`, '--json'], { env })).stdout);
    expect(answer).toMatchObject({ mode: 'recorded', writers: [{ evidence: 'recorded' }], notes: [] });
  }
});

test('a class path that is too long for a command line is whole in the run and in the recording', async () => {
  const library = scratch({ 'Far.java': 'public class Far { public static int SIZE = 7; }' });
  await javac(library, ['Far.java']);
  const shelf = path.join(scratch(), `é ${'x'.repeat(200)}`);
  const entries = Array.from({ length: 600 }, (_, index) => path.join(shelf, String(index)));
  for (const entry of entries) fs.mkdirSync(entry, { recursive: true });
  fs.cpSync(path.join(library, 'out'), entries.at(-1), { recursive: true });
  const cwd = scratch({ 'Main.java': MAIN.replace('add(4)', 'add(Far.SIZE)') });
  const options = entries.flatMap((entry) => ['--class-path', entry]);
  const env = { LC_ALL: 'C.UTF-8' };
  expect(await run(['record', '-o', 'run.trace', ...options, 'Main.java'], { cwd, env })).toMatchObject({
    stdout: '7\n',
  });
  const trace = open(cwd, 'run.trace');
  expect(stored(trace, 'value')).toEqual(['7']);
  expect(trace.jvms[0].classPath).toEqual(expect.arrayContaining(entries));
});

describe('a JVM that cannot be recorded runs as it would without us', () => {
  async function compiled() {
    const cwd = scratch({ 'Main.java': MAIN });
    await javac(cwd, ['Main.java']);
    return cwd;
  }

  test('one without java.instrument', async () => {
    const cwd = await compiled();
    const small = path.join(scratch(), 'runtime');
    execFileSync(tool('jlink'), ['--add-modules', 'java.base', '--output', small]);
    expect(await run(['record', '--', tool('java', small), '-cp', 'out', 'Main'], { cwd })).toEqual({
      status: 0,
      stdout: '4\n',
      stderr: expect.stringMatching(
        /^java-trace: Nothing was recorded\. Java .* without the module java\.instrument\.\n$/,
      ),
    });
  });

  test("one that is too old for the recorder's classes, imitated by making those newer", async () => {
    const product = scratch();
    fs.cpSync(path.join(REPOSITORY, 'dist'), path.join(product, 'dist'), { recursive: true });
    for (const name of ['node_modules', 'package.json'])
      fs.symlinkSync(path.join(REPOSITORY, name), path.join(product, name));
    const jar = path.join(product, 'dist/java-trace-agent.jar');
    const entries = unzipSync(fs.readFileSync(jar));
    const MAJOR_VERSION_AT = 7;
    expect(entries['javatrace/agent/Entry.class'][MAJOR_VERSION_AT]).toBe(49);
    expect(entries['javatrace/agent/Agent.class'][MAJOR_VERSION_AT]).toBe(52);
    entries['javatrace/agent/Agent.class'][MAJOR_VERSION_AT] = 200;
    fs.writeFileSync(jar, zipSync(entries));
    const command = ['record', '--', 'sh', '-c', `'${tool('java')}' -cp out Main`];
    expect(await run(command, { cwd: await compiled(), main: path.join(product, 'dist/cli/main.js') })).toEqual({
      status: 0,
      stdout: '4\n',
      stderr: expect.stringMatching(/^java-trace: Nothing was recorded\. Java .* needs Java 8 or later\.\n$/),
    });
  });
});
