const path = require('node:path');
const { EngineHost } = require('../../dist/lsp/engineHost');

let host;
beforeEach(() => {
  host = new EngineHost(path.join(__dirname, 'standInEngine.js'));
});
afterEach(() => host.call('die').catch(() => undefined));

/** Resolves, once the engine is busy with it, to the call's own promise in a box. */
const spin = (params, options) =>
  new Promise((resolve) => {
    const done = host.call('spinOnce', params, { ...options, onProgress: () => resolve({ done }) });
  });

test('cancelling reaches a thread that is busy, and a call that still waits never runs', async () => {
  const controller = new AbortController();
  const { done } = await spin('slow', { signal: controller.signal });
  const queued = host.call('note', 'queued', { signal: controller.signal });
  controller.abort();
  await expect(done).rejects.toThrow('cancelled');
  await expect(queued).rejects.toThrow('cancelled');
  expect(await host.call('note', 'next')).toEqual(['slow', 'next']);
});

test('background work gives way to a question, and is done again afterwards', async () => {
  const { done } = await spin('lens', { background: true });
  const other = host.call('note', 'other lens', { background: true });
  expect(await host.call('note', 'question')).toEqual(['lens', 'question']);
  expect(await done).toEqual(['lens', 'question', 'lens']);
  expect((await other).at(-1)).toBe('other lens');
});

test('a call that waits for a program does not hold up the next', async () => {
  const controller = new AbortController();
  const waiting = host.call('wait', 'record', { signal: controller.signal });
  expect(await host.call('note', 'question')).toEqual(['question']);
  controller.abort();
  await expect(waiting).rejects.toThrow('cancelled');
});

test('an engine that dies fails that call alone, and comes back with the latest of each change', async () => {
  host.change('a', 'note', 'a1');
  host.change('b', 'note', 'b1');
  host.change('a', 'note', 'a2');
  const fatal = host.call('die');
  const next = host.call('note', 'question');
  await expect(fatal).rejects.toThrow('The analysis stopped');
  expect(await next).toEqual(['a2', 'b1', 'question']);
});

test('changes keep their order with questions, and a run of keystrokes is sent once', async () => {
  let release;
  void host.holdUntil(new Promise((resolve) => (release = resolve)));
  host.change('file', 'note', 'one');
  void host.call('note', 'question');
  host.change('file', 'note', 'two');
  host.change('file', 'note', 'three');
  host.change('settings', 'note', 'settings', true);
  release();
  expect(await host.call('note', 'last')).toEqual(['settings', 'one', 'question', 'three', 'last']);
});
