// From a place in a file to what a question there is about.
import { encloses, type SourceText, type Span } from '../base/text';
import { usedBy } from '../flow/cfg';
import { readableBody, type MethodInfo } from '../flow/classes';
import type { Body, Instruction, Label, Origin } from '../flow/code';
import type { Subject } from '../flow/subject';
import type { Context } from './context';

/** Why a position has no subject, as a note for the user. */
export interface NoSubject {
  readonly note: string;
}

/** A read or write that the source spells out. */
interface Mention {
  readonly subject: Extract<Subject, { kind: 'read' | 'write' }> & { readonly labels: Label[] };
  readonly instruction: Instruction;
  readonly origin: Origin;
}

const NOTHING = 'There is nothing to ask about here. Point at a variable, a field, an element or a call.';

const overlaps = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

/** The register whose value the instruction reads or writes on the source's behalf. */
function accessOf(body: Body, instruction: Instruction): { kind: 'read' | 'write'; register: number } | undefined {
  switch (instruction.op) {
    case 'copy':
      if (body.registers[instruction.to].variable) return { kind: 'write', register: instruction.to };
      return { kind: 'read', register: instruction.from };
    case 'putField':
    case 'putElement':
      return { kind: 'write', register: instruction.from };
    case 'getField':
    case 'getElement':
    case 'length':
    case 'call':
      return instruction.to === undefined ? undefined : { kind: 'read', register: instruction.to };
    default:
      return undefined;
  }
}

function mentionsIn(method: MethodInfo, near: Span, source: SourceText): Mention[] {
  const body = readableBody(method);
  const found = new Map<string, Mention>();
  body?.instructions.forEach((instruction, label) => {
    const { origin } = instruction;
    const access = origin && !origin.isImplied && overlaps(origin.statement, near) && accessOf(body, instruction);
    if (!access) return;
    const { anchor, span } = origin;
    const key = `${access.kind} ${anchor.start}`;
    if (found.get(key)?.subject.labels.push(label)) return;
    const type = instruction.op === 'putField' ? instruction.field.type : body.registers[access.register].type;
    const isNamed = instruction.op === 'copy' || instruction.op === 'putField';
    const text = source.slice(isNamed ? anchor : span).replace(/\s*[\r\n]\s*/g, ' ');
    const subject = { kind: access.kind, text, type, anchor, method, body, labels: [label] };
    found.set(key, { subject, instruction, origin });
  });
  return [...found.values()];
}

function declarationsOn({ program }: Context, line: Span, methods: readonly MethodInfo[]): Subject[] {
  const created = methods
    .flatMap((method) => readableBody(method)?.instructions ?? [])
    .flatMap((each) => (each.op === 'new' && /\$\d/.test(each.type) ? [each.type] : []));
  const owners = new Set([
    ...program.classesIn(line.file),
    ...[...methods.map(({ owner }) => owner), ...created].flatMap((type) => program.classNamed(type) ?? []),
  ]);
  const found: Subject[] = [];
  for (const field of [...owners].flatMap(({ fields }) => fields)) {
    const { anchor, name, type, isSynthetic } = field;
    if (anchor && !isSynthetic && encloses(line, anchor))
      found.push({ kind: 'field', field, anchor, type, text: name });
  }
  for (const method of methods) {
    const body = method.isImplied ? undefined : readableBody(method);
    body?.registers.forEach(({ variable, type }, register) => {
      if (variable && variable.kind !== 'captured' && encloses(line, variable.anchor))
        found.push({ kind: 'variable', method, body, register, type, text: variable.name, anchor: variable.anchor });
    });
  }
  return found;
}

/** Lower is nearer to what a person means by "the value that this line reads". */
function rankOf({ program }: Context, { subject, instruction }: Mention): number {
  if (instruction.op === 'copy') return instruction.from === subject.body.receiver ? 4 : 2;
  // `System.out` and `TimeUnit.SECONDS` are seldom what is being asked.
  if (instruction.op === 'getField' && instruction.object === undefined)
    if (program.classNamed(instruction.field.owner)?.origin !== 'source') return 3;
  const { instructions } = subject.body;
  const isUsed = (made: Instruction): boolean => {
    const register = 'to' in made ? made.to : undefined;
    const user = register === undefined ? undefined : instructions.find((each) => usedBy(each).includes(register));
    return user !== undefined && (user.op !== 'call' || user.receiver !== register || isUsed(user));
  };
  return isUsed(instruction) ? 0 : 1;
}

function principalRead(context: Context, mentions: readonly Mention[]): Subject | undefined {
  const reads = mentions.filter(({ subject }) => subject.kind === 'read');
  const ranks = reads.map((read) => rankOf(context, read));
  const best = ranks.reduce((a, b) => Math.min(a, b), Infinity);
  // Of spans that nest, the outermost starts first or ends last.
  const [first] = reads
    .filter((_, index) => ranks[index] === best)
    .sort((a, b) => a.origin.span.start - b.origin.span.start || b.origin.span.end - a.origin.span.end);
  return first?.subject;
}

/**
 * With the `root` of a path, the subject is the nearest mention of that name on the line. Where the line has none it is
 * the usual subject, which then gives only the moment at which to look the name up.
 */
export function subjectAt(context: Context, file: string, offset: number, root?: string): Subject | NoSubject {
  const source = context.program.sources.text(file);
  if (!source) return { note: `${file} could not be read.` };
  const line = source.lineSpan(source.positionAt(offset).line);
  const methods = context.program.methodsIn(line);
  const mentions = methods.flatMap((method) => mentionsIn(method, line, source));
  const onLine = mentions.filter(({ origin }) => encloses(line, origin.anchor));
  const declarations = declarationsOn(context, line, methods);
  const ofKind = (kind: Subject['kind']): Subject[] =>
    [...onLine.map(({ subject }) => subject), ...declarations].filter((subject) => subject.kind === kind);
  // A path needs a moment in the code, which a field's initialiser has and its declaration lacks.
  const order = root
    ? (['write', 'read', 'field', 'variable'] as const)
    : (['field', 'write', 'read', 'variable'] as const);
  const named = order.flatMap(ofKind);

  const distance = ({ anchor }: Subject): number => Math.max(anchor.start - offset, offset - anchor.end + 1, 0);
  const [rooted] = named
    .filter(({ anchor }) => source.slice(anchor) === root)
    .sort((a, b) => distance(a) - distance(b));
  const pointed = named.find((each) => distance(each) === 0) ?? named.find(({ anchor }) => anchor.end === offset);
  const chosen = rooted ?? pointed;
  if (chosen) return chosen;

  const problem = problemAt(methods, { file, start: offset, end: offset });
  if (problem) return { note: problem };
  const innermost = methods.findLast(({ span }) => span && encloses(span, line));
  const around = mentions.filter(({ subject }) => !innermost || subject.method === innermost);
  const atCursor = onLine.filter(({ origin }) => origin.statement.start <= offset && offset < origin.statement.end);
  return (
    principalRead(context, atCursor) ??
    principalRead(context, onLine) ??
    principalRead(context, around) ??
    named[0] ?? { note: problemAt(methods, line) ?? NOTHING }
  );
}

/** Why the code at `place` could not be read. */
function problemAt(methods: readonly MethodInfo[], place: Span): string | undefined {
  for (const method of methods) {
    const body = method.body();
    if (body && 'problem' in body) return body.problem;
    for (const each of body?.instructions ?? []) {
      if (each.op !== 'unknown' || !each.problem || !each.origin || each.origin.isImplied) continue;
      if (overlaps(each.origin.span, place)) return each.problem;
    }
  }
  return undefined;
}
