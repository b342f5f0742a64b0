const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const { UNWATCHED } = require('../../dist/base/task');
const { ChunkFile } = require('../../dist/trace/chunks');
const { CHUNK, encodeChunk, fileHeader, FORMAT_VERSION, MAGIC } = require('../../dist/trace/format');
const { openTrace } = require('../../dist/trace/open');
const { showValue } = require('../../dist/trace/values');
const { audit } = require('../record/audit');
const { open, stepsOf, stored } = require('../record/support');
const { scratch } = require('../support/product');

/** One for each version of the format, made from fixtures/Sample.java by a build of that time. Never replace one. */
const fixture = (version) => path.join(__dirname, 'fixtures', `version-${version}.trace`);
const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1);

const good = fs.readFileSync(fixture(FORMAT_VERSION));
const file = path.join(scratch(), 'changed.trace');

/** Opens these bytes and reads all that they hold. Gives the number of steps, or the error's message. */
function readAll(bytes) {
  fs.writeFileSync(file, bytes);
  let trace;
  try {
    trace = openTrace(file, UNWATCHED);
    for (let step = 0; step < trace.steps; step++) {
      const { site, args } = trace.event(step);
      [...args, trace.valueAt(step), ...(trace.snapshot(step) ?? [])].filter(Boolean).forEach(showValue);
      if (site.kind === 'call' || site.kind === 'result') trace.call(step);
      if (site.kind === 'catch' || site.kind === 'unwind') trace.faultOf(step);
      Array.from(trace.overlapping(step));
    }
    [...trace.tests, ...trace.sources.map((source) => source.bytes())].forEach(String);
    return trace.steps;
  } catch (error) {
    if (error.name !== 'UserError') throw error;
    expect(error.message).toMatch(/^[^\n]+$/);
    return error.message;
  } finally {
    trace?.close();
  }
}

test.each(VERSIONS)('a recording in format %i opens, with what it held', (version) => {
  const trace = open(fixture(version));
  expect(audit(trace).faults).toEqual([]);
  expect(stored(trace, 'held')).toEqual([
    '"größe"',
    '-5000000000',
    '2.5',
    "'c'",
    'Sample.Level.HIGH',
    expect.stringMatching(/^long\[2]#\d+$/),
    'null',
  ]);
  const [put] = stepsOf(trace, 'call', 'put');
  expect(trace.call(put).args.map(showValue)).toEqual(['"pear"', '3']);
  expect(trace.snapshot(put).length).toBeGreaterThan(0);
  expect(trace.threads.map(({ name }) => name)).toEqual(['main', 'worker']);
  expect(trace.uncaught.map((step) => showValue(trace.valueAt(step)))).toEqual(['ArithmeticException("/ by zero")']);
  expect([trace.run.exitStatus, trace.notes]).toEqual([1, []]);
  expect([trace.jvms[0].observes, trace.standIns.length > 0]).toEqual([version > 1, version > 1]);
  expect(String(trace.sources[0].bytes())).toContain('class Sample');
});

test.each(VERSIONS)("in format %i a chunk can begin with a thread's uncaught end", (version) => {
  const source = new ChunkFile(fixture(version));
  const chunks = [...source.chunks()].map((chunk) => ({ ...chunk, payload: source.payload(chunk) }));
  source.close();
  const last = chunks.findLast(({ kind }) => kind === CHUNK.events);
  const [events, ending] = [last.payload.subarray(0, -2), last.payload.subarray(-2)];
  expect(ending[0]).toBe(2);
  const encoded = chunks.flatMap(({ kind, jvm, payload }) =>
    (payload === last.payload ? [events, ending] : [payload]).map((each) => encodeChunk(kind, jvm, each)),
  );
  fs.writeFileSync(
    file,
    Buffer.concat([fs.readFileSync(fixture(version)).subarray(0, fileHeader().length), ...encoded]),
  );
  expect(open(file).uncaught).toEqual(open(fixture(version)).uncaught);
});

test.each([
  ['an empty file', Buffer.alloc(0), 'is not a recording'],
  ['another kind of file', Buffer.from('public class Main { /* not a recording */ }'), 'is not a recording'],
  ['a newer format', Buffer.concat([MAGIC, Buffer.from([99, 0, 0, 0])]), 'is in a newer format (99)'],
  ['a header alone', fileHeader(), 'is damaged'],
])('%s is refused in one line', (_, bytes, cause) => {
  expect(readAll(bytes)).toContain(cause);
});

test('a folder and a missing file are refused', () => {
  expect(() => openTrace(__dirname, UNWATCHED)).toThrow('is not a recording');
  expect(() => openTrace(`${file}.absent`, UNWATCHED)).toThrow('does not exist');
});

const anywhere = fc.noBias(fc.nat(good.length - 1));

test('any changed byte is noticed', () => {
  const property = fc.property(anywhere, fc.integer({ min: 1, max: 255 }), (at, flipped) => {
    const bytes = Buffer.from(good);
    bytes[at] ^= flipped;
    expect(readAll(bytes)).toMatch(/is damaged|is not a recording|newer format/);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a file cut anywhere gives a beginning of the run and says so, or a clear error', () => {
  const whole = readAll(good);
  const property = fc.property(anywhere, (length) => {
    const steps = readAll(good.subarray(0, length));
    if (typeof steps === 'number' && steps < whole)
      expect(open(file).notes).toEqual([expect.stringContaining('cut short')]);
    else if (steps !== whole) expect(steps).toMatch(/is damaged|is not a recording|ends before/);
  });
  fc.assert(property, { seed: 2, numRuns: 80 });
});

test('nonsense under true checksums gives events or a clear error', () => {
  const source = new ChunkFile(fixture(FORMAT_VERSION));
  const chunks = [...source.chunks()].map((chunk) => ({ ...chunk, payload: source.payload(chunk) }));
  source.close();
  const byte = fc.oneof(fc.nat(8), fc.nat(255));
  const edits = fc.array(fc.tuple(fc.nat(chunks.length - 1), anywhere, byte), { minLength: 1, maxLength: 2 });
  const property = fc.property(edits, (changes) => {
    const payloads = chunks.map(({ payload }) => Buffer.from(payload));
    for (const [index, at, value] of changes) payloads[index][at % payloads[index].length] = value;
    const bytes = Buffer.concat([
      fileHeader(),
      ...chunks.map(({ kind, jvm }, index) => encodeChunk(kind, jvm, payloads[index])),
    ]);
    expect(['number', 'string']).toContain(typeof readAll(bytes));
  });
  fc.assert(property, { seed: 4, numRuns: 250 });
});

test('a value shows the characters that a person cannot see', () => {
  const text = '\ufeffa\u00a0b c\u200b\u{e0041}é😀';
  expect(showValue({ kind: 'object', id: 1, type: 'java.lang.String', text })).toBe(
    String.raw`"\ufeffa\u00a0b c\u200b\udb40\udc41é😀"`,
  );
  expect(showValue({ kind: 'primitive', type: 'char', value: 0xad })).toBe(String.raw`'\u00ad'`);
});
