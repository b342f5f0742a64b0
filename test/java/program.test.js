const { UNWATCHED } = require('../../dist/base/task');
const { instructionsOf, methodsOf, programOf, referencesOf } = require('./support');

const SHOP = {
  '/src/shop/Till.java': 'package shop; class Till { void sell(Cart cart) { cart.add(1); } }',
  '/src/shop/Cart.java': 'package shop; public class Cart { int size; public void add(long item) { size++; } }',
  '/src/shop/Unused.java': 'package shop; class Unused { int other; }',
  '/src/depot/Shelf.java': 'package depot; public class Shelf { int size; void fill() { size = 9; } }',
};
const TILL = '/src/shop/Till.java';
const CART = '/src/shop/Cart.java';
const namesOf = (members) => [...members].map(({ owner, name }) => (owner ? `${owner}.${name}` : name));

describe('laziness', () => {
  test('lowering a method outlines only the classes that it uses', () => {
    const { program, outlined } = programOf(SHOP);
    expect(referencesOf(program, TILL)).toEqual(['shop.Cart.add(long)']);
    expect([...outlined].sort()).toEqual([CART, TILL]);
  });

  test('a search stays where the member can be seen', () => {
    const { program, outlined } = programOf(SHOP);
    const [size] = program.classNamed('shop.Cart').fields;
    expect(namesOf(program.methodsAssigning(size, UNWATCHED))).toContain('shop.Cart.add');
    expect([...outlined]).toEqual([CART]);
  });
});

describe('edits', () => {
  const sellIn = (program) => methodsOf(program, TILL)[0].body();

  test('one inside a body keeps the code of other files', () => {
    const { program, edit } = programOf(SHOP);
    const [before, version] = [sellIn(program), program.version];
    edit(CART, SHOP[CART].replace('size++', 'size += 2'));
    expect(program.version).not.toBe(version);
    expect(sellIn(program)).toBe(before);
  });

  test('a new method keeps the code of the files that do not name it', () => {
    const { program, edit } = programOf(SHOP);
    const before = sellIn(program);
    edit(CART, SHOP[CART].replace('int size;', 'int size; void empty() {}'));
    expect(sellIn(program)).toBe(before);
  });

  test.each([
    ['a loop', 'class A { %s }', 'java.util.Iterator<String> iterator() {}', 'for (var each : a) each.length();'],
    ['a lambda', 'interface A { %s }', 'void take(String text);', 'a = text -> text.length();'],
    ['an inherited call', 'class A extends B { %s }', 'String get() {}', 'a.get().length();'],
  ])('a new method changes what %s in another file means', (_, type, method, use) => {
    const files = { '/B.java': 'class B {}', '/Use.java': `class Use { void use(A a) { ${use} } }` };
    const { program, edit } = programOf({ ...files, '/A.java': type.replace('%s', '') });
    referencesOf(program, '/Use.java');
    edit('/A.java', type.replace('%s', method));
    const fresh = programOf({ ...files, '/A.java': type.replace('%s', method) }).program;
    expect(referencesOf(program, '/Use.java')).toEqual(referencesOf(fresh, '/Use.java'));
  });

  test('a new overload changes what other files call', () => {
    const { program, edit } = programOf(SHOP);
    sellIn(program);
    edit(CART, SHOP[CART].replace('int size;', 'int size; void add(int item) {}'));
    expect(referencesOf(program, TILL)).toEqual(['shop.Cart.add(int)']);
  });

  test('a class is missed when its file goes, and found when a neighbour gains it', () => {
    const { program, edit } = programOf(SHOP);
    sellIn(program);
    edit(CART);
    expect(referencesOf(program, TILL)).toEqual(['?.add(?)']);
    edit('/src/shop/Unused.java', 'package shop; class Unused { class Cart { void add(Object item) {} } }');
    expect(referencesOf(program, TILL)).toEqual(['?.add(?)']);
    edit('/src/shop/Unused.java', 'package shop; class Unused {} class Cart { void add(Object item) {} }');
    expect(referencesOf(program, TILL)).toEqual(['shop.Cart.add(java.lang.Object)']);
  });
});

describe('classes of one name', () => {
  const TWINS = {
    '/a/Main.java': 'import java.util.*; class Main { void run(List<String> all) { new Item().set(1); all.clear(); } }',
    '/a/Item.java': 'class Item { void set(int value) {} }',
    '/b/Other.java': 'class Other { void run() { new Item().set(1); } } class Item { void set(long value) {} }',
    '/b/List.java': 'class List { void clear() {} }',
  };

  test('the nearest to the question counts, and its callers are those nearest to it', () => {
    const { program } = programOf(TWINS);
    program.focusOn('/b/Other.java');
    expect(referencesOf(program, '/b/Other.java')).toContain('Item.set(long)');
    program.focusOn('/a/Main.java');
    expect(referencesOf(program, '/a/Main.java')).toEqual(['Item.<init>()', 'Item.set(int)', 'java.util.List.clear()']);
    const [set] = program.classNamed('Item').methods;
    expect(namesOf(program.methodsCalling(set, UNWATCHED))).not.toContain('Other.run');
  });
});

