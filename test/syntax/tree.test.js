const { explore, parse, parseBody, show } = require('./support');

function statement(code) {
  const { tree, problems } = parseBody(code);
  expect(problems).toEqual([]);
  expect(tree.statements).toHaveLength(1);
  return tree.statements[0];
}

const expression = (code) => statement(`return ${code};`).value;

test.each([
  ['a - b - c * d', '(binary - (binary - a b) (binary * c d))'],
  ['a >>> 1 > b >> 2', '(binary > (binary >>> a 1) (binary >> b 2))'],
  ['a = b >>= c ? d : e', '(assign a (assign >> b (conditional c d e)))'],
  ['-a++ + ~b', '(binary + (unary - (increment ++ a)) (unary ~ b))'],
  ['(a) - b', '(binary - a b)'],
  ['(int) -b', '(cast [int] (unary - b))'],
  ['(A & B) () -> x', '(cast [A B] (lambda x))'],
  ['(List<? extends T>[]) (x)', '(cast [(array List<(wildcard T)>)] x)'],
  ['(a & b)', '(binary & a b)'],
  ['f(a < b, c > d)', '(call f [(binary < a b) (binary > c d)])'],
  ['f(M.<K, V>of(), new M<K, V>())', '(call f [(call M [K V] of) (new M<K,V>)])'],
  ['a.b[i].c()', '(call (element (select a b) i) c)'],
  ['p.O.this.x', '(select (this p.O) x)'],
  ['I.super.f()', '(call (super I) f)'],
  ['int[].class', '(classLiteral (array int))'],
  ['void.class', '(classLiteral void)'],
  ['a.B[][].class.getName()', '(call (classLiteral (array (array a.B))) getName)'],
  ['Map.Entry<K, V>::getKey', '(methodReference Map.Entry<K,V> getKey)'],
  ['int[]::new', '(methodReference (array int) new)'],
  ['super::<T>f', '(methodReference (super) f)'],
  ['o.new I<>(1)', '(new I<> [1] o)'],
  ['new @N int[n][]', '(newArray (array (array int)) [n])'],
  [
    'new int[][] {{1,}, {}}[0]',
    '(element (newArray (array (array int)) (arrayInitializer [(arrayInitializer [1]) (arrayInitializer)])) 0)',
  ],
  ['(var _, final int... b) -> _ -> b', '(lambda [(_) (b (array int))] (lambda [(_)] b))'],
  [
    'o instanceof P(var x, Q(_)) && y',
    '(binary && (instanceof o P (recordPattern P [(typePattern (var) x) (recordPattern Q [(anyPattern)])])) y)',
  ],
  ['o instanceof final int i', '(instanceof o int (typePattern int i))'],
  ['o instanceof Map<?, ?> ? 1 : 2', '(conditional (instanceof o Map<(wildcard),(wildcard)>) 1 2)'],
  ['record + var + yield + when', '(binary + (binary + (binary + record var) yield) when)'],
  ['gr\\u00f6\\uuu00dfe \\u002b 名前', '(binary + größe 名前)'],
  [
    'switch (o) { case A _, B _ when (x) -> 1; case null, default -> { yield (int) 2; } }',
    '(switchExpression o [([(typePattern A _) (typePattern B _)] x [(yield 1)]) ([null] isDefault [(block [(yield (cast [int] 2))])])])',
  ],
])('the expression %s', (code, expected) => {
  expect(show(expression(code))).toBe(expected);
});

test.each([
  ['0xFFFF_FFFF', 'int', '-1'],
  ['017L', 'long', '15'],
  ['0b101', 'int', '5'],
  ['1e3f', 'float', '1000'],
  ['.5', 'double', '0.5'],
  ['0x1.8p1', 'double', '3'],
  ["'\\''", 'char', "'"],
  ['"a\\tb\\101\\\\u0041\\u0041"', 'string', 'a\tbA\\u0041A'],
  ['"""\r\n    a  \r\n      "b"\\\r\n    c\\s\r\n    """', 'string', 'a\n  "b"c \n'],
])('the literal %j', (code, type, value) => {
  expect(expression(code)).toMatchObject({ type, value });
});

test.each([
  ['final int a[] = {1}, b;', '(local [final] [(a (array int) (arrayInitializer [1])) (b int)])'],
  ['Map<A, List<B>> m = x;', '(local [(m Map<A,List<B>> x)])'],
  [
    'for (i = 0, j = 1; ; i++) ;',
    '(for [(expression (assign i 0)) (expression (assign j 1))] [(increment ++ i)] (empty))',
  ],
  ['for (var _ : xs) continue l;', '(forEach (_ (var)) xs (continue l))'],
  ['if (a) if (b) return; else break;', '(if a (if b (return) (break)))'],
  ['l: do {} while (a);', '(labeled l (do (block) a))'],
  ['assert a ? b : c : m;', '(assert (conditional a b c) m)'],
  [
    'try (var r = f(); this.s;) {} catch (final A | B _) {} finally {}',
    '(try [(local [(r (var) (call f))]) (select (this) s)] (block) [([A B] _ (block))] (block))',
  ],
  [
    'switch (a) { case 1, 2: case E.X: f(); default: }',
    '(switch a [([1 2]) ([(select E X)] [(expression (call f))]) (isDefault)])',
  ],
  ['<T>this(1);', '(constructorCall [1])'],
  ['f().super(1);', '(constructorCall (call f) [1])'],
  ['yield++;', '(expression (increment ++ yield))'],
  ['synchronized (a) { throw e; }', '(synchronized a (block [(throw e)]))'],
])('the statement %s', (code, expected) => {
  expect(show(statement(code))).toBe(expected);
});

