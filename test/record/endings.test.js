const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { Cancelled } = require('../../dist/base/errors');
const { UNWATCHED } = require('../../dist/base/task');
const { recordCommand } = require('../../dist/record/record');
const { recordingsOf } = require('../../dist/record/store');
const { valueKey } = require('../../dist/trace/values');
const { javac } = require('../support/javac');
const { run, scratch, start } = require('../support/product');
const { open, program, stepsOf, stored, tool } = require('./support');

let root;
beforeAll(async () => {
  root = scratch(program('Endings.java'));
  await javac(root, ['Endings.java']);
});

const java = (mode) => [tool('java'), '-cp', 'out', 'Endings', mode];

async function record(command, options = {}) {
  let output = '';
  const outcome = await recordCommand(command, {
    task: UNWATCHED,
    cwd: root,
    onOutput: (text) => (output += text),
    ...options,
  });
  return { ...outcome, output, trace: outcome.file && open(outcome.file) };
}

describe('however a run ends', () => {
  test.each([
    ['exit', 3],
    ['halt', 4],
  ])('%s keeps every event and the status', async (mode, status) => {
    const { trace, exitStatus, notes } = await record(java(mode));
    expect([exitStatus, trace.run.exitStatus, notes, stored(trace, 'value')]).toEqual([status, status, [], ['1']]);
  });

  test.each([
    ['SIGINT', 'java-trace', 130, 'exit'],
    ['SIGKILL', 'the JVM', 137, 'cut'],
    ['SIGKILL', 'both', null, 'cut'],
  ])('%s to %s leaves a recording that opens', async (signal, whom, status, ending) => {
    const before = recordingsOf(root);
    const child = start(['record', '--', ...java('wait')], { cwd: root });
    const jvm = Number(String((await once(child.stdout, 'data'))[0]));
    expect(recordingsOf(root)).toEqual(before);
    if (whom !== 'the JVM') child.kill(signal);
    if (whom !== 'java-trace') process.kill(jvm, signal);
    expect((await once(child, 'close'))[0]).toBe(status);
    expect(recordingsOf(root)).toHaveLength(before.length + 1);
    const trace = open(recordingsOf(root)[0]);
    expect([trace.jvms[0].ending, stored(trace, 'value')]).toEqual([ending, ['1']]);
  });

  test('past the size limit the program goes on, and the recording says so', async () => {
    const { trace, output, notes } = await record(java('long'), { maxBytes: 100_000 });
    expect(output).toBe('299999\n');
    expect(trace.bytes).toBeLessThan(200_000);
    expect(trace.notes).toEqual(notes);
    expect(notes).toEqual([expect.stringContaining('size limit')]);
  });

  test('when the file can grow no more the program goes on, and the whole chunks open', async () => {
    const { trace, output, exitStatus } = await record(['sh', '-c', 'ulimit -f 400; exec "$@"', 'sh', ...java('long')]);
    expect([output, exitStatus]).toEqual(['299999\n', 0]);
    expect(trace.notes).toEqual([expect.stringContaining('cut short')]);
    expect(stored(trace, 'value').slice(0, 3)).toEqual(['1', '0', '1']);
  });

  test('the recorder gives way when the heap has room only for the program', async () => {
    const { trace, output, exitStatus } = await record(java('crowded').toSpliced(1, 0, '-Xmx28m'));
    expect([output, exitStatus, trace.notes]).toEqual(['600000\n', 0, [expect.stringContaining('out of memory')]]);
  });

  test('cancelling ends the program and keeps nothing', async () => {
    const before = fs.readdirSync(path.join(root, '.java-trace'));
    let pid;
    const checkpoint = () => {
      if (pid) throw new Cancelled();
    };
    const options = { task: { ...UNWATCHED, checkpoint }, onOutput: (text) => (pid = Number(text)) };
    await expect(record(java('wait'), options)).rejects.toThrow(Cancelled);
    expect(() => process.kill(pid, 0)).toThrow();
    expect(fs.readdirSync(path.join(root, '.java-trace'))).toEqual(before);
  });
});

describe('several JVMs', () => {
  test('those of a script share one file, and print nothing about the agent', async () => {
    const script = ['sh', '-c', '"$@" exit; "$@" halt', 'sh', ...java('').slice(0, -1)];
    const env = { JAVA_TOOL_OPTIONS: '-Downers=option' };
    const { stderr, status } = await run(['record', '-o', 'two.trace', '--', ...script], { cwd: root, env });
    expect(stderr).toMatch(/^(Picked up JAVA_TOOL_OPTIONS: -Downers=option\n){2}java-trace: Recorded .*\n$/);
    expect(status).toBe(4);
    const trace = open(root, 'two.trace');
    const writes = stepsOf(trace, 'writeField', 'value');
    expect(writes.map((step) => trace.event(step).thread.jvm)).toEqual([0, 1]);
    expect([trace.precedes(...writes), trace.precedes(...writes.reverse())]).toEqual([true, false]);
  });

  test('one that the program starts is recorded', async () => {
    const { trace, output } = await record(java('child'));
    expect([output, trace.jvms.length, stored(trace, 'value')]).toEqual(['', 2, ['1', '3', '1']]);
  });
});

