const { execFileSync } = require('node:child_process');
const { Adapter } = require('../support/adapter');
const { connect } = require('../support/client');
const { jarsOf } = require('../support/jars');
const { writeFiles } = require('../support/product');
const { lineOf, recordedRun } = require('./support');

const CART = `public class Cart {
  static int total(int units, boolean isMember) {
    int price = units * 10;
    int postage = price / 10;
    if (isMember)
      price = price - 3;
    return price + postage;
  }
}`;

const TEST = `import org.junit.*;
public class CartTest {
  @Test public void one() { Assert.assertEquals(11, Cart.total(1, false)); }
  @Test public void two() { Assert.assertEquals(20, Cart.total(2, true)); }
  @Test public void all() { Assert.assertEquals("${'x'.repeat(300)}", "y" + Cart.total(3, false)); }
  public static void main(String[] args) { org.junit.runner.JUnitCore.runClasses(CartTest.class); }
}`;

let run;
beforeAll(async () => {
  run = await recordedRun({ 'CartTest.java': TEST, 'Cart.java': CART }, jarsOf('junit:junit:4.13.2'));
}, 600_000);

test('a line that no passing test ran comes first, with its values and its reason', async () => {
  const { failure, suspects } = await run.json('suspects --test two');
  expect(failure).toMatchObject({ test: 'CartTest#two', expected: '20', actual: '19' });
  expect(suspects[0]).toMatchObject({ text: 'price = price - 3;', values: 'price becomes 17, price = 20' });
  expect(suspects[0].reason).toBe('The failing value came from here; no test that passed ran it.');
  const places = suspects.map((each) => `${each.location.uri} ${lineOf(each)}`);
  expect(new Set(places).size).toBe(places.length);
  expect(places.findLastIndex((place) => place.includes('Cart.java'))).toBe(4);
  expect((await run.json('suspects --test two --limit 2')).suspects).toEqual(suspects.slice(0, 2));
});

test('a line that an exception skipped is no suspect', async () => {
  const thrown = await recordedRun({
    'Main.java': `public class Main {
      static int share(int total, int people) {
        int each = total / people;
        return each + 1;
      }
      public static void main(String[] args) {
        int each = share(10, args.length);
        System.out.println(each);
      }
    }`,
  });
  const { suspects } = await thrown.json('suspects');
  expect(suspects.map(({ text }) => text).sort()).toEqual([
    'int each = share(10, args.length);',
    'int each = total / people;',
  ]);
}, 600_000);

test('while the debugger is stopped in a test, no hint is from an earlier one', async () => {
  const [adapter, client] = [new Adapter(), await connect(run.root)];
  const range = { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } };
  const labels = async () =>
    (await client.request('textDocument/inlayHint', { textDocument: client.document('Cart.java'), range })).map(
      ({ label }) => label,
    );
  // JUnit runs `all` before `one`.
  await adapter.launch({ root: run.root, test: 'one' });
  expect(await labels()).toEqual([]);
  await adapter.launch({ root: run.root, test: 'two' });
  expect(await labels()).toEqual(['price = 20']);
  await Promise.all([adapter.close(), client.stop()]);
});

test('a test that passed has none', async () => {
  expect(await run.json('suspects --test one')).toEqual({ failure: null, suspects: [], notes: ['one did not fail.'] });
});

test.each(['suspects', 'slice'])('%s fits the window', async (command) => {
  const lines = (await run.text(`${command} --test all`, { COLUMNS: '60' })).split('\n');
  expect(lines.length).toBeGreaterThan(8);
  expect(lines.filter(({ length }) => length > 60)).toEqual([]);
});

test('in a git checkout, a line that was changed lately counts for more', async () => {
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@a.invalid', '-c', 'commit.gpgsign=false', ...args], {
      cwd: run.root,
    });
  const first = async (flags = '') => (await run.json(`suspects --test two${flags}`)).suspects[0];
  git('init', '--quiet');
  writeFiles(run.root, { 'Cart.java': CART.replace('/ 10', '/ 5').replaceAll('\n', '\r\n') });
  git('add', '.');
  git('commit', '--quiet', '--message', 'First');
  writeFiles(run.root, { 'Cart.java': CART });
  expect(await first()).toMatchObject({
    text: 'int postage = price / 10;',
    reason: expect.stringMatching(/not committed/),
  });
  expect(lineOf(await first(' --no-git'))).toBe(6);
  git('commit', '--quiet', '--all', '--message', 'Second');
  expect((await first()).reason).toMatch(/the last commit changed it/);
});
