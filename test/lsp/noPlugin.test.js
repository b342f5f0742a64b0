// A client that declares nothing, as Helix and Eglot do, gets every feature through code actions.
const fs = require('node:fs');
const { fileURLToPath } = require('node:url');
const { paramsOf } = require('../support/check');
const { connect } = require('../support/client');
const { lineOf } = require('../support/markers');
const { stageShop } = require('../support/shop');

const shop = stageShop();
let client;
const at = (name) => paramsOf(client, shop.questions[name]);
const cursorOf = ({ uri, selection }) => ({ textDocument: { uri }, position: selection.start });
const lineShown = ({ uri, selection }) => lineOf(shop.root, { uri, range: selection });

const actionsAt = ({ textDocument, position }, context = {}) =>
  client.request('textDocument/codeAction', {
    textDocument,
    range: { start: position, end: position },
    context: { diagnostics: [], ...context },
  });

/** Runs the action with this title, and gives what the server then asked the client to do by `outcome`. */
async function choose(cursor, title, outcome = 'window/showDocument') {
  const actions = await actionsAt(cursor);
  expect(actions.map((action) => action.title)).toContainEqual(expect.stringMatching(title));
  const { command } = actions.find((action) => title.test(action.title));
  expect(client.capabilities.executeCommandProvider.commands).toContain(command.command);
  client.received = client.received.filter(({ method }) => method !== outcome);
  await client.request('workspace/executeCommand', command);
  return client.next(outcome);
}

function reportOf({ uri }) {
  const text = fs.readFileSync(fileURLToPath(uri), 'utf8');
  const line = (part) => text.split('\n').findIndex((each) => each.includes(part));
  return { text, cursorAt: (part) => ({ textDocument: { uri }, position: { line: line(part), character: 0 } }) };
}

beforeAll(async () => {
  client = await connect(shop.root);
  client.open('Shop.java');
});

test('without a recording: writers as a report, which only its owner can read', async () => {
  const shown = await choose(at('field'), /^Show writers of total/);
  expect(reportOf(shown).text).toContain('`same.total = none;`');
  expect(reportOf(shown).text).toContain('From analysis');
  expect(fs.statSync(fileURLToPath(shown.uri)).mode & 0o077).toBe(0);
});

test('record, and the failure with its "Why?"', async () => {
  expect((await choose(at('main'), /^Record Shop.main/, 'window/showMessage')).message).toMatch(
    /^Recorded .* status 1/,
  );
  const { uri, diagnostics } = await client.next('textDocument/publishDiagnostics');
  expect(diagnostics).toMatchObject([
    { source: 'java-trace', message: expect.stringContaining('ArithmeticException') },
  ]);
  expect(lineOf(shop.root, { uri, range: diagnostics[0].range })).toBe(shop.line('failure'));
  const cursor = { textDocument: { uri }, position: diagnostics[0].range.start };
  expect((await actionsAt(cursor, { only: ['quickfix'] })).map(({ title }) => title)).toEqual(['Why?']);
  expect(reportOf(await choose(cursor, /^Why\?$/)).text).toContain('args.length');
});

test('the last write, with how it is known, and then back from there', async () => {
  client.received = [];
  const write = await choose(at('total'), /^Go to the last write of cart.*total/);
  expect(lineShown(write)).toBe(shop.line('total'));
  expect((await client.next('window/showMessage')).message).toContain('[recorded]');
  const origins = await choose(cursorOf(write), /^Keep going back/);
  const origin = origins.selection ? origins : await choose(reportOf(origins).cursorAt('args.length'), /^Go to/);
  expect(lineShown(origin)).toBe(shop.line('none'));
});

test('a history, whose results are actions both in the report and where it was asked for', async () => {
  const report = reportOf(await choose(at('total'), /^Show writers/));
  expect(lineShown(await choose(report.cursorAt('total = total'), /^Go to/))).toBe(shop.line('added'));
  expect((await client.request('textDocument/hover', at('price'))).contents.value).toContain('price = 1');
  expect(lineShown(await choose(at('total'), /^Go to Shop.java.*same.total/))).toBe(shop.line('total'));
});

test('an expansion, and who wrote a field in it', async () => {
  const report = reportOf(await choose(at('cart'), /^Expand cart/));
  expect(report.text).toContain('total: int = 0');
  expect(lineShown(await choose(report.cursorAt('total: int'), /^Who wrote cart.total/))).toBe(shop.line('total'));
  expect(lineShown(await choose(at('cart'), /^Who wrote cart.total/))).toBe(shop.line('total'));
});

test('aliases, and slices', async () => {
  expect(reportOf(await choose(at('cart'), /^Show aliases/)).text).toContain('cart is same');
  expect(reportOf(await choose(at('item'), /^Show the slice/)).text).toContain('items.add(item)');
  expect(reportOf(await choose(at('item'), /with branches$/)).text).toContain('decided that it ran');
});

test('the recording in use, and the set-up', async () => {
  expect(reportOf(await choose(at('cart'), /^Show the recording/)).text).toContain('in use: Shop.java');
  await client.request('workspace/executeCommand', { command: 'javaTrace.server.doctor' });
  expect(reportOf(await client.next('window/showDocument')).text).toContain('JDK');
});

test('a command that cannot be served says why', async () => {
  const command = { command: 'javaTrace.server.load', arguments: [{ file: 'none.trace' }] };
  await client.request('workspace/executeCommand', command);
  expect((await client.next('window/showMessage', ({ type }) => type === 1)).message).toContain('none.trace');
});

test('reports go with the server', async () => {
  const { uri } = await choose(at('total'), /^Show writers/);
  expect(await client.stop()).toBe(0);
  expect(fs.existsSync(fileURLToPath(uri))).toBe(false);
});
