// Every write of a generated program stores a value that names its line, so each value read names its writer.
// JAVA_TRACE_PROGRAMS=2000 runs that many of each kind, and prints the counts.
const path = require('node:path');
const { connect } = require('../support/client');
const { run, scratch } = require('../support/product');
const { containerProgram } = require('./containerPrograms');
const { languageProgram } = require('./languagePrograms');
const { LOG, PER_LINE } = require('./writer');

const PROGRAMS = Number(process.env.JAVA_TRACE_PROGRAMS ?? 6);
// Starting javac and the JVM costs more than this many programs do.
const BATCH = 100;
// A static answer costs many times a recorded one, so a long run asks for one read in so many.
const STATIC_STRIDE = PROGRAMS > BATCH ? 10 : 1;

const mainOf = (seeds) => `public class Main {
    public static void main(String[] args) {
${seeds.map((seed) => `        try { P${seed}.main(args); } catch (IllegalStateException end) {}`).join('\n')}
    }
}
`;

/** By program and line, what each execution printed. */
function sightingsIn(output) {
  const sightings = new Map();
  for (const [seed, line, value, born] of output
    .trim()
    .split(/\r?\n/)
    .map((text) => text.split(' '))) {
    const key = `${seed} ${line}`;
    const writer = value === '0' ? Number(born) : Math.floor(value / PER_LINE);
    sightings.set(key, [...(sightings.get(key) ?? []), { value, writer }]);
  }
  return sightings;
}

async function checkBatch(generate, seeds, { flags = [], withStatic = true }, counts) {
  const programs = new Map(seeds.map((seed) => [seed, generate(`P${seed}`, seed)]));
  const sources = Object.fromEntries([...programs].map(([seed, { text }]) => [`P${seed}.java`, text]));
  const root = scratch({ ...sources, 'Log.java': LOG, 'Main.java': mainOf(seeds) });
  const trace = path.join(scratch(), 'run.trace');
  const { status, stdout, stderr } = await run(['record', '-o', trace, ...flags, 'Main.java'], { cwd: root });
  if (status !== 0) throw new Error(stderr);
  const client = await connect(root, { settings: { trace } });
  const faults = [];
  for (const [key, executions] of sightingsIn(stdout)) {
    const [seed, line] = key.split(' ').map(Number);
    const textDocument = client.document(`P${seed}.java`);
    const position = { line: line - 1, character: programs.get(seed).reads.get(line - 1) };
    const ask = (more) => client.request('trace/lastWrite', { textDocument, position, ...more });
    const linesOf = ({ writers }) =>
      writers.map(({ location }) => location.uri === textDocument.uri && location.range.start.line + 1);
    const fault = (mode, wanted, answer) =>
      faults.push(
        `${mode} P${seed}:${line} wanted ${wanted}, got ${linesOf(answer)} ${answer.writers[0]?.evidence} ${answer.notes}`,
      );

    for (const occurrence of new Set([
      undefined,
      executions.length > 1 ? 1 + (seed % (executions.length - 1)) : undefined,
    ])) {
      const { value, writer } = executions.at(occurrence ? occurrence - 1 : -1);
      if (value === 'null') continue;
      const answer = await ask({ occurrence });
      const isSure = ['recorded', 'proven'].includes(answer.writers[0]?.evidence);
      counts.recorded++;
      counts.sure += Number(isSure);
      const isRight = answer.mode === 'recorded' && answer.subject.value === value && linesOf(answer)[0] === writer;
      if (!isRight || (generate === languageProgram && !isSure))
        fault(`recorded ${occurrence ?? 'last'}`, writer, answer);
    }
    const writers = new Set(executions.filter(({ value }) => value !== 'null').map(({ writer }) => writer));
    if (!withStatic || writers.size === 0 || (seed + line) % STATIC_STRIDE !== 0) continue;
    const answer = await ask({ static: true });
    counts.static++;
    for (const writer of writers) if (!linesOf(answer).includes(writer)) fault('static', writer, answer);
  }
  await client.stop();
  return faults;
}

test.each([
  ['the language', languageProgram, {}],
  ['containers', containerProgram, {}],
  ['containers without snapshots', containerProgram, { flags: ['--snapshots', '0'], withStatic: false }],
])(
  'the recorded answer is the writer, and the static answer lists it: %s',
  async (name, generate, options) => {
    const counts = { recorded: 0, sure: 0, static: 0 };
    const faults = [];
    for (let first = 1; first <= PROGRAMS; first += BATCH) {
      const seeds = Array.from({ length: Math.min(BATCH, PROGRAMS - first + 1) }, (_, index) => first + index);
      faults.push(...(await checkBatch(generate, seeds, options, counts)));
    }
    if (process.env.JAVA_TRACE_PROGRAMS) console.log(name, counts, `${faults.length} faults`);
    expect(faults).toEqual([]);
    expect(counts.recorded).toBeGreaterThan(PROGRAMS);
  },
  180_000 * Math.ceil(PROGRAMS / BATCH),
);
