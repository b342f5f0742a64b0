const { spawnSync } = require('node:child_process');
const { showValue } = require('../../dist/trace/values');
const { javac } = require('../support/javac');
const { installedJdks, twoJdks } = require('../support/jdks');
const { run, scratch } = require('../support/product');
const { audit } = require('./audit');
const { open, program, sitesOf, stepsOf, stored, tool } = require('./support');

const withoutOurs = (stderr) => stderr.replace(/^java-trace: .*\n/gm, '');

describe.each(twoJdks())('on Java $feature', ({ home }) => {
  let plain, recorded, trace;
  beforeAll(async () => {
    const root = scratch(program('Constructs.java'));
    await javac(root, ['Constructs.java'], { home });
    const command = [tool('java', home), '-Xss400k', '-cp', 'out', 'Constructs'];
    plain = spawnSync(command[0], command.slice(1), { cwd: root, input: 'typed\n', encoding: 'utf8' });
    recorded = await run(['record', '-o', 'run.trace', '--', ...command], { cwd: root, input: 'typed\n' });
    trace = open(root, 'run.trace');
  });

  test('the program prints, reads and exits as it does unrecorded', () => {
    expect(plain.stdout).toMatch(/collected true[^]*read typed/);
    expect(recorded.stdout).toBe(plain.stdout);
    expect(withoutOurs(recorded.stderr)).toBe(plain.stderr);
    expect(recorded.status).toBe(1);
  });

  test('every value agrees with the event that produced it', () => {
    const { faults, compared } = audit(trace);
    expect(faults).toEqual([]);
    expect(compared).toBeGreaterThan(300);
    expect([...trace.gaps, ...trace.notes]).toEqual([]);
  });

  test('values keep their types, and a shutdown hook is recorded', () => {
    expect(stored(trace, 'wide')).toEqual(['1099511627776', '-9223370937343148033', '77']);
    expect(stored(trace, 'share')).toEqual(['-0.1']);
    expect(stored(trace, 'ratio')).toEqual(['1.0E300']);
    expect(stored(trace, 'letter')).toEqual(["'\uff80'"]);
    expect(stored(trace, 'flag')).toEqual(['true', 'true', 'false']);
  });

  test('a field is known by the class that declares it', () => {
    const owners = (name) =>
      new Set(sitesOf(trace).flatMap(({ member }) => (member?.name === name ? [member.owner] : [])));
    expect(owners('inherited')).toEqual(new Set(['Constructs$Base']));
  });

  test('an object has one identity before, during and after a library superclass constructor', () => {
    const [outer] = stepsOf(trace, 'writeField', 'this$0');
    const later = [...stepsOf(trace, 'writeField', 'added'), ...stepsOf(trace, 'readField', 'added')];
    expect(later).toHaveLength(5);
    for (const step of later) expect(trace.event(step).target.id).toBe(trace.event(outer).target.id);
  });

  test('whether a call is a library call depends on its target', () => {
    const callees = (name) => stepsOf(trace, 'call', name).map((step) => trace.call(step).callee !== undefined);
    // A bridge calls the override, which calls HashSet's.
    expect(callees('add')).toEqual([true, false, true, false]);
    expect(callees('weight')).toEqual([true]);
    expect(callees('sides')).toEqual([true]);
    expect(new Set(callees('run'))).toEqual(new Set([true]));
  });

  test('the exception that ends the run, and the operand behind each fault, are known', () => {
    expect(trace.uncaught.map((step) => showValue(trace.valueAt(step)))).toEqual(['IllegalStateException("the end")']);
    const unwinds = sitesOf(trace).filter(
      ({ kind, method }) => kind === 'unwind' && method.name.startsWith('lambda$nulls'),
    );
    const faults = [...trace.find({ sites: unwinds.map(({ id }) => id) })].map((step) => trace.faultOf(step));
    expect(faults.map(({ site }) => site.kind).join(' ')).toBe(
      'readField writeElement length readElement readField call convert lock throw call',
    );
    for (const { producers } of faults) expect(trace.valueAt(producers[0])).toEqual({ kind: 'null' });
  });
});

const newest = installedJdks().find(({ feature }) => feature >= 25);

(newest ? test : test.skip)('on Java 25, virtual threads, patterns and code before super() are recorded', async () => {
  const root = scratch(program('Newer.java'));
  const { stdout } = await run(['record', '-o', 'run.trace', 'Newer.java'], {
    cwd: root,
    env: { JAVA_HOME: newest.home },
  });
  expect(stdout).toBe('14.0 Box[width=7, inner=Circle[radius=2.0]]\n3\n200\n');
  const newer = open(root, 'run.trace');
  expect(audit(newer).faults).toEqual([]);
  expect(newer.threads).toHaveLength(201);
  const [[write], [read]] = ['writeField', 'readField'].map((kind) => stepsOf(newer, kind, 'label'));
  expect(newer.event(read).target.id).toBe(newer.event(write).target.id);
});

test('in a program of many classes, HotSpot accepts the directive that keeps it off the rewriter', async () => {
  const names = Array.from({ length: 30 }, (_, index) => `Part${index}`);
  const root = scratch({
    'Many.java': `import java.lang.management.ManagementFactory;
      import javax.management.ObjectName;
      public class Many {
        ${names.map((name) => `static class ${name} {}`).join(' ')}
        public static void main(String[] args) throws Exception {
          ${names.map((name) => `new ${name}();`).join(' ')}
          ObjectName commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
          String directives = "";
          for (int tries = 0; tries < 300 && !directives.contains("javatrace"); tries++) {
            Thread.sleep(100);
            directives = (String) ManagementFactory.getPlatformMBeanServer().invoke(commands, "compilerDirectivesPrint", null, null);
          }
          System.out.println(directives);
        }
      }`,
  });
  const { stdout } = await run(['record', 'Many.java'], { cwd: root });
  expect(stdout).toMatch(/matching: .*javatrace\/agent\/rewrite\/[^]*Exclude:true/);
});
