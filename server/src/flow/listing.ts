// Lowered code as text that reads like Java, for a method whose source is not at hand.
import { definedBy, successors } from './cfg';
import { CONSTRUCTOR, type MethodInfo } from './classes';
import type { Body, FieldRef, Instruction, Label, Literal, MethodRef, Reg } from './code';
import { shortName, type TypeName } from './types';

export const signatureOf = ({ owner, name, parameters }: MethodRef): string =>
  `${shortName(owner)}.${name}(${parameters.map(shortName).join(', ')})`;

function showLiteral(value: Literal): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value === 'object' && value !== null ? `${shortName(value.class)}.class` : String(value);
}

function statementOf(instruction: Instruction, owner: TypeName, name: (register: Reg) => string): string {
  const list = (registers: readonly Reg[]): string => registers.map(name).join(', ');
  const member = (object: Reg | undefined, ref: FieldRef | MethodRef): string =>
    `${object === undefined ? shortName(ref.owner) : name(object)}.${ref.name}`;
  switch (instruction.op) {
    case 'const':
      return showLiteral(instruction.value);
    case 'copy':
      return name(instruction.from);
    case 'cast':
      return `(${shortName(instruction.type)}) ${name(instruction.from)}`;
    case 'instanceOf':
      return `${name(instruction.from)} instanceof ${shortName(instruction.type)}`;
    case 'compute': {
      const { operator, operands } = instruction;
      return /^\w/.test(operator) ? `${operator}(${list(operands)})` : operands.map(name).join(` ${operator} `);
    }
    case 'new':
      return `new ${shortName(instruction.type)}`;
    case 'newArray':
      return `new ${shortName(instruction.type).replace('[]', () => `[${list(instruction.lengths)}]`)}`;
    case 'length':
      return `${name(instruction.array)}.length`;
    case 'getField':
      return member(instruction.object, instruction.field);
    case 'putField':
      return `${member(instruction.object, instruction.field)} = ${name(instruction.from)}`;
    case 'getElement':
      return `${name(instruction.array)}[${name(instruction.index)}]`;
    case 'putElement':
      return `${name(instruction.array)}[${name(instruction.index)}] = ${name(instruction.from)}`;
    case 'call': {
      const { receiver, method, dispatch, args } = instruction;
      const isSuper = dispatch === 'special' && method.owner !== owner && method.name !== CONSTRUCTOR;
      return `${isSuper ? `super.${method.name}` : member(receiver, method)}(${list(args)})`;
    }
    case 'closure':
      return `${shortName(instruction.target.owner)}::${instruction.target.name} capturing (${list(instruction.captured)})`;
    case 'caught':
      return `catch ${instruction.types.map(shortName).join(' | ') || 'Throwable'}`;
    case 'unknown':
      return `unknown(${list(instruction.operands)})`;
    case 'jump':
      return `goto L${instruction.target}`;
    case 'branch':
      return `if (${name(instruction.condition)}) goto L${instruction.ifTrue} else L${instruction.ifFalse}`;
    case 'switch': {
      const cases = instruction.cases.map(({ value, target }) => `${value}: L${target}, `).join('');
      return `switch (${name(instruction.from)}) { ${cases}default: L${instruction.otherwise} }`;
    }
    case 'return':
    case 'throw':
      return instruction.from === undefined ? 'return' : `${instruction.op} ${name(instruction.from)}`;
  }
}

export function listingOf(method: MethodInfo, body: Body): string {
  const name = (register: Reg): string => {
    const position = body.parameters.indexOf(register);
    return register === body.receiver ? 'this' : position < 0 ? `v${register}` : `arg${position}`;
  };
  const targets = new Set<Label>(
    body.instructions.flatMap((each, label) =>
      ['jump', 'branch', 'switch'].includes(each.op) ? successors(each, label) : [],
    ),
  );
  const lines = body.instructions.map((instruction, label) => {
    const to = definedBy(instruction);
    const assignment = to === undefined ? '' : `${name(to)} = `;
    return `${targets.has(label) ? `L${label}:` : ''} ${assignment}${statementOf(instruction, method.owner, name)};`;
  });
  const parameters = method.parameters.map((type, position) => `${shortName(type)} arg${position}`);
  return [`${shortName(method.returns)} ${method.name}(${parameters.join(', ')}) {`, ...lines, '}'].join('\n');
}
