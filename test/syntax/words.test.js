const { UNWATCHED } = require('../../dist/base/task');
const { SourceText } = require('../../dist/base/text');
const { SourceSyntax } = require('../../dist/java/syntax/sourceSyntax');

function syntaxOf(content) {
  const text = new SourceText('/A.java', content);
  return new SourceSyntax({ version: 0, files: () => [text.file], text: () => text });
}

/** `^` marks each use that must be found, and no other may be. */
test.each([
  ['assigned', '^w = 1; a.^w >>>= 2; ^w++; --a.f().^w; (a.^w) += 1; ++(^w); int ^w[] = x;'],
  ['assigned', 'int w = 1; List<T> w = x; T[] w = x; yield ^w = 1; f(x -> ^w = 1); a > ^w++;'],
  ['assigned', 'w == 1; w[0] = 1; w.x = 1; ++w.x; ww = 1; /* w = 1 */ "w = 1"; ^w /* c */ = 1; ^\\u0077 = 2;'],
  ['called', '^w(); a.<T>^w (1); A::^w; A::<T>^w; new p.^w<>(); ^w<T>::new; w.f(); f(w); new L<w>();'],
  ['supertype', 'class A extends B<w> implements C<D<E>>, p.^w {} new ^w(1) {}; new w(); L<? extends w> x;'],
  ['typeDeclared', 'class ^w {} record ^w() {} enum ^w {} @interface ^w {} w w; w.class.f();'],
  ['memberType', 'import p.w; import static p.w.x; class A { L<^w> a; p.^w[] f(w b) { w c; } static { w d; } }'],
  ['memberType', 'class A { record R(@N({1}) ^w a) { R { w b; } ^w f() {} } enum E { X(w.c) { w d; }; ^w e; } }'],
  ['memberType', 'import p.x\nclass A { Class<?> k = B.class; void f(w a) {} @N(w.class) interface I { ^w g(); } }'],
  ['any', '^w.x(^w); // w\n \'w\'; aw; w$; """\n w """'],
])('%s in %s', (use, marked) => {
  const offsets = [...marked.matchAll(/\^/g)].map(({ index }, earlier) => index - earlier);
  const hits = [...syntaxOf(marked.replaceAll('^', '')).search('w', use, UNWATCHED)];
  expect(hits).toEqual([{ file: '/A.java', offsets }]);
});

test.each(['for', 'try', 'enum', 'super'])('the keyword %s is a word', (keyword) => {
  expect([...syntaxOf(`{ ${keyword} }`).search(keyword, 'any', UNWATCHED)]).toMatchObject([{ offsets: [2] }]);
});

test('a word spelled only with escapes is found', () => {
  expect([...syntaxOf('gr\\u00f6\\u00dfe = 1;').search('größe', 'assigned', UNWATCHED)]).toHaveLength(1);
  expect([...syntaxOf('\\u0061b = 1;').search('ab', 'assigned', UNWATCHED)]).toHaveLength(1);
});

test('no file holds the empty name of an anonymous class', () => {
  const syntax = syntaxOf('class A { Object a = new Object() {}; }');
  expect(syntax.filesThatMayHold('')).toEqual([]);
  expect([...syntax.search('', 'any', UNWATCHED)]).toEqual([]);
});

test('the package is found after a header of any length', () => {
  for (const length of [0, 225, 230, 2020, 9000]) {
    expect(syntaxOf(`/* package no; ${'x'.repeat(length)} */ package ab.cd; class A {}`).packageOf('/A.java')).toBe(
      'ab.cd',
    );
  }
});
