// What the prompts say about the location that a question reads, and about each statement that may have written it.
import { formatPath } from '../../flow/path';
import { isValueType, OBJECT, UNKNOWN_TYPE, type TypeName } from '../../flow/types';
import type { Expansion } from '../../protocol/expansion';
import type { Answer, Write } from '../../protocol/question';
import { showValue } from '../../trace/values';
import type { Context } from '../context';
import { fieldsOf } from '../expand/declared';
import { staticAliases } from '../static/answers';
import type { Pairs } from './aliases';
import { Callees } from './callees';
import { settledCall } from './examples';
import type { Inquiry } from './inquiry';
import { paragraphs, sceneOf, type Scene } from './scene';
import { holderOf, operandsOf, statementOf, surroundingsOf, textOf, type Operand, type Statement } from './statement';
import { nodesOf, structureOf } from './structure';
import { objectsAt, valuesAt } from './values';

// Enough to find a settled call of the same class among.
const MAX_HISTORY = 10;

export interface Reading {
  /** The object that holds the location, where it has a name. */
  readonly root?: Expansion;
  readonly location: string;
  readonly reader: string;
  readonly candidates: readonly Candidate[];
}

export interface Candidate {
  readonly write: Write;
  readonly scene: Scene;
  /** Sentences on what is certain. */
  readonly aliases: string;
  /** What neither analysis nor the recording could tell of its operands. */
  readonly open: Pairs;
  readonly trueExample?: string;
}

/** Leaves out the rare object that is of both types only through a third class. */
function mayBeOne({ hierarchy }: Context, a: TypeName, b: TypeName): boolean {
  if (isValueType(a) || isValueType(b)) return false;
  return hierarchy.isSubtype(a, b) !== false || hierarchy.isSubtype(b, a) !== false;
}

/** For each object on the way to the location, the operands and the application's fields in them that could be it. */
function openAliases(context: Context, root: Expansion, depth: number, operands: readonly Operand[]): Pairs {
  const names = operands.flatMap(({ name, type }) => [
    { name, type },
    ...fieldsOf(context, type)
      .filter(({ anchor, isSynthetic }) => anchor && !isSynthetic)
      .map((field) => ({ name: `${name}.${field.name}`, type: field.type })),
  ]);
  const holders = nodesOf(root.root)
    .slice(0, Math.max(1, depth))
    .filter(({ type }, index) => index === 0 || (type !== OBJECT && type !== UNKNOWN_TYPE));
  const pairs = holders.map(({ path, type }): [string, string[]] => {
    const offered = names.filter((each) => mayBeOne(context, each.type, type));
    return [path, [...new Set(offered.map(({ name }) => name))]];
  });
  return new Map(pairs.filter(([, offered]) => offered.length > 0));
}

function describeLocation({ subject, path }: Inquiry, answer: Answer): string {
  const what = path ? formatPath(path) : `The storage from which the value of ${subject.text} is read`;
  return answer.subject.value === undefined ? what : `${what}\nThe value read was ${answer.subject.value}`;
}

/** `writes` are among the answer's writers. Undefined if the source of one is gone. */
export function readingOf(
  inquiry: Inquiry,
  answer: Answer,
  reader: Statement,
  writes: readonly Write[],
): Reading | undefined {
  const { context, subject, path } = inquiry;
  const trace = answer.mode === 'recorded' ? inquiry.trace : undefined;
  const callees = new Callees(context, inquiry.classPath);
  const held = path ? operandsOf(reader).find(({ name }) => name === path.root) : holderOf(reader);
  const rootName = path?.root ?? (held && /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(held.name) ? held.name : undefined);
  const root = rootName === undefined ? undefined : inquiry.expand(path ? formatPath(path) : rootName);
  const proven =
    rootName === undefined || trace
      ? []
      : staticAliases(context, subject, { root: rootName, steps: [] }).aliases.filter(
          ({ evidence }) => evidence === 'proven',
        );
  const settled = [...answer.writers, ...(trace ? inquiry.history(MAX_HISTORY) : [])];

  const candidates = writes.flatMap((write): Candidate[] => {
    const statement = statementOf(context, write.location);
    if (!statement) return [];
    const operands = operandsOf(statement);
    const isNearby = statement.code?.method === reader.code?.method;
    const isRoot = ({ name }: Operand): boolean =>
      isNearby && (name === rootName || proven.some((each) => each.path === rootName && each.alias === name));
    const receiver = holderOf(statement);
    const step = trace && write.step;
    const scene = sceneOf({ ...inquiry, trace }, callees, statement, {
      step,
      receiver: receiver && isRoot(receiver) ? root?.root?.type : undefined,
    });
    const identity = root?.root?.value;
    const isShown =
      root?.evidence === 'recorded' ||
      (trace && step !== undefined && objectsAt(trace, step).some((object) => showValue(object) === identity));
    const isOpen = root && !isShown && !operands.some(isRoot);
    return [
      {
        write,
        scene,
        aliases: isNearby ? proven.map((each) => `At the read, ${each.path} is ${each.alias}.`).join('\n') : '',
        open: isOpen ? openAliases(context, root, path?.steps.length ?? 0, operands) : new Map(),
        trueExample: settledCall(context, statement, settled),
      },
    ];
  });
  if (candidates.length < writes.length) return undefined;
  const ran = trace && answer.subject.step !== undefined && valuesAt(trace, answer.subject.step);
  return {
    root,
    location: paragraphs(describeLocation(inquiry, answer), !root && held && structureOf(context, [held.type])),
    reader: paragraphs(
      textOf(reader),
      ran,
      surroundingsOf(reader),
      callees.of(reader, path ? undefined : root?.root?.type),
    ),
    candidates,
  };
}
