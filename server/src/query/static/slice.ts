// The backward slice by analysis alone. A node is a statement, however often it runs.
import { callSites, displayName } from '../../analysis/questions/callers';
import { lastWrite } from '../../analysis/questions/last-write';
import type { World } from '../../analysis/world';
import { encloses, type Span } from '../../base/text';
import { definedBy, usedBy } from '../../flow/cfg';
import { readableBody, type MethodInfo } from '../../flow/classes';
import type { Body, Instruction, Label } from '../../flow/code';
import { controllers } from '../../flow/control';
import type { Path } from '../../flow/path';
import type { CodePlace, Subject } from '../../flow/subject';
import type { Slice } from '../../protocol/slice';
import { locationOf, worldOf, type Context } from '../context';
import { buildGraph, type Dependence, type Dependences } from '../slice/graph';
import { subjectAt } from '../subject';

// Each node costs several last-write questions, and a longer list of possibilities is no longer read.
const MAX_NODES = 150;
// A method with more callers than this runs for too many reasons to be worth listing.
const MAX_CALLERS = 8;

interface Point {
  readonly at: Span;
  readonly statement?: Span;
  /** The instructions of the statement, or of the expression that was asked about. Absent for a bare declaration. */
  readonly code?: CodePlace;
  /** Only of the question itself. */
  readonly subject?: Subject;
}

export interface SliceOptions {
  readonly depth?: number;
  readonly control?: boolean;
  readonly path?: Path;
}

const labelsWhere = ({ instructions }: Body, test: (instruction: Instruction) => boolean): Label[] =>
  instructions.flatMap((instruction, label) => (test(instruction) ? [label] : []));

/** Whether it takes a value out of storage, rather than passing one along inside its statement. */
function isRead(body: Body, instruction: Instruction): boolean {
  if (instruction.op === 'copy') return body.registers[instruction.from].variable !== undefined;
  if (instruction.op === 'getField') return !/^(this|val)\$/.test(instruction.field.name);
  if (instruction.op === 'call')
    return (
      instruction.to !== undefined && body.instructions.some((each) => usedBy(each).includes(instruction.to ?? -1))
    );
  return instruction.op === 'getElement' || instruction.op === 'length';
}

class StaticDependences implements Dependences<Point> {
  readonly notes = new Set<string>();
  isComplete = true;
  private readonly world: World;

  constructor(
    private readonly context: Context,
    private readonly options: SliceOptions,
  ) {
    this.world = worldOf(context);
  }

  keyOf({ at, statement = at, subject }: Point): string {
    return subject ? '' : `${statement.start} ${statement.end} ${this.lineOf(at).start} ${at.file}`;
  }

  describe({ at, subject }: Point): ReturnType<Dependences<Point>['describe']> {
    const { sources } = this.context.program;
    return {
      location: locationOf(at, sources),
      text: subject?.text ?? sources.text(at.file)?.slice(this.lineOf(at)).trim() ?? '',
    };
  }

  *dependencesOf({ code, subject }: Point): Iterable<Dependence<Point>> {
    if (subject) yield* this.writersOf(subject, this.options.path);
    if (!code) return;
    const { body, labels } = code;
    const reads = new Map<string, Label[]>();
    for (const label of labels) {
      const instruction = body.instructions[label];
      const key = `${instruction.op} ${instruction.origin?.anchor.start} ${instruction.origin?.isImplied && label}`;
      if (isRead(body, instruction) && !(subject && 'labels' in subject && subject.labels.includes(label)))
        reads.set(key, [...(reads.get(key) ?? []), label]);
    }
    for (const copies of reads.values()) {
      const read = body.instructions[copies[0]];
      const { type } = body.registers[definedBy(read) ?? 0];
      if (read.origin)
        yield* this.writersOf({ ...code, kind: 'read', labels: copies, text: '', type, anchor: read.origin.anchor });
    }
    if (this.options.control) yield* this.decidersOf(code);
  }

  /** The statement that the instruction is part of. */
  pointOf(method: MethodInfo, instruction: Instruction): Point | undefined {
    const body = readableBody(method);
    const { origin, op } = instruction;
    if (!body || !origin) return undefined;
    const { statement, anchor } = origin;
    // A switch expression's cases are statements inside the one that uses its value.
    const isPart = (other: Instruction): boolean =>
      other.origin !== undefined && encloses(statement, other.origin.statement);
    // A question at an operator's or a branch's own start would be about its first operand alone.
    const isNamed = ['copy', 'putField', 'putElement', 'call', 'new', 'newArray', 'closure'].includes(op);
    const at = isNamed || statement.start < this.lineOf(anchor).start ? anchor : statement;
    return { at, statement, code: { method, body, labels: labelsWhere(body, isPart) } };
  }

