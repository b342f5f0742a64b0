// Recording a hot loop, and answering from that recording.
const { cpSync, readFileSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { withServer } = require('../support/client');
const { medianRuns, recorded, runChecked } = require('../support/commands');
const { duration, megabytes, percentile, timed, times } = require('../support/figures');
const { peakMemory } = require('../support/memory');

const ITERATIONS = 3_000_000;
const SUMS = 20_000_000;
const STEPPED_ITERATIONS = 1000;
const ROUNDS = 5;
const GIGABYTE = 2 ** 30;

const loop = (iterations) => ['java', '-cp', 'classes', 'Loop', String(iterations)];

/** In milliseconds, by the program's own clock, so that no start-up is counted. */
const timeOfIteration = ({ stderr }, iterations) => Number(/^loop (\d+)/m.exec(stderr)[1]) / 1e6 / iterations;
const microseconds = (milliseconds) => `${Number((milliseconds * 1000).toPrecision(2))} µs`;

/** Each read that Loop.java marks, with the line of its write. */
function questionsIn(file) {
  const lines = readFileSync(file, 'utf8').split('\n');
  return lines.flatMap((text, line) => {
    const [, name, word] = /\/\/ reads (\w+) at (\w+)/.exec(text) ?? [];
    const writer = lines.findIndex((other) => other.endsWith(`// writes ${name}`));
    return name ? [{ name, file, position: { line, character: text.indexOf(word) }, writer }] : [];
  });
}

/** The first answer is timed from the server's start. Each later question is a new one. */
async function session(trace, root, scratch) {
  const began = performance.now();
  return withServer(root, scratch, { trace }, async (client) => {
    const answers = [];
    for (const question of questionsIn(join(root, 'Loop.java'))) {
      const { result, time } = await timed(() => client.ask('trace/lastWrite', question));
      const right = result.mode === 'recorded' && result.writers[0]?.location.range.start.line === question.writer;
      answers.push({ right, time: answers.length === 0 ? performance.now() - began : time });
    }
    const [first, ...later] = answers.map(({ time }) => time);
    return { first, later, right: answers.every(({ right }) => right), memory: peakMemory(client.pid) };
  });
}

/** The medians of several servers. */
async function answerFrom(trace, root, scratch) {
  const sessions = [];
  while (sessions.length < ROUNDS) sessions.push(await session(trace, root, scratch));
  const median = (figureOf) => percentile(sessions.map(figureOf), 0.5);
  return {
    first: median(({ first }) => first),
    later: median(({ later }) => percentile(later, 0.5)),
    slowest: median(({ later }) => Math.max(...later)),
    memory: median(({ memory }) => memory),
    right: sessions.every(({ right }) => right),
  };
}

const ratioRow = (work, ours, beside, ratio, limit, holds = true) => ({
  ...{ work, ours, beside, ratio: times(ratio) },
  ...{ target: `at most ${times(limit)}`, met: holds && ratio <= limit },
});

function computingRow(trace, options) {
  const command = ['java', '-cp', 'classes', 'Sums', String(SUMS)];
  const works = [command, recorded(trace, command)].map((each) => () => runChecked(each, options));
  const [plain, ours] = medianRuns(ROUNDS, works);
  const [alone, logged] = [plain, ours].map((run) => timeOfIteration(run, SUMS) * SUMS);
  return {
    work: 'Recording 20 million iterations that only compute, by their own clock',
    ours: `${duration(logged)}, ${megabytes(statSync(trace).size)}`,
    ...{ beside: `plain: ${duration(alone)}`, ratio: times(logged / alone) },
    ...{ target: 'the same result', met: ours.stdout === plain.stdout },
  };
}

module.exports = async ({ scratch, log }) => {
  // The servers' caches stay outside the workspace, as a user's do.
  const root = join(scratch, 'project');
  const options = { cwd: root };
  cpSync(join(__dirname, '../programs'), root, { recursive: true });
  runChecked(['javac', '-g', '-d', 'classes', 'Loop.java', 'Stepper.java', 'Sums.java'], options);
  const [trace, tenthTrace] = ['loop.trace', 'tenth.trace'].map((name) => join(scratch, name));

  log('recording the loop');
  const commands = [loop(ITERATIONS), recorded(trace, loop(ITERATIONS)), recorded(tenthTrace, loop(ITERATIONS / 10))];
  const [plain, ours, tenth] = medianRuns(
    ROUNDS,
    commands.map((command) => () => runChecked(command, options)),
  );
  log('stepping with JDI');
  const stepping = runChecked(['java', '-cp', 'classes', 'Stepper', String(STEPPED_ITERATIONS)], options);
  const [stepped, logged] = [timeOfIteration(stepping, STEPPED_ITERATIONS), timeOfIteration(ours, ITERATIONS)];
  log('answering');
  const answers = await answerFrom(trace, root, scratch);
  const tenthAnswers = await answerFrom(tenthTrace, root, scratch);
  const { later, slowest } = answers;
  const [total, tenthTotal] = [ours.time + answers.first, tenth.time + tenthAnswers.first];
  const correctness = answers.right ? 'right' : '**wrong**';

  return [
    ratioRow(
      'Recording 3 million iterations of three collection calls',
      `${duration(ours.time)}, ${megabytes(statSync(trace).size)}`,
      `plain: ${duration(plain.time)}`,
      ...[ours.time / plain.time, 10, ours.stdout === plain.stdout],
    ),
    {
      ...{ work: 'One such iteration', ours: microseconds(logged), beside: `JDI stepping: ${microseconds(stepped)}` },
      ...{ ratio: `${times(stepped / logged)} faster`, target: '1,000× faster', met: stepped / logged >= 1000 },
    },
    ratioRow(
      'First answer from that recording',
      `${duration(answers.first)}, ${correctness}`,
      `recording it: ${duration(ours.time)}`,
      ...[answers.first / ours.time, 2, answers.right],
    ),
    ratioRow(
      'Later answers, the slowest',
      `${duration(slowest)} (median ${duration(later)})`,
      `the first: ${duration(answers.first)}`,
      ...[slowest / answers.first, 0.01, answers.right],
    ),
    {
      ...{ work: 'Peak memory while answering', ours: megabytes(answers.memory), beside: '', ratio: '' },
      ...{ target: 'under 1 GB', met: answers.memory < GIGABYTE },
    },
    ratioRow(
      'Ten times the events: recording and first answer',
      duration(total),
      duration(tenthTotal),
      total / tenthTotal,
      12,
    ),
    ratioRow(
      'Ten times the events: peak memory',
      ...[answers.memory, tenthAnswers.memory].map(megabytes),
      ...[answers.memory / tenthAnswers.memory, 12],
    ),
    computingRow(join(scratch, 'sums.trace'), options),
  ];
};
