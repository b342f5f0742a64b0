// The instructions of a source method that javac leaves a site for, each under a key that the site has too.
import type { SourceText } from '../../base/text';
import { usedBy, definedBy } from '../../flow/cfg';
import { CONSTRUCTOR, INSTANCE_INITIALISER, readableBody, type MethodInfo } from '../../flow/classes';
import type { Body, Instruction, Label, Literal, Origin, Reg } from '../../flow/code';
import type { Hierarchy } from '../../flow/hierarchy';
import { BOXES, type TypeName } from '../../flow/types';
import type { Member, RecordedMethod, Site } from '../../trace/sites';
import type { Trace } from '../../trace/trace';
import type { Value } from '../../trace/values';

export interface Mark {
  readonly key: string;
  readonly method: MethodInfo;
  readonly body: Body;
  readonly label: Label;
  readonly instruction: Instruction;
  readonly origin: Origin;
  /** Of the variable that it reads or writes. */
  readonly register?: Reg;
  /** Of its anchor, and of its statement's two ends. From 0. */
  readonly line: number;
  readonly firstLine: number;
  readonly lastLine: number;
}

/** Whether a line is one of its statement's. */
export const isWithin = (line: number, { firstLine, lastLine }: Mark): boolean => firstLine <= line && line <= lastLine;

export const READ_LOCAL = 'read';
export const WRITE_LOCAL = 'write';
export const CAPTURED_PREFIX = 'val$';

const BOX_TYPES = new Set(BOXES.values());
const ARITHMETIC = new Set(['+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>', '>>>']);

/** Edits renumber local classes, so they are known by their written name alone. */
export const writtenName = (type: TypeName): string => type.replace(/^.*\$\d+/, '');
export const isLocalClass = (type: TypeName): boolean => /\$\d/.test(type);

function callKey({ owner, name }: Pick<Member, 'owner' | 'name'>): string {
  if (BOX_TYPES.has(owner) && /^valueOf$|Value$/.test(name)) return name === 'valueOf' ? 'box' : 'unbox';
  return `call ${name}`;
}

const literalKey = (value: Literal): string =>
  typeof value === 'number' || typeof value === 'bigint' ? `constant ${Math.fround(Number(value))}` : 'constant';

const constantKey = (value: Value | undefined): string =>
  literalKey(value?.kind === 'primitive' ? Number(value.value) : null);

/** The keys of the registers whose value javac works out itself. One that it folds from others has the plain key. */
function constantsOf({ instructions }: Body, hierarchy: Hierarchy): Map<Reg, string> {
  const definitions = new Map<Reg | undefined, number>();
  for (const each of instructions) definitions.set(definedBy(each), (definitions.get(definedBy(each)) ?? 0) + 1);
  const constants = new Map<Reg, string>();
  for (const each of instructions) {
    if (definitions.get(definedBy(each)) !== 1) continue;
    const inlined = each.op === 'getField' ? hierarchy.field(each.field)?.constant : undefined;
    if (each.op === 'const') constants.set(each.to, literalKey(each.value));
    else if (each.op === 'getField' && inlined !== undefined) constants.set(each.to, literalKey(inlined));
    else if (each.op === 'compute' && each.operands.every((operand) => constants.has(operand)))
      constants.set(each.to, 'constant');
  }
  return constants;
}

function keyOf(body: Body, instruction: Instruction): [key: string, variable?: Reg] | undefined {
  switch (instruction.op) {
    case 'copy': {
      const written = body.registers[instruction.to].variable;
      if (written) return written.kind === 'captured' ? undefined : [WRITE_LOCAL, instruction.to];
      if (instruction.from === body.receiver) return ['this'];
      return body.registers[instruction.from].variable && [READ_LOCAL, instruction.from];
    }
    case 'getField':
      return instruction.field.name.startsWith(CAPTURED_PREFIX) ? undefined : [`readField ${instruction.field.name}`];
    case 'putField':
      return [`writeField ${instruction.field.name}`];
    case 'getElement':
      return ['readElement'];
    case 'putElement':
      return ['writeElement'];
    case 'call':
      return [callKey(instruction.method)];
    case 'compute': {
      const { operator } = instruction;
      if (operator === 'convert') return ['numeric'];
      if (operator === 'negate') return ['neg'];
      return operator === 'concat' || ARITHMETIC.has(operator) ? [operator] : undefined;
    }
    case 'instanceOf':
      return ['instanceof'];
    case 'switch':
      return ['branch'];
    case 'caught':
      return ['catch'];
    case 'closure':
    case 'length':
    case 'newArray':
    case 'branch':
    case 'return':
    case 'throw':
      return [instruction.op];
    default:
      return undefined;
  }
}

