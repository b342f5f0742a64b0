const { analyse } = require('./support');

const MAIN = 'class Cart { int /*?total*/total; void add() { total++; } }';

const saving = (name, type) =>
  `import org.acme.Session; class ${name} { void save(Session session, ${type} it) { session.save(it); } }`;

function writersBeside(sources) {
  const files = Object.entries(sources).map(([name, text]) => [`/${name}.java`, text]);
  const { writers, notes, complete } = analyse(MAIN, undefined, Object.fromEntries(files)).writers('total');
  const names = writers.map(({ location }) => /(\w+)\.java$/.exec(location.uri)[1]);
  return { names: names.sort(), notes: notes.join(' '), complete };
}

test.each([
  ['a field', 'class Order { Cart cart; }'],
  ['an array behind its name', 'class Order { Cart first, all[]; }'],
  ['a type argument', 'class Order { Box<String, Box<String, ? extends Cart>> carts; } class Box<A, B> {}'],
  ['a component', 'record Order(Cart[] carts) {}'],
  ['a member class', 'class Order { Line line; static class Line { Cart cart; } }'],
  ['an annotated supplier', 'class Order { @Bean Cart cart() { return null; } }'],
])('a library reaches a class through %s', (_, Order) => {
  const found = writersBeside({ Order, Orders: saving('Orders', 'Order') });
  expect(found).toMatchObject({ names: ['Main', 'Orders'], complete: false });
});

test.each([
  ['a static field', 'class Order { static Cart cart; }'],
  ['a plain result', 'class Order { Cart cart() { return null; } }'],
  ['another class of its name', 'class Order { Cart cart; static class Cart {} }'],
])('a library does not reach a class through %s', (_, Order) => {
  expect(writersBeside({ Order, Orders: saving('Orders', 'Order') })).toMatchObject({
    names: ['Main'],
    complete: true,
  });
});

describe('a class with too many holders to follow', () => {
  const holders = Object.fromEntries(Array.from({ length: 210 }, (_, n) => [`H${n}`, `class H${n} { Cart cart; }`]));

  test('is never said to be safe from reflection', () => {
    const { complete, notes } = writersBeside(holders);
    expect(complete).toBe(false);
    expect(notes).toMatch(/too many places to rule reflection out/);
  });

  test('still has the calls listed that hand it or a subclass to a library', () => {
    const sources = {
      Gift: 'class Gift extends Cart {}',
      Carts: saving('Carts', 'Cart'),
      Gifts: saving('Gifts', 'Gift'),
    };
    expect(writersBeside({ ...holders, ...sources })).toMatchObject({
      names: ['Carts', 'Gifts', 'Main'],
      complete: false,
    });
  });
});
