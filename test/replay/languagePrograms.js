// Random programs over locals, fields, statics, aliases, arrays, calls, branches, loops, exceptions and lambdas.
const { Writer } = require('./writer');

const HELPERS = 3;
const MAX_NESTING = 2;

/** A scope names its `ints`, `nodes` and `arrays`; those in `fixed` cannot be assigned. */
const inner = (scope, more = {}) => ({
  ...scope,
  ints: [...scope.ints],
  nodes: [...scope.nodes],
  tasks: [...scope.tasks],
  nesting: scope.nesting + 1,
  ...more,
});

function statements(w, scope, count) {
  const node = () => w.pick(scope.nodes) + w.pick(['', '', '', '.next']);
  const array = () => w.pick([...scope.arrays, `${node()}.cells`]);
  const index = () => w.pick(['0', '1', '2', 'Log.pick(3)', ...scope.indexes]);
  const field = () => w.pick(['a', 'b']);
  const created = () => `new ${w.pick(['Node', 'Node', 'Other'])}(@)`;
  const nested = (more) => () => statements(w, inner(scope, more), 1 + w.below(3));
  const assignable = (names) => names.filter((name) => !scope.fixed.includes(name));
  const assign = (names, value) => assignable(names).length > 0 && w.line(`${w.pick(assignable(names))} = ${value};`);
  const seeField = (read) => {
    const object = node();
    w.see(`${object}.^${read}`, `${object}.born`);
  };
  const declare = (type, names, value) => {
    const name = w.fresh(type[0].toLowerCase());
    w.line(`${type} ${name} = ${value};`);
    names.push(name);
    return name;
  };
  const captured = () => {
    const [ints, nodes] = [[], []];
    declare('int', ints, '$');
    declare('Node', nodes, node());
    return { ints, nodes, arrays: ['shared'], indexes: [], tasks: [], fixed: [...ints, ...nodes] };
  };

  const simple = [
    () => declare('int', scope.ints, '$'),
    () => declare('Node', scope.nodes, w.pick([node, created])()),
    () => assign(scope.ints, '$'),
    () => assign(scope.nodes, w.pick([node, created, () => `Log.flip() ? ${node()} : ${node()}`])()),
    () => assign(scope.arrays, array()),
    () => w.line(`${node()}.next = ${node()};`),
    () => w.line(`${node()}.${field()} = $;`),
    () => w.line(`${node()}.${field()} = $; ${node()}.${field()} = $;`),
    () => w.block(node(), () => w.line(`.${field()} = $;`), ''),
    () => w.line(`${node()}.set();`),
    () => w.line(`${array()}[${index()}] = $;`),
    () => w.line(`${w.pick(['first', 'second'])} = $;`),
    () => scope.tasks.length > 0 && w.line(`${w.pick(scope.tasks)}.run();`),
    () => scope.helpers > 0 && w.line(`helper${w.below(scope.helpers)}(${node()}, ${array()}, $);`),
    () => w.see(`^${w.pick(scope.ints)}`),
    () => w.see(`^${w.pick(['first', 'second'])}`),
    () => w.see(`${array()}^[${index()}]`),
    () => seeField(field()),
    () => seeField(field()),
    () => seeField('get()'),
    () => w.line('if (!Log.flip() && !Log.flip()) throw new IllegalStateException();'),
  ];
  const compound = [
    () => w.block('if (Log.flip()) {', nested()),
    () => {
      w.block('if (Log.flip()) {', nested(), '');
      w.block('} else {', nested());
    },
    () => {
      const i = w.fresh('k');
      w.block(`for (int ${i} = 0; ${i} < 3; ${i}++) {`, nested({ indexes: [...scope.indexes, i] }));
    },
    () => w.block('while (Log.pick(2) == 0) {', nested()),
    () =>
      w.block('switch (Log.pick(3)) {', () => {
        w.block('case 0: {', nested(), w.pick(['}', '} break;']));
        w.block('case 1: {', nested());
      }),
    () => {
      w.block('try {', nested(), '');
      w.block(`} catch (IllegalStateException ${w.fresh('e')}) {`, nested());
    },
    () => {
      w.block('try {', nested(), '');
      w.block('} finally {', nested());
    },
    () => {
      const [own, name] = [captured(), w.fresh('task')];
      w.block(`Runnable ${name} = () -> {`, nested(own), '};');
      scope.tasks.push(name);
      if (w.below(2)) w.line(`${name}.run();`);
    },
    () => {
      const own = captured();
      w.block('new Runnable() { public void run() {', nested(own), '} }.run();');
    },
    () => {
      const [own, name, parameter] = [captured(), w.fresh('use'), w.fresh('p')];
      w.block(`IntConsumer ${name} = ${parameter} -> {`, nested({ ...own, ints: [...own.ints, parameter] }), '};');
      w.line(`${name}.accept($);`);
    },
  ];
  const choices = scope.nesting < MAX_NESTING ? [...simple, ...compound] : simple;
  for (let left = count; left > 0; left--) w.pick(choices)();
  return simple.slice(-7, -1);
}

function nodeClasses(w) {
  w.block('static class Node {', () => {
    w.line('final int born;');
    w.line('int a;');
    w.line('int b = $;');
    w.line('int[] cells = {$, $, $};');
    w.line('Node next = this;');
    w.line('Node(int born) { this.born = born; }');
    w.line('void set() { a = $; }');
    w.line('int get() { return a; }');
  });
  w.block('static class Other extends Node {', () => {
    w.line('Other(int born) { super(born); }');
    w.line('void set() { b = $; }');
    w.line('int get() { int copy = b; return copy; }');
  });
}

function languageProgram(name, seed) {
  const w = new Writer(seed);
  const scope = (helpers, more) => ({ indexes: [], tasks: [], fixed: [], nesting: 0, helpers, ...more });
  w.line('import java.util.function.IntConsumer;');
  w.block(`public class ${name} {`, () => {
    w.line('static int first = $;');
    w.line('static int second = $;');
    w.line('static int[] shared = {$, $, $};');
    nodeClasses(w);
    for (let index = 0; index < HELPERS; index++) {
      const own = scope(index, { ints: ['passed'], nodes: ['node'], arrays: ['array'] });
      w.block(`static void helper${index}(Node node, int[] array, int passed) {`, () => statements(w, own, 4));
    }
    w.block('public static void main(String[] args) {', () => {
      const own = scope(HELPERS, { ints: ['value'], nodes: ['one', 'two'], arrays: ['array'] });
      w.line(`Log.start(${seed});`);
      w.line('int value = $;');
      w.line('Node one = new Node(@);');
      w.line('Node two = new Other(@);');
      w.line('int[] array = {$, $, $};');
      statements(w, own, 16).forEach((read) => read());
    });
  });
  return w;
}

module.exports = { languageProgram };
