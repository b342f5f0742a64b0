const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const fc = require('fast-check');
const { SourceText } = require('../../dist/base/text');
const { ParsedFile } = require('../../dist/java/syntax/file');

const parse = (content, name = 'A.java') => new ParsedFile(new SourceText(name, content));

/** Every node of a file, with every body parsed, and every problem. */
function explore(content) {
  const file = parse(content);
  const nodes = [];
  const problems = [...file.unit.problems];
  const pending = [file.unit];
  while (pending.length > 0) {
    const node = pending.pop();
    nodes.push(node);
    if (node.deferred) {
      const parsed = file[node.deferred](node);
      problems.push(...parsed.problems);
      pending.push(parsed.tree);
    } else pending.push(...Object.values(node).filter((part) => part && typeof part === 'object'));
  }
  return { unit: file.unit, nodes, problems };
}

const HIDDEN = new Set(['kind', 'start', 'end', 'bracket', 'arrow', 'keyword', 'reason', 'annotations']);

/** A node as `(kind part …)`, with names and literals bare. */
function show(node) {
  if (Array.isArray(node)) return `[${node.map(show).join(' ')}]`;
  if (typeof node !== 'object') return String(node);
  if ('text' in node) return node.text;
  if (node.kind === 'name' || node.kind === 'primitive') return show(node.name);
  if (node.kind === 'literal') return node.value;
  if (node.kind === 'named') {
    const part = ({ name, typeArguments }) => name.text + (typeArguments ? `<${typeArguments.map(show)}>` : '');
    return node.parts.map(part).join('.');
  }
  const parts = Object.entries(node)
    .filter(([key, value]) => !HIDDEN.has(key) && value !== undefined && value !== false && value.length !== 0)
    .map(([key, value]) => (value === true ? key : show(value)));
  return `(${[node.kind, ...parts].filter(Boolean).join(' ')})`;
}

function parseBody(code) {
  const file = parse(`class A {\n  void f() {\n${code}\n  }\n}`);
  return file.block(file.unit.types[0].body.members[0].body);
}

const folder = join(__dirname, '../cases');
const programs = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.java'))
  .sort()
  .map((name) => readFileSync(join(folder, name), 'utf8'));
const junk = fc.constantFrom(
  ...'{}()[]<>;,.:"\'\\@=?\n',
  '"""',
  '/*',
  '\\u00',
  '->',
  '::',
  ' new ',
  ' class ',
  ' case ',
  '😀',
  '\ud83d',
  '\udc68',
  '\u200d',
  '\u00a0',
  '\0',
  '',
);
const edit = fc.record({ at: fc.nat(), cut: fc.oneof(fc.nat(3), fc.nat(80), fc.constant(Infinity)), junk });
/** The marked cases, each cut or mutated in a few places. */
const damagedPrograms = fc
  .tuple(fc.constantFrom(...programs), fc.array(edit, { minLength: 1, maxLength: 4 }))
  .map(([program, edits]) =>
    edits.reduce((text, { at, cut, junk }) => {
      const offset = at % (text.length + 1);
      return text.slice(0, offset) + junk + text.slice(offset + cut);
    }, program),
  );

module.exports = { damagedPrograms, explore, parse, parseBody, show };
