// Buffers, files, folders, lenses and settings.
const fs = require('node:fs');
const path = require('node:path');
const { connect, uriOf } = require('../support/client');
const { lineOf } = require('../support/markers');
const { scratch, writeFiles } = require('../support/product');

const COUNTER = `public class Counter {
    static int hits;
    static void hit() { hits++; }
    public static void main(String[] args) {
        int fixed = 1;
        int moving = fixed;
        moving += 2;
    }
}`;
const TESTS = `class CounterTest {
    @org.junit.Test public void old() {}
    @ParameterizedTest void current(int n) {}
    void helper() {}
}`;
const writerOfHits = (name) => `class ${name} { void reset() { Counter.hits = 0; } }`;
const PLUGIN = { experimental: { javaTrace: { commands: true } } };

describe('a plugin', () => {
  const root = scratch({ 'Counter.java': COUNTER, 'CounterTest.java': TESTS });
  let client;
  beforeAll(async () => {
    const workspace = { workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } };
    client = await connect(root, { capabilities: { ...PLUGIN, workspace } });
  });

  const lensesOf = (file) => client.request('textDocument/codeLens', { textDocument: client.document(file) });
  async function otherWriters() {
    const question = { textDocument: client.document('Counter.java'), position: { line: 1, character: 15 } };
    const { writers } = await client.request('trace/writers', question);
    return writers
      .map(({ location }) => path.basename(lineOf(root, location)))
      .filter((line) => !line.startsWith('Counter.'));
  }

  test('gets commands of its own, and the status', async () => {
    expect(client.capabilities.executeCommandProvider).toBeUndefined();
    expect(await client.next('trace/statusChanged')).toEqual({ label: 'No recording', recordings: [], notes: [] });
  });

  test('a lens is counted when it is resolved, and its command lists that many', async () => {
    const lenses = (await lensesOf('Counter.java')).filter(({ command }) => !command);
    expect(lenses.map(({ range }) => range.start.line)).toEqual([1, 5]);
    const { command } = await client.request('codeLens/resolve', lenses[1]);
    expect(command).toMatchObject({ title: '2 writers', command: 'javaTrace.client.show' });
    const { items } = await client.request('trace/view', command.arguments[0]);
    expect(items.map(({ label }) => label)).toEqual(['int moving = fixed;', 'moving += 2;']);
  });

  test('"Record" stands on main, on each test and on their class', async () => {
    const lines = async (file) =>
      (await lensesOf(file)).filter(({ command }) => command?.title === 'Record').map(({ range }) => range.start.line);
    expect(await lines('Counter.java')).toEqual([3]);
    expect(await lines('CounterTest.java')).toEqual([0, 1, 2]);
  });

  test('a lens from before an edit is not counted', async () => {
    client.open('Counter.java');
    const [lens] = await lensesOf('Counter.java');
    client.open('Counter.java', `\n${COUNTER}`);
    await expect(client.request('codeLens/resolve', lens)).rejects.toMatchObject({ code: -32801 });
    client.close('Counter.java');
  });

  test('a buffer wins over the disk until it is closed', async () => {
    client.open('CounterTest.java', writerOfHits('CounterTest'));
    expect(await otherWriters()).toEqual(['CounterTest.java:1']);
    client.close('CounterTest.java');
    expect(await otherWriters()).toEqual([]);
  });

  test('created, changed and deleted files are noticed', async () => {
    const { registrations } = await client.next('client/registerCapability');
    expect(registrations[0].registerOptions.watchers).toContainEqual({ globPattern: '**/*.java' });
    const report = (type) =>
      client.notify('workspace/didChangeWatchedFiles', { changes: [{ ...client.document('New.java'), type }] });
    writeFiles(root, { 'New.java': writerOfHits('New') });
    report(1);
    expect(await otherWriters()).toEqual(['New.java:1']);
    writeFiles(root, { 'New.java': `\n${writerOfHits('New')}` });
    report(2);
    expect(await otherWriters()).toEqual(['New.java:2']);
    fs.rmSync(path.join(root, 'New.java'));
    report(3);
    expect(await otherWriters()).toEqual([]);
  });

  test('folders come and go', async () => {
    const folder = { uri: uriOf(scratch({ 'Far.java': writerOfHits('Far') })), name: 'far' };
    client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [folder], removed: [] } });
    expect(await otherWriters()).toEqual(['Far.java:1']);
    client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: [folder] } });
    expect(await otherWriters()).toEqual([]);
  });

  test('a document that is no file gets nothing, and no error', async () => {
    const textDocument = { uri: 'jdt://contents/java.base/java.util/List.java' };
    client.notify('textDocument/didOpen', {
      textDocument: { ...textDocument, languageId: 'java', version: 1, text: COUNTER },
    });
    expect(await client.request('textDocument/codeLens', { textDocument })).toEqual([]);
    expect(
      await client.request('textDocument/hover', { textDocument, position: { line: 1, character: 15 } }),
    ).toBeNull();
  });
});

describe('settings', () => {
  const capabilities = { workspace: { configuration: true } };
  const modelOf = async (client) => (await client.request('trace/status', {})).model;
  const llm = { model: 'mine' };

  test('the section replaces only the options that it sets', async () => {
    const client = await connect(scratch(), {
      capabilities,
      settings: { llm },
      section: { llm: { model: 'section' } },
    });
    expect(await modelOf(client)).toBe('section');
    for (client.section of [null, {}, [], { llm: { model: '', baseURL: '' }, trace: null }]) {
      await client.notify('workspace/didChangeConfiguration', { settings: null });
      expect(await modelOf(client)).toBe('mine');
    }
    await client.notify('workspace/didChangeConfiguration', {
      settings: { javaTrace: { classPath: 7, llm: { model: 'pushed' } } },
    });
    expect(await modelOf(client)).toBe('pushed');
    expect((await client.next('window/showMessage')).message).toMatch(/^The setting classPath is invalid/);
  });

  test.each([
    ['.dir-locals.el', { section: { llm } }, undefined],
    ['.dir-locals.el', { settings: { llm } }, 'mine'],
    ['.helix/languages.toml', { settings: { llm } }, undefined],
  ])('in a workspace with %s, %j gives the model %s', async (file, sent, model) => {
    const client = await connect(scratch({ [file]: '' }), { capabilities, ...sent });
    expect(await modelOf(client)).toBe(model);
    if (!model) expect((await client.next('window/showMessage')).message).toContain(path.basename(file));
  });
});