describe('searches', () => {
  const file = '/Main.java';
  const { program } = programOf({
    [file]: `
      class Base implements AutoCloseable { Base() {} public void close() {} }
      class Quiet extends Base {}
      record Pair(int left) {}
      enum Mode { ON { }, OFF }
      class Main {
        void resource() { try (Base base = null) {} }
        void pattern(Object thing) { if (thing instanceof Pair(int value)) {} }
        void local() { Runnable later = () -> { class Local extends Base {} new Base() {}; }; }
      }`,
  });
  const callersOf = (type, name) => {
    const method = program.classNamed(type).methods.find((each) => each.name === name);
    return namesOf(program.methodsCalling(method, UNWATCHED));
  };

  test('calls that the language makes are found', () => {
    expect(callersOf('Base', 'close')).toContain('Main.resource');
    expect(callersOf('Pair', 'left')).toContain('Main.pattern');
    expect(callersOf('Base', '<init>')).toEqual(expect.arrayContaining(['Quiet.<init>', 'Main$1.<init>']));
    expect(callersOf('Mode', '<init>')).toEqual(expect.arrayContaining(['Mode.<clinit>', 'Mode$1.<init>']));
  });

  test('subtypes include local classes, anonymous ones and the bodies of constants', () => {
    expect(namesOf(program.directSubtypes('Base', UNWATCHED))).toEqual(['Quiet', 'Main$1Local', 'Main$1']);
    expect(namesOf(program.directSubtypes('Mode', UNWATCHED))).toEqual(['Mode$1']);
  });
});

describe('missing classes', () => {
  const file = '/Main.java';

  test('what is known of a reference is kept', () => {
    const { program } = programOf({
      [file]: `
        import gone.Client; import gone.Parent; import static gone.Checks.verify;
        class Main extends Parent {
          void run(Client client) { client.send(limit).status = 1; verify(() -> client.stop()); inherited(); }
        }`,
    });
    expect(referencesOf(program, file)).toEqual([
      'Main.limit',
      'gone.Client.send(?)',
      '?.status',
      'gone.Checks.verify(?)',
      'Main.inherited()',
      'gone.Client.stop()',
    ]);
  });

  test("an unknown argument does not choose among the application's overloads", () => {
    const { program } = programOf({
      [file]:
        'class Main { void take(int a, int b) {} void take(int a, String b) {} void run() { take(1, Gone.get()); } }',
    });
    expect(referencesOf(program, file)).toEqual(['?.get()', 'Main.take(int,?)']);
  });

  test('without a JDK the application still resolves', () => {
    const { program } = programOf(
      {
        [file]: 'class Main { void take(String a) {} void take(Main a) {} void run() { take("a" + 1); take(this); } }',
      },
      { classNamed: () => undefined },
    );
    expect(referencesOf(program, file)).toEqual(['Main.take(java.lang.String)', 'Main.take(Main)']);
  });
});

test('a search reports a declaration that could not be read, if it has the name', () => {
  const { program } = programOf({
    '/Main.java': 'class Main { int n, m;\n void set(int a,) { n = 1; }\n void other() { m = 1; } }',
  });
  const problems = (field) =>
    [...program.methodsAssigning(field, UNWATCHED)].flatMap((method) => method.body().problem ?? []);
  expect(program.classNamed('Main').fields.map(problems)).toEqual([
    [expect.stringMatching(/^Line 2 of Main.java was skipped/)],
    [],
  ]);
});

describe('limits', () => {
  const bodyOf = (code) =>
    methodsOf(
      programOf({ '/Main.java': `class Main { void run(int n) { ${code} } }` }).program,
      '/Main.java',
    )[0].body();

  test('finally blocks that multiply cost only their member', () => {
    const code = 'try { n++; } finally { '.repeat(30) + '}'.repeat(30);
    expect(bodyOf(code).problem).toMatch(/line 1 of Main.java was skipped: it comes to more than \d+ instructions/);
  });

  test('long chains and deeply nested generic lambdas are lowered', () => {
    expect(bodyOf(`n = ${'n + '.repeat(1500)}1;`).instructions.length).toBeGreaterThan(3000);
    expect(bodyOf(`${'if (n == 1) n++; else '.repeat(1500)}n--;`).instructions.length).toBeGreaterThan(3000);
    const nested = Array.from({ length: 30 }, (_, depth) => `java.util.Optional.of(n).map(x${depth} -> `).join('');
    expect(bodyOf(`${nested}1${')'.repeat(30)};`).instructions.some(({ op }) => op === 'closure')).toBe(true);
  });

  test('declarations that depend on themselves end', () => {
    const { program } = programOf({
      '/Main.java': `
        import static Main.B.*;
        class Main<T extends U, U extends T> extends Main.B { static final int X = Y, Y = X;
          static class B extends Main.B.C { void run(T t) { t.go(); switch (1) { case X: } } } }`,
    });
    expect(program.classNamed('Main').fields.map(({ constant }) => constant)).toEqual([undefined, undefined]);
    expect(instructionsOf(program, '/Main.java').some(({ method }) => method?.name === 'go')).toBe(true);
  });
});

test("a file's own nested class hides another's of that name from the search for constructor calls", () => {
  const { program } = programOf({
    '/A.java': 'class A { static class Node {} }',
    '/B.java': 'class B { static class Node {} Object own() { return new Node(); } }',
    '/C.java': 'class C { static class Node {} Object other() { return new A.Node(); } }',
  });
  const callers = namesOf(program.methodsCalling(program.classNamed('A$Node').methods[0], UNWATCHED));
  expect([callers.includes('B.own'), callers.includes('C.other')]).toEqual([false, true]);
});