/** In the order of evaluation. A constructor has the field initialisers in it, as its bytecode does. */
export function marksOf(method: MethodInfo, text: SourceText, hierarchy: Hierarchy): Mark[] {
  const body = readableBody(method);
  if (!body) return [];
  const constants = constantsOf(body, hierarchy);
  const folded = new Set(
    body.instructions.flatMap((each) => (each.op === 'compute' && constants.has(each.to) ? usedBy(each) : [])),
  );
  const lineAt = (offset: number): number => text.positionAt(offset).line;
  return body.instructions.flatMap((instruction, label): Mark[] => {
    if (instruction.op === 'call' && instruction.method.name === INSTANCE_INITIALISER) {
      const initialiser = method.name === CONSTRUCTOR ? hierarchy.method(instruction.method) : undefined;
      return initialiser ? marksOf(initialiser, text, hierarchy) : [];
    }
    // A static constant's value is an attribute of its field, and no code stores it.
    const stored = instruction.op === 'putField' ? hierarchy.field(instruction.field) : undefined;
    if (stored?.isStatic && stored.constant !== undefined) return [];
    const { origin } = instruction;
    const result = definedBy(instruction) ?? -1;
    const constant = instruction.op === 'const' ? literalKey(instruction.value) : constants.get(result);
    const [key, register] = constant ? [constant] : (keyOf(body, instruction) ?? []);
    if (!key || !origin || folded.has(result)) return [];
    const [line, firstLine, lastLine] = [origin.anchor.start, origin.statement.start, origin.statement.end].map(lineAt);
    return [{ key, method, body, label, instruction, origin, register, line, firstLine, lastLine }];
  });
}

/** Before Java 11, nested classes reach each other's private members through such methods. */
function accessorAt({ member }: Site, trace: Trace): RecordedMethod | undefined {
  if (!member?.name.startsWith('access$')) return undefined;
  const owner = trace.classes.find(({ name }) => name === member.owner);
  return owner?.methods.find(({ name, synthetic }) => synthetic && name === member.name);
}

/** The keys of the marks that a site can stand for. */
export function keysOf(site: Site, trace: Trace): string[] {
  const { kind, member, dispatch, method } = site;
  switch (kind) {
    case 'readLocal':
      return [site.slot === 0 && !method.isStatic ? 'this' : READ_LOCAL];
    case 'writeLocal':
      return [WRITE_LOCAL];
    case 'readField':
    case 'writeField':
      return [
        kind === 'readField' && member?.name.startsWith(CAPTURED_PREFIX) ? READ_LOCAL : `${kind} ${member?.name}`,
      ];
    case 'constant':
      return [...new Set([constantKey(site.constant), 'constant'])];
    case 'compute':
    case 'convert':
      // `i--` is one instruction that adds -1.
      return site.operator === '+' && site.operands.length === 1 ? ['+', '-'] : [site.operator ?? ''];
    case 'call': {
      if (dispatch === 'lambda' || !member) return ['closure'];
      if (member.name.startsWith('makeConcat')) return ['concat'];
      if (member.owner === 'java.lang.StringBuilder' && member.name === 'toString') return [callKey(member), 'concat'];
      const inside = accessorAt(site, trace)?.sites ?? [];
      const [access] = ['writeField', 'call', 'readField'].flatMap((each) => inside.filter((it) => it.kind === each));
      return access ? keysOf(access, trace) : [callKey(member)];
    }
    case 'readElement':
    case 'writeElement':
    case 'length':
    case 'newArray':
    case 'branch':
    case 'return':
    case 'throw':
    case 'catch':
      return [kind];
    default:
      return [];
  }
}
