// How the static side grows with the number of files, and with the length of a session.
const { join } = require('node:path');
const { withServer } = require('../support/client');
const { duration, megabytes, timed, times } = require('../support/figures');
const { peakMemory, residentMemory } = require('../support/memory');
const { generated, questionAt } = require('../support/projects');
const { edited } = require('../support/questions');

const USUAL_FILES = 3000;
const EDITS = 5000;
// Small, so that a leak is a large share of the memory.
const SESSION_FILES = 100;
const EDITED_FILES = 50;
const WINDOW = 1000;
// The collector's own swings stay below this.
const LEVEL = 1.25;

function firstAnswer({ root, question, writers }, scratch) {
  return timed(() =>
    withServer(root, scratch, {}, async (client) => {
      const answer = await client.ask('trace/writers', question);
      if (answer.writers.length < writers) throw new Error(`Only ${answer.writers.length} of ${writers} writers.`);
      return peakMemory(client.pid);
    }),
  );
}

/** The most resident memory in each window of edits, each edit followed by a question. */
function longSession({ root }, scratch) {
  const questions = Array.from({ length: EDITED_FILES }, (_, index) =>
    questionAt(join(root, `shop/group0/Service${index}.java`), index % 2 === 0 ? 'last;\n    }' : 'amount;\n    '),
  );
  return withServer(root, scratch, {}, async (client) => {
    const peaks = new Array(EDITS / WINDOW).fill(0);
    for (let serial = 0; serial < EDITS; serial++) {
      const question = questions[serial % EDITED_FILES];
      await client.edit(question.file, edited(question, serial));
      const { writers } = await client.ask('trace/lastWrite', question);
      if (serial % 2 === 0 && writers.length === 0) throw new Error(`No writer after edit ${serial}.`);
      const window = Math.floor(serial / WINDOW);
      if (serial % 20 === 0) peaks[window] = Math.max(peaks[window], residentMemory(client.pid));
    }
    return peaks;
  });
}

module.exports = async ({ scratch, log }) => {
  const [usual, large] = [1, 10].map((factor) => generated(join(scratch, `x${factor}`), USUAL_FILES * factor));
  log('ten times the files');
  const [small, big] = [await firstAnswer(usual, scratch), await firstAnswer(large, scratch)];
  log(`${EDITS} edits`);
  const peaks = await longSession(generated(join(scratch, 'session'), SESSION_FILES), scratch);
  const growth = (work, show, before, after) => ({
    work: `30,000 files: ${work}`,
    ours: show(after),
    beside: `3,000 files: ${show(before)}`,
    ratio: times(after / before),
    target: 'at most 12×',
    met: after <= 12 * before,
  });
  return [
    growth('start to first answer', duration, small.time, big.time),
    growth('peak memory', megabytes, small.result, big.result),
    {
      work: 'Memory in the last 1,000 of 5,000 edits and questions',
      ours: megabytes(peaks.at(-1)),
      beside: `the second 1,000: ${megabytes(peaks[1])}`,
      ratio: times(peaks.at(-1) / peaks[1]),
      target: `level (at most ${LEVEL}×)`,
      met: peaks.at(-1) <= LEVEL * peaks[1],
    },
  ];
};