test('classes of any loader are recorded, unless it hides the recorder, which is then said', async () => {
  const { trace, exitStatus, notes } = await record(java('loaders'));
  expect([exitStatus, stored(trace, 'value')]).toEqual([0, ['1', '5']]);
  expect(notes).toContain('Endings$Plugin ran unrecorded: its class loader hides the recorder from it.');
});

describe('threads', () => {
  let trace;
  beforeAll(async () => ({ trace } = await record(java('threads'))));

  test('accesses around start, volatile, a queue, a future, a monitor, a lock and join are in a known order', () => {
    expect(stored(trace, 'value')).toEqual(['1', '2', '3', '4', '5', '6', '7', '8']);
    const accesses = ['readField', 'writeField'].flatMap((kind) => stepsOf(trace, kind, 'value')).sort((a, b) => a - b);
    accesses.slice(1).forEach((step, index) => expect(trace.precedes(accesses[index], step)).toBe(true));
  });

  test('in a race, a read that no write overlaps has the value of the last write whose order is known', () => {
    const writes = stepsOf(trace, 'writeField', 'raced');
    const rivals = (step) => [...trace.overlapping(step)].filter((other) => writes.includes(other));
    let checked = 0;
    for (const read of stepsOf(trace, 'readField', 'raced')) {
      const write = writes.findLast((step) => step < read);
      if (write === undefined || rivals(read).length + rivals(write).length > 0) continue;
      checked++;
      expect(valueKey(trace.valueAt(read))).toBe(valueKey(trace.valueAt(write)));
    }
    expect(checked).toBeGreaterThan(0);
  });

  test('`overlapping` gives exactly the accesses that `precedes` leaves unordered', () => {
    const accesses = ['readField', 'writeField'].flatMap((kind) => stepsOf(trace, kind, 'raced'));
    const isSwitch = (step) => trace.event(step).thread !== trace.event(step - 1).thread;
    for (const step of [...accesses.filter(isSwitch).slice(0, 10), ...accesses.slice(0, 3)]) {
      const unordered = accesses.filter(
        (other) => other !== step && !trace.precedes(other, step) && !trace.precedes(step, other),
      );
      expect(new Set([...trace.overlapping(step)].filter((other) => accesses.includes(other)))).toEqual(
        new Set(unordered),
      );
    }
  });
});

describe('a failed recording', () => {
  test('never replaces a good one, and says why nothing ran', async () => {
    const output = path.join(root, 'kept.trace');
    await record(java('exit'), { output });
    const good = fs.readFileSync(output);
    const { file, message, exitStatus } = await record([tool('java'), '-version'], { output });
    expect([file, exitStatus]).toEqual([undefined, 0]);
    expect(message).toMatch(/^No application class ran.*no source in/);
    await expect(record(['no-such-program'], { output })).rejects.toThrow('no-such-program could not be started');
    expect(fs.readFileSync(output)).toEqual(good);
    expect(fs.readdirSync(root).filter((name) => name.startsWith('kept'))).toEqual(['kept.trace']);
  });

  test('is refused before the program runs, if the file cannot be written or a pattern is wrong', async () => {
    await expect(record(java('exit'), { output: root })).rejects.toThrow('it is not a regular file');
    await expect(record(java('exit'), { exclude: ['a(b'] })).rejects.toThrow('"a(b" is no pattern');
  });
});

test('the most specific of --include and --exclude decides', async () => {
  const { trace } = await record(java('loaders'), { exclude: ['Endings'], include: ['Endings$Plugin'] });
  expect(trace.classes.map(({ name }) => name)).toEqual(['Endings$Plugin']);
  expect(trace.gaps.map(({ reason }) => reason)).toContain('Endings ran unrecorded: it was excluded.');
});

test('the store is private, ignored by git and bounded', async () => {
  const store = path.join(root, '.java-trace');
  for (let day = 10; day < 22; day++) fs.writeFileSync(path.join(store, `200001${day}T000000000Z-1.trace`), '');
  fs.writeFileSync(path.join(store, 'mine.trace'), '');
  const { file } = await record(java('exit'));
  expect(recordingsOf(root)).toHaveLength(10);
  expect(recordingsOf(root)[0]).toBe(file);
  expect([store, file].map((entry) => fs.statSync(entry).mode & 0o777)).toEqual([0o700, 0o600]);
  expect(fs.readFileSync(path.join(store, '.gitignore'), 'utf8')).toBe('*\n');
  expect(fs.existsSync(path.join(store, 'mine.trace'))).toBe(true);
});
