// Code that is being typed: whatever is done to a program, what is left of it lowers to well-formed code.
const fs = require('node:fs');
const path = require('node:path');
const { successors, usedBy } = require('../../dist/flow/cfg');
const { controllers } = require('../../dist/flow/control');
const { methodsOf, programOf } = require('./support');

const ROUNDS = Number(process.env.JAVA_TRACE_ROUNDS ?? 6);
const SEEDS = [
  'java/Inferred.java',
  ...['source/Nesting', 'source/Cleanup', 'source/Switches', 'modern/Patterns', 'lombok/builders/Main'].map(
    (name) => `cases/${name}.java`,
  ),
];
const FILE = '/Main.java';

/** Swaps words for other words of the program, which keeps most of it parsing and little of it compiling. */
function mutated(text, next) {
  const tokens = text.replace(/\/\*.*?\*\//g, '').match(/\w+|\s+|./g);
  const words = [...tokens.keys()].filter((index) => /\w/.test(tokens[index]));
  for (let count = 1 + next(12); count > 0; count--)
    tokens[words[next(words.length)]] = tokens[words[next(words.length)]];
  if (next(3) === 0) tokens.splice(next(tokens.length), 1 + next(6));
  return tokens.join('');
}

function faultsOf(body) {
  if (body.problem) return body.problem.startsWith('Line') ? [] : [body.problem];
  const { instructions, registers } = body;
  return instructions.flatMap((instruction, label) => {
    const targets = [...successors(instruction, label), ...controllers(body, label)];
    const isSound =
      instruction.origin &&
      targets.every((target) => instructions[target]) &&
      (instruction.handlers ?? []).every((target) => instructions[target]?.op === 'caught') &&
      usedBy(instruction).every((register) => registers[register]);
    return isSound ? [] : [`${instruction.op} at ${label}`];
  });
}

const codeOf = (program) =>
  methodsOf(program, FILE)
    .map((method) => method.body())
    .filter(Boolean);
const spelled = (bodies) =>
  JSON.stringify(bodies, (key, value) =>
    key === 'target' && value.name ? value.name : typeof value === 'bigint' ? `${value}` : value,
  );

test.each(SEEDS)('mutations of %s', (seed) => {
  const original = fs.readFileSync(path.join(__dirname, '..', seed), 'utf8');
  let state = original.length;
  const next = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const edited = programOf({ [FILE]: original });
  for (let round = 0; round < ROUNDS; round++) {
    const text = mutated(original, next);
    const fresh = codeOf(programOf({ [FILE]: text }).program);
    expect({ round, faults: fresh.flatMap(faultsOf) }).toEqual({ round, faults: [] });
    edited.edit(FILE, text);
    expect(spelled(codeOf(edited.program))).toBe(spelled(fresh));
  }
});
