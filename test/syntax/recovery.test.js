const fc = require('fast-check');
const { damagedPrograms, explore } = require('./support');

const around = (inMethod, amongMembers = '') => `package p;

class Cart {
    private int before = 1;
    ${amongMembers}
    void edited(int n) {
        first = 1;
        if (n > 0) {
            inner = 2;
            ${inMethod}
            second = 3;
        }
        last = 4;
    }

    /** Documented. */
    String after() {
        elsewhere = """
            text
            """;
    }

    int end;
}
`;

function survivors(content) {
  const { unit, nodes, problems } = explore(content);
  const members = unit.types[0].body.members.map((member) => (member.name ?? member.declarators[0].name).text);
  const assigned = nodes.filter(({ kind }) => kind === 'assign').map(({ target }) => target.name.text);
  return { members, assigned, problems };
}

const MEMBERS = ['before', 'edited', 'after', 'end'];
const ASSIGNED = ['first', 'inner', 'second', 'last', 'elsewhere'];

test.each([
  'int x = ;',
  'call(a, ',
  'call(a));',
  'items[0 = 1;',
  'log("unclosed);',
  "char c = ';",
  '/* unclosed',
  'String s = """',
  'if (a) {',
  'if (a {',
  'while (',
  'for (int i = 0; i <',
  'run(() -> {',
  'new Thing() {',
  'switch (n) { case',
  '}',
  'else',
  '# ?',
  '👨‍🎨 ✅',
  'call()',
])('typing `%s` in a method costs no other statement', (typed) => {
  const { members, assigned, problems } = survivors(around(typed));
  expect(members).toEqual(MEMBERS);
  expect(assigned).toEqual(expect.arrayContaining(ASSIGNED));
  expect(problems.length).toBeGreaterThan(0);
});

test.each([
  'private',
  'private Map<String,',
  'int half =',
  'int half = f(',
  'String half = "unclosed',
  'public void half(',
  'public void half(int a, ) {}',
  'public void half() {',
  'class Half {',
  '@Half(',

  '}',
])('typing `%s` among members costs no other member', (typed) => {
  const { members, assigned } = survivors(around('', typed));
  expect(members.filter((name) => !/^half$/i.test(name))).toEqual(MEMBERS);
  expect(assigned.sort()).toEqual(ASSIGNED.toSorted());
});

test.each([
  ["a method's closing brace", (text) => text.replace('last = 4;\n    }', 'last = 4;')],
  ["an if's closing brace", (text) => text.replace('        }\n', '')],
  ["an if's opening brace", (text) => text.replace('0) {', '0)')],
  ["the class's closing brace", (text) => text.replace(/\}\n$/, '')],
  ['the name after `extends`', (text) => text.replace('Cart {', 'Cart extends {')],
  [
    'all indentation and a brace',
    (text) => text.replace('        }\n', '').replace(/^ +/gm, '').replace('String a', 'public String a'),
  ],
])('without %s everything else is there', (_, damage) => {
  const { members, assigned, problems } = survivors(damage(around('')));
  expect(members).toEqual(MEMBERS);
  expect(assigned.sort()).toEqual(ASSIGNED.toSorted());
  expect(problems.length).toBeGreaterThan(0);
});

test('a damaged program always gives a tree whose ranges lie in the text', () => {
  const property = fc.property(damagedPrograms, (content) => {
    const { nodes, problems } = explore(content);
    const ranges = [...nodes, ...problems].filter((node) => 'start' in node);
    expect(ranges.filter(({ start, end }) => !(0 <= start && start <= end && end <= content.length))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 1000) });
});
