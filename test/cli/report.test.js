const fc = require('fast-check');
const { dotOf, mermaidOf } = require('../../dist/report/graphs');
const { codeBlock, markdownReport } = require('../../dist/report/markdown');
const { sliceView } = require('../../dist/report/sliceView');
const { painter, viewText } = require('../../dist/report/terminal');
const { brief, plain } = require('../../dist/report/text');

const SEEDED = { seed: 7, numRuns: 300 };
const PIECES = [
  '"',
  '\\',
  '`',
  '```',
  '\n',
  '\r',
  '\x1b[2J',
  '\x9b',
  '\u202e',
  '<b>',
  '&lt;',
  '];',
  '-->',
  '%%{',
  '[a](b)',
  'x',
  ' ',
  '😀',
];
const hostile = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 })
  .map((pieces) => `a${pieces.join('')}z`);

const locationAt = (line) => ({
  uri: 'file:///p/A.java',
  range: { start: { line, character: 0 }, end: { line, character: 1 } },
});
const SETTING = { base: '/p', lineAt: () => '' };

/** Nodes are their texts, and edges pairs of indexes. */
const sliceOf = (texts, pairs) => ({
  mode: 'recorded',
  nodes: texts.map((text, index) => ({ id: `"${index}`, text, location: locationAt(index) })),
  edges: pairs.map(([from, to]) => ({ from: `"${from}`, to: `"${to}`, kind: 'data', evidence: 'recorded' })),
  complete: true,
  notes: [],
});
const viewOf = (slice) => sliceView(slice, {}, SETTING);

test('program text cannot steer a terminal', () => {
  expect(plain('a\x1b[31m\u202eb\tc')).toBe('a\\u001b[31m\\u202eb c');
  fc.assert(
    fc.property(hostile, (text) => {
      const lines = viewText(viewOf(sliceOf([text, text], [[0, 1]])), 'slice', painter(false)).split('\n');
      expect(lines).toHaveLength(5);
      expect(lines.join('')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
    }),
    SEEDED,
  );
});

test('a cut never splits a character', () => {
  expect(brief('ab😀cd', 4)).toBe('ab…');
});

test('a DOT label reads back as the text', () => {
  fc.assert(
    fc.property(hostile, (text) => {
      const [, label] = /^ {2}n1 \[label="((?:[^"\\\n]|\\.)*)"\];$/m.exec(dotOf(sliceOf(['q', text], [[0, 1]]), '/p'));
      const read = label.replace(/\\(.)/g, (_, sign) => (sign === 'l' ? '\n' : sign)).replaceAll('&amp;', '&');
      expect(read).toBe(`A.java:2:1\n${plain(text)}\n`);
    }),
    SEEDED,
  );
});

test('a Mermaid label reads back as the text, and holds no markup', () => {
  fc.assert(
    fc.property(hostile, (text) => {
      const [, label] = /^ {2}n1\["[^<]*<br\/>([^"<>`&%[\]\\]*)"\]$/m.exec(
        mermaidOf(sliceOf(['q', text], [[0, 1]]), '/p'),
      );
      expect(label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(plain(text));
    }),
    SEEDED,
  );
});

test('in Markdown, code stays inside its fence and prose is escaped', () => {
  fc.assert(
    fc.property(hostile, (text) => {
      const item = { label: plain(text), detail: text };
      const report = markdownReport({ title: 'T', items: [item], notes: [] }, '');
      const [code, detail] = report.text.split('\n').filter((_, line) => report.items[line] === item);
      const [, fence, inside] = /^- (`+)(.*)\1$/.exec(code);
      expect([inside.trim(), inside.includes(fence)]).toEqual([plain(text), false]);
      expect(detail.replace(/\\./g, '')).not.toMatch(/[`<>[\]&]/);
      expect(detail.replace(/\\(.)/g, '$1').trim()).toBe(plain(text));
      const [, body, closing] = codeBlock(text).split('\n');
      expect(body).not.toContain(closing);
    }),
    SEEDED,
  );
});

test('a slice is drawn with chains in one column, and each node opened once', () => {
  const pairs = [
    [0, 1],
    [0, 2],
    [1, 3],
    [3, 2],
    [2, 4],
    [4, 4],
  ];
  expect(
    viewText(viewOf(sliceOf(['q', 'a', 'b', 'c', 'd'], pairs)), 'slice', painter(false))
      .split('\n')
      .slice(3),
  ).toEqual([
    '├─ A.java:2:1  a',
    '│  ← A.java:4:1  c',
    '│  ← A.java:3:1  b  (shown elsewhere too)',
    '└─ A.java:3:1  b',
    '   ← A.java:5:1  d',
    '',
  ]);
});

test('a very deep slice is cut where it can be opened', () => {
  const texts = Array.from({ length: 20_000 }, (_, index) => `s${index}`);
  let [item] = viewOf(
    sliceOf(
      texts,
      texts.slice(1).map((_, index) => [index, index + 1]),
    ),
  ).items;
  while (item.children) [item] = item.children;
  expect(item.open).toMatchObject({ view: 'slice', position: item.location.range.start });
  expect(item.location.range.start.line).toBeLessThan(500);
});