  private *writersOf(subject: Subject, path?: Path): Iterable<Dependence<Point>> {
    const findings = lastWrite(this.world, subject, path);
    if (!findings.isComplete) {
      this.isComplete = false;
      for (const note of findings.notes) this.notes.add(note);
    }
    const own = 'labels' in subject ? subject.labels.map((label) => subject.body.instructions[label]) : [];
    for (const { at, method, instruction, isSure } of [...findings.writers, ...findings.selectors].sort(
      (a, b) => b.rank - a.rank,
    )) {
      // A result that the call itself makes depends on the operands, which are reads of their own.
      if (instruction && own.includes(instruction) && subject.kind === 'read') continue;
      const on = (method && instruction && this.pointOf(method, instruction)) ?? { at };
      yield { on, kind: 'data', evidence: isSure ? 'proven' : 'possible' };
    }
  }

  private *decidersOf({ method, body, labels }: CodePlace): Iterable<Dependence<Point>> {
    const own = new Set(labels);
    const branches = new Set(labels.flatMap((label) => controllers(body, label)).filter((label) => !own.has(label)));
    for (const label of branches) {
      const on = this.pointOf(method, body.instructions[label]);
      if (on) yield { on, kind: 'control', evidence: 'proven' };
    }
    if (branches.size > 0) return;
    const { sites } = callSites(this.world, method, MAX_CALLERS + 1);
    if (sites.length > MAX_CALLERS) {
      this.isComplete = false;
      this.notes.add(`${displayName(method)} has more than ${MAX_CALLERS} callers, which are left out.`);
    } else {
      for (const site of sites) {
        const on = site.method.isImplied ? undefined : this.pointOf(site.method, site.instruction);
        if (on) yield { on, kind: 'control', evidence: 'possible' };
      }
    }
  }

  private lineOf(span: Span): Span {
    const text = this.context.program.sources.text(span.file);
    return text?.lineSpan(text.positionAt(span.start).line) ?? span;
  }
}

/** The innermost statement at the offset, else the first that has code on its line. */
function statementAt({ program }: Context, source: StaticDependences, file: string, offset: number): Point | undefined {
  const text = program.sources.text(file);
  const line = text?.lineSpan(text.positionAt(offset).line);
  const here = { file, start: offset, end: offset + 1 };
  const found = (line ? program.methodsIn(line) : []).flatMap((method) =>
    (readableBody(method)?.instructions ?? []).flatMap((instruction) => {
      const { origin } = instruction;
      const isHere = origin && !origin.isImplied && encloses(origin.statement, here);
      const size = isHere ? origin.statement.end - origin.statement.start : Number.MAX_SAFE_INTEGER;
      return origin && line && (isHere || (!origin.isImplied && encloses(line, origin.anchor)))
        ? [{ method, instruction, size }]
        : [];
    }),
  );
  const [first] = found.sort((a, b) => a.size - b.size);
  const point = first && source.pointOf(first.method, first.instruction);
  return point?.statement && line && encloses(line, point.statement) ? { ...point, at: point.statement } : point;
}

/** On a value that is read, the slice is of that value; anywhere else, of all that the statement reads. */
function rootAt(
  context: Context,
  source: StaticDependences,
  file: string,
  offset: number,
  path?: Path,
): Point | string {
  const subject = subjectAt(context, file, offset, path?.root);
  if ('note' in subject) return statementAt(context, source, file, offset) ?? subject.note;
  const { anchor } = subject;
  const isPointed = anchor.start <= offset && offset <= anchor.end;
  if (path || subject.kind === 'variable' || subject.kind === 'field') {
    const statement =
      path || (subject.kind === 'variable' && isPointed) ? undefined : statementAt(context, source, file, offset);
    return statement ?? { at: anchor, subject };
  }
  const { method, body, labels } = subject;
  const read = body.instructions[labels[0]];
  const whole = read.origin?.span;
  if (!isPointed || subject.kind === 'write' || !whole || !isRead(body, read))
    return statementAt(context, source, file, offset) ?? { at: anchor, subject };
  const parts = labelsWhere(body, ({ origin }) => origin !== undefined && encloses(whole, origin.span));
  return { at: anchor, subject, code: { method, body, labels: parts } };
}

export function staticSlice(context: Context, file: string, offset: number, options: SliceOptions): Slice {
  const source = new StaticDependences(context, options);
  const root = rootAt(context, source, file, offset, options.path);
  if (typeof root === 'string') return { mode: 'static', nodes: [], edges: [], complete: false, notes: [root] };
  const graph = buildGraph(root, source, { depth: options.depth, nodes: MAX_NODES }, context.task);
  const notes = [...graph.notes, ...source.notes, ...context.program.problems()];
  return { mode: 'static', ...graph, complete: graph.complete && source.isComplete, notes };
}
