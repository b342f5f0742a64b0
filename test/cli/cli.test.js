const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { REQUESTS } = require('../../dist/protocol');
const { version } = require('../../package.json');
const { lineOf } = require('../support/markers');
const { MAIN, run, scratch } = require('../support/product');
const { stageShop } = require('../support/shop');

const shop = stageShop();
const inShop = (...args) => run(args, { cwd: shop.root });
function placeOf(name) {
  const { file, position } = shop.questions[name];
  return `${file}:${position.line + 1}:${position.character + 1}`;
}

let recorded;
beforeAll(async () => {
  recorded = await inShop('record', 'Shop.java');
});

test('--version and --help', async () => {
  expect(await run(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  expect(await run(['why', '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--occurrence') });
});

test("record passes on the program's streams and status", () => {
  expect(recorded).toMatchObject({ status: 1, stdout: 'pear1\n' });
  expect(recorded.stderr).toMatch(/ArithmeticException.*\njava-trace: Recorded .* in \.java-trace/s);
});

test("words after the file are the program's, and standard input too", async () => {
  const echo = `class Echo { public static void main(String[] a) throws Exception {
    System.out.print(String.join("|", a) + "|" + (char) System.in.read()); } }`;
  const cwd = scratch({ 'Echo.java': echo });
  const { stdout } = await run(['record', '-o', 'my run.trace', 'Echo.java', '--help', '-o', 'a b'], {
    cwd,
    input: 'x',
  });
  expect(stdout).toBe('--help|-o|a b|x');
  expect(fs.existsSync(path.join(cwd, 'my run.trace'))).toBe(true);
});

test('why shows the place, source line, evidence and reason, with no colour in a pipe', async () => {
  const { status, stdout } = await inShop('why', placeOf('total'));
  expect(status).toBe(0);
  expect(stdout).toMatch(
    new RegExp(`^${shop.line('total')}:\\d+  \\[recorded\\]\n    same.total = none;\n    \\w.+\n`, 'm'),
  );
  expect(stdout).not.toContain('\x1b');
});

test.each([
  ['why', 'trace/lastWrite'],
  ['writers', 'trace/writers'],
  ['expand', 'trace/expand'],
  ['aliases', 'trace/aliases'],
  ['slice', 'trace/slice'],
])('%s --json prints the result of %s', async (command, method) => {
  const result = JSON.parse((await inShop(command, placeOf('cart'), '--json')).stdout);
  expect(REQUESTS[method].result.parse(result)).toEqual(result);
});

test('why and slice with no position start from the failure', async () => {
  const { writers } = JSON.parse((await inShop('why', '--json')).stdout);
  expect(lineOf(shop.root, writers[0].location)).toBe(shop.line('total'));
  expect((await inShop('slice', '--format', 'dot')).stdout).toMatch(/^digraph .*args\.length/s);
});

test('a path with spaces, accents and a link gives the same answer', async () => {
  const cwd = scratch({ 'mes données/é x/Shop.java': fs.readFileSync(path.join(shop.root, 'Shop.java')) });
  fs.symlinkSync(path.join(cwd, 'mes données'), path.join(cwd, 'a link'));
  const { stdout } = await run(['why', `a link/é x/${placeOf('total')}`], { cwd });
  expect(stdout).toContain(`\na link/é x/${shop.line('total')}:`);
});

test.each([
  [['why', 'Shop.java'], 'names no line'],
  [['why', 'Shop.java:0'], 'count from 1'],
  [['why', 'Shop.java:900'], 'has no line 900'],
  [['why', 'Gone.java:1'], 'Gone.java cannot be read'],
  [['why', 'Shop.java:21', '--trace', 'Shop.java'], 'recording'],
  [['why', 'Shop.java:21', '--path', 'cart..x'], 'character 5'],
  [['why', 'Shop.java:21', '--occurrence', 'two'], 'whole number'],
  [['why', 'Shop.java:21', '--static', '--trace', 'x'], '--static'],
  [['why', 'Shop.java:21', '--root', 'nowhere'], 'not a folder'],
  [['why', '--root', '.java-trace'], 'no recording'],
  [['wyh'], 'Did you mean why'],
  [['record'], 'needs a Java file'],
])('%j exits 2 with one line', async (args, cause) => {
  const { status, stdout, stderr } = await inShop(...args);
  expect({ status, stdout, stderr }).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^java-trace: .*\n$/),
  });
  expect(stderr).toContain(cause);
});

test('doctor exits 1 and gives the fix when the JDK is missing', async () => {
  const { status, stdout } = await inShop('doctor', '--java-home', 'nowhere');
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringMatching(/^error +JDK .*fix: /ms) });
});

test('colour needs a terminal, and NO_COLOR turns it off', () => {
  const asTerminal = `process.stdout.isTTY = true; process.argv.splice(1, 0, 'java-trace'); require(${JSON.stringify(MAIN)})`;
  const isColoured = (NO_COLOR) => {
    const options = { cwd: shop.root, env: { ...process.env, TERM: 'xterm', NO_COLOR } };
    return spawnSync(process.execPath, ['-e', asTerminal, 'why', placeOf('total')], options).stdout.includes('\x1b[');
  };
  expect([isColoured(''), isColoured('1')]).toEqual([true, false]);
});
