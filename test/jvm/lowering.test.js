// Lowered bytecode, run by a small interpreter, must compute what the JVM does.
const { usedBy, successors } = require('../../dist/flow/cfg');
const { ClassPath } = require('../../dist/jvm/classPath');
const { findJdk } = require('../../dist/jvm/jdk');
const { compile, jdks, tool } = require('./support');

const METHODS = {
  increments: 'return n++ + n++ * (n += 300) - --n;',
  swaps: 'int m = 5; n = m + (m = n) * 2; return n - m;',
  elements: 'int[] a = {1, 2, 3}; int i = 0; a[i++] = a[i] += n; a[2]++; return a[0] * 100 + a[i]-- + a[2];',
  longs: 'long[] a = {n}; long b = a[0]++ + (a[0] += 2), c = b = b * 3; return (int) (b + c + a[0]);',
  fields: 'Code c = new Code(); c.wide = c.narrow = n; return (int) (c.wide++ + c.narrow++ + c.wide) + c.narrow;',
  conditions: 'return n + (n > 1 && n != 7 ? (n < 5 ? 10 : 20) : n == 0 || n < -1 ? 30 : 40);',
  loops:
    'int sum = 0; outer: for (int i = 0; i < n; i++) for (int j = 0; ; j++) { if (j > i) continue outer; sum += j; } return sum;',
  dense: 'switch (n) { case 0: n += 5; case 1: return n; case 2: break; default: n = -n; } return n * 2;',
  sparse: 'switch (n) { case -3: return 1; case 7: return 2; case 9000: return 3; } return 4;',
  handlers:
    'int r = 1; try { r = 2; if (n > 1) throw new Oops(); r = 3; } catch (Oops e) { r *= 10; } finally { r++; } return r;',
};
const INPUTS = [-3, 0, 1, 2, 7];

const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  negate: (a) => -a,
  convert: (a) => a,
};

/** Takes every number for a double and every call for an empty constructor, which is all that `METHODS` need. */
function interpret({ parameters, instructions }, input) {
  const r = { [parameters[0]]: input };
  const actions = {
    const: ({ to, value }) => void (r[to] = Number(value)),
    copy: ({ to, from }) => void (r[to] = r[from]),
    compute: ({ to, operator, operands }) => void (r[to] = OPERATORS[operator](...operands.map((each) => r[each]))),
    new: ({ to }) => void (r[to] = {}),
    newArray: ({ to }) => void (r[to] = []),
    getField: ({ to, object, field }) => void (r[to] = r[object][field.name]),
    putField: ({ from, object, field }) => void (r[object][field.name] = r[from]),
    getElement: ({ to, array, index }) => void (r[to] = r[array][r[index]]),
    putElement: ({ from, array, index }) => void (r[array][r[index]] = r[from]),
    call: () => undefined,
    caught: () => undefined,
    jump: ({ target }) => target,
    branch: ({ condition, ifTrue, ifFalse }) => (r[condition] ? ifTrue : ifFalse),
    switch: ({ from, cases, otherwise }) => cases.find(({ value }) => value === r[from])?.target ?? otherwise,
    throw: ({ handlers }) => handlers[0],
  };
  let label = 0;
  while (instructions[label].op !== 'return') label = actions[instructions[label].op](instructions[label]) ?? label + 1;
  return r[instructions[label].from] + 0;
}

let methods, printed;
beforeAll(() => {
  const names = Object.keys(METHODS);
  const folder = compile({
    'Code.java': `public class Code {
    static class Oops extends RuntimeException {}
    int narrow;
    long wide;
    ${names.map((name) => `static int ${name}(int n) { ${METHODS[name]} }`).join('\n')}
    static java.util.function.Supplier<String> later(String s, int n) { return () -> s + "=" + n; }
    static boolean exchange(java.lang.invoke.VarHandle handle, Code code) { return handle.compareAndSet(code, 1L, 2L); }
    public static void main(String[] args) {
        ${names.map((name) => INPUTS.map((n) => `System.out.println("${name} " + ${name}(${n}));`).join(' ')).join('\n')}
    }
}`,
  });
  printed = tool('java', ['-cp', '.', 'Code'], folder).split(/\r?\n/);
  methods = new ClassPath(findJdk(jdks[0].home), [folder]).classNamed('Code').methods;
});

const bodyOf = (name) => methods.find((method) => method.name.startsWith(name)).body();
const operations = (name, op) => bodyOf(name).instructions.filter((instruction) => instruction.op === op);

test.each(Object.keys(METHODS))('%s', (name) => {
  const computed = INPUTS.map((input) => `${name} ${interpret(bodyOf(name), input)}`);
  expect(computed).toEqual(printed.filter((line) => line.startsWith(name)));
});

test('a lambda is a closure, and joined strings are a computation', () => {
  expect(operations('later', 'closure')).toMatchObject([
    { type: 'java.util.function.Supplier', target: { name: 'lambda$later$0' }, captured: bodyOf('later').parameters },
  ]);
  expect(operations('lambda$later', 'compute')).toMatchObject([{ operator: 'concat' }]);
});

test("a VarHandle's call keeps the types of its site", () => {
  expect(operations('exchange', 'call')[0].method.parameters).toEqual(['Code', 'long', 'long']);
});

test.each(jdks)("Java $feature's collections lower to well-formed code", ({ home }) => {
  const classPath = new ClassPath(findJdk(home), []);
  const names = ['TreeMap', 'Formatter', 'regex.Pattern', 'stream.Collectors', 'concurrent.ConcurrentHashMap'];
  const faulty = names
    .flatMap((name) => classPath.classNamed(`java.util.${name}`).methods)
    .filter((method) => {
      const { problem, instructions = [], registers } = method.body() ?? {};
      const isSound = (each, label) =>
        successors(each, label).every((next) => instructions[next]) && usedBy(each).every((used) => registers[used]);
      return problem || !instructions.every(isSound);
    });
  expect(faulty.map(({ owner, name }) => `${owner}.${name}`)).toEqual([]);
});