test('statements may precede a constructor call', () => {
  expect(parseBody('int n = 1; super(n);').tree.statements.map(({ kind }) => kind)).toEqual([
    'local',
    'constructorCall',
  ]);
});

test('an outline has the imports, headers and members', () => {
  const { unit, problems } = explore(`
    @Deprecated package a.b;
    import module java.base; import static a.B.*; import module.x.Y;
    @Getter(AccessLevel.NONE) @lombok.Accessors(fluent = true, prefix = {"m", "_"})
    public non-sealed class A<T extends X & Y> extends B<T> implements C, D {
      int a = x < y ? 1 : 2, b[] = new M<K, V>().f(), c;
      static {}
      <U> A(@N A<T> this, U... us) throws E {}
      int f()[] { return null; }
      sealed interface I extends J, K permits R {}
      record R(int x) implements I { R {} }
      enum E { @N ONE(1) { void f() {} }, TWO, ; E() {} }
      @interface N { int[] v() default {1, 2}; }
    }`);
  expect(problems).toEqual([]);
  expect(unit.packageName).toBe('a.b');
  expect(unit.imports.map(show)).toEqual(['(module java.base)', '(static a.B onDemand)', '(type module.x.Y)']);
  const [type] = unit.types;
  expect(type.annotations.map(show)).toEqual([
    '(Getter [(value [AccessLevel.NONE])])',
    '(lombok.Accessors [(fluent [true]) (prefix ["m" "_"])])',
  ]);
  expect(show({ ...type, body: undefined })).toBe('(type class [public non-sealed] A [(T [X Y])] B<T> [C D])');
  expect(type.body.members.map(show)).toEqual([
    '(field [(a int (initializer)) (b (array int) (initializer)) (c int)])',
    '(initializer static (block))',
    '(method constructor [(U)] A [(us (array U) varargs)] [E] (block))',
    '(method method f (array int) (block))',
    '(type interface [sealed] I [J K] ())',
    '(type record R [I] [(x int)] ([(method compactConstructor R (block))]))',
    '(type enum E ([(enumConstant ONE (arguments) ([(method method f void (block))])) (enumConstant TWO) (method constructor E (block))]))',
    '(type annotation N ([(method method v (array int))]))',
  ]);
});

test('a compact source file is one class, named after the file', () => {
  const { types } = parse('int n;\nrecord P() {}\nvoid main() {}', '/x/Tool.java').unit;
  expect(types).toMatchObject([{ implicit: true, name: { text: 'Tool' } }]);
  expect(types[0].body.members.map(({ kind }) => kind)).toEqual(['field', 'type', 'method']);
});

test('a module declaration has no class and no problem', () => {
  expect(parse('@A open module a.b { requires c; }').unit).toMatchObject({ types: [], problems: [] });
});

test('ranges are those of the text as typed, with escapes, emoji and CR line ends', () => {
  const content = 'class A {\r  // 😀 \\u000d int \\u0061b = (x).y["😀"] + 𝑧;\r}';
  const texts = (kind) =>
    explore(content)
      .nodes.filter((node) => node.kind === kind)
      .map(({ start, end }) => content.slice(start, end));
  expect(texts('field')).toEqual(['int \\u0061b = (x).y["😀"] + 𝑧;']);
  expect(texts('element')).toEqual(['(x).y["😀"]']);
  expect(texts('name').sort()).toEqual(['x', '𝑧']);
});

const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 'x');

test.each([
  ['casts', (inner) => `((T) ${inner}).g()`],
  ['casts and lambdas', (inner) => `((T) (a -> (U) ${inner})).g()`],
])('%s nested 40 deep parse, where java-parser alone takes exponential time', (_, wrap) => {
  expect(expression(nested(40, wrap)).kind).toBe('call');
});

test.each([
  ['nesting', nested(5000, (inner) => `(${inner})`), /nested more than 200/],
  ['length', 'a + '.repeat(5000) + 'a', /more than 4000 tokens/],
  ['time', 'a < '.repeat(1500) + 'a', /takes more than|too deeply/],
])('past the limit on %s the code is skipped with its reason, and parsing goes on', (_, code, reason) => {
  expect(parseBody(`return ${code};`).problems).toMatchObject([{ reason: expect.stringMatching(reason) }]);
  expect(expression('a.b.c.d.e.f.g()').kind).toBe('call');
});
