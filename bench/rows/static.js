// Answers without a recording on java.base, beside Eclipse JDT LS finding references.
const { join } = require('node:path');
const { withServer } = require('../support/client');
const { duration, megabytes, percentile, timed, times } = require('../support/figures');
const { peakMemory } = require('../support/memory');
const { withPeer } = require('../support/peer');
const { javaBase, questionAt } = require('../support/projects');
const { edited, randomQuestions } = require('../support/questions');

const WARM_UP = 10;
const MEASURED = 100;

/** Gives the time to the first answer from `began`, the peak of memory until then, and the times of warm questions. */
async function session(client, began, field, questions, { first, warm }) {
  await client.edit(field.file, field.text);
  const found = await first(field);
  if (found.length === 0) throw new Error('The first answer is empty.');
  const cold = { time: performance.now() - began, memory: peakMemory(client.pid), found: found.length };
  const [unedited, afterEdit] = [[], []];
  for (const [index, question] of questions.entries()) {
    await client.edit(question.file, question.text);
    const before = await timed(() => warm(question));
    await client.edit(question.file, edited(question, index));
    const after = await timed(() => warm(question));
    await client.close(question.file);
    if (index < WARM_UP) continue;
    unedited.push(before.time);
    afterEdit.push(after.time);
  }
  return { cold, unedited, afterEdit, memory: peakMemory(client.pid) };
}

function warmRow(work, all) {
  const [median, tail] = [percentile(all, 0.5), percentile(all, 0.95)];
  return {
    work: `${work}, 95th percentile`,
    ours: duration(tail),
    beside: `own median: ${duration(median)}`,
    ratio: times(tail / median),
    target: 'at most 10×',
    met: tail <= 10 * median,
  };
}

module.exports = async ({ scratch, log }) => {
  const project = javaBase(join(scratch, 'project'));
  const field = questionAt(join(project.root, 'java.base/java/util/AbstractList.java'), 'modCount = 0;');
  const questions = randomQuestions(project.files, WARM_UP + MEASURED, 1);

  log('java-trace');
  let began = performance.now();
  const ours = await withServer(project.root, scratch, { javaHome: project.jdk.home }, (client) =>
    session(client, began, field, questions, {
      first: async (question) => (await client.ask('trace/writers', question)).writers,
      warm: (question) => client.ask('trace/lastWrite', question),
    }),
  );

  log('Eclipse JDT LS');
  began = performance.now();
  const peer = await withPeer(project, scratch, (client) => {
    const parameters = { context: { includeDeclaration: true } };
    return session(client, began, field, [], {
      first: (question) => client.ask('textDocument/references', question, parameters),
    });
  });
  log(`${ours.cold.found} writers, ${peer.cold.found} references`);

  const work = `Start to first "writers of this field", ${project.files.length.toLocaleString('en-US')} files`;
  return [
    {
      work,
      ours: duration(ours.cold.time),
      beside: `JDT LS references: ${duration(peer.cold.time)}`,
      ratio: `${times(peer.cold.time / ours.cold.time)} sooner`,
      target: '10× sooner',
      met: ours.cold.time * 10 <= peer.cold.time,
    },
    {
      work: 'Peak memory until then',
      ours: megabytes(ours.cold.memory),
      beside: `JDT LS: ${megabytes(peer.cold.memory)}`,
      ratio: times(ours.cold.memory / peer.cold.memory),
      target: 'at most 0.33×',
      met: ours.cold.memory * 3 <= peer.cold.memory,
    },
    warmRow('Warm last write', ours.unedited),
    warmRow('Last write after an edit', ours.afterEdit),
    {
      work: 'Peak memory until the last of those questions',
      ...{ ours: megabytes(ours.memory), beside: `until the first: ${megabytes(ours.cold.memory)}` },
      ...{ ratio: times(ours.memory / ours.cold.memory), target: 'under 1 GB', met: ours.memory < 2 ** 30 },
    },
  ];
};
