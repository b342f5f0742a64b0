// Speaks the engine thread's messages, with calls that spin, wait or die on demand.
const { parentPort } = require('node:worker_threads');

const log = [];
const post = (message) => parentPort.postMessage(message);

parentPort.on('message', ({ kind, id, name, params, stop }) => {
  if (kind === 'abort') return post({ id, kind: 'fault', fault: 'cancelled', message: '' });
  if (name === 'die') process.exit(1);
  if (name === 'wait') return post({ id, kind: 'waiting' });
  const isFirstTime = !log.includes(params);
  log.push(params);
  if (name !== 'spinOnce' || !isFirstTime) return post({ id, kind: 'result', result: [...log] });
  post({ id, kind: 'progress', message: 'spinning' });
  while (Atomics.load(stop, 0) === 0);
  return post({ id, kind: 'fault', fault: 'cancelled', message: '' });
});
