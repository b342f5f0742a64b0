// Which execution of a line a question is about.
import { basename } from 'node:path';
import { UserError } from '../base/errors';
import { encloses, type Span } from '../base/text';
import type { Subject } from '../flow/subject';
import type { RecordedMethod, Site } from '../trace/sites';
import type { Search, Step, Trace } from '../trace/trace';
import type { Run } from './run';
import { WRITE_LOCAL, type Mark } from './source/marks';
import type { CurrentFile } from './source/sourceMap';
import { stepsInTest } from './tests';

export interface When {
  readonly occurrence?: number;
  readonly step?: Step;
  readonly test?: string;
}

export interface Moment {
  readonly step: Step;
  /** The event is the subject's own. Otherwise the subject has none there, and the event is of its statement. */
  readonly isOwn: boolean;
  /** The `catch` or `unwind` of an exception that the subject, or something before it on the line, raised. */
  readonly fault?: Step;
  /** How often the subject ran in the whole recording. */
  readonly executions: number;
}

/** Why the recording cannot answer, as a note for the user. */
export interface Fallback {
  readonly fallback: string;
}

export type InCode = Exclude<Subject, { kind: 'field' }>;

const editedNote = (file: string, line: number): string =>
  `Line ${line + 1} of ${basename(file)} changed after this run was recorded. Record again to ask about it.`;

/** The recorded methods that have code on some lines of the current source. */
function methodsOn({ source }: Run, file: CurrentFile, first: number, last: number): RecordedMethod[] {
  const isThere = (site: Site): boolean => {
    const line = source.lineOf(site);
    return line !== undefined && first <= line && line <= last;
  };
  return file.source.classes.flatMap(({ methods }) => methods.filter(({ sites }) => sites.some(isThere)));
}

/** The sites in a stretch of source whose mark is wanted. */
export function sitesMarked(run: Run, file: CurrentFile, around: Span, isWanted: (mark: Mark) => boolean): Site[] {
  const [first, last] = [around.start, around.end].map((offset) => file.text.positionAt(offset).line);
  return methodsOn(run, file, first, last).flatMap((method) =>
    [...run.source.alignmentOf(method).marks].flatMap(([id, mark]) => (isWanted(mark) ? [run.trace.site(id)] : [])),
  );
}

export const isWrite = ({ key }: Mark): boolean => key.startsWith(WRITE_LOCAL);

/** The earliest site of the line that control always passes on its way to this one. */
function headOf(site: Site): Site {
  const { sites } = site.method;
  const base = sites[0].id;
  let head = site;
  const entries: [from: number, to: number][] = sites.flatMap(({ id, successors }) =>
    successors.flatMap((to): [number, number][] => (to !== id + 1 && to <= site.id ? [[id, to]] : [])),
  );
  for (
    let at = site.id - 1;
    at > base && sites[at - base].line === site.line && sites[at + 1 - base].kind !== 'catch';
    at--
  ) {
    if (entries.some(([from, to]) => to > at && from > site.id)) break;
    if (!entries.some(([from, to]) => (to > at && from < at) || (to === at && from >= at && from < site.id)))
      head = sites[at - base];
  }
  return head;
}

const idsOf = (sites: readonly Site[]): number[] => sites.map(({ id }) => id);

class Executions {
  private readonly heads: Map<Site, Site>;
  private readonly trace: Trace;

  constructor(
    private readonly run: Run,
    private readonly sites: readonly Site[],
    private readonly test: string | undefined,
  ) {
    this.trace = run.trace;
    this.heads = new Map(sites.map((site) => [site, headOf(site)]));
  }

  private *events(sites: readonly Site[], search: Search = {}): Iterable<Step> {
    const all = { sites: idsOf(sites), ...search };
    yield* this.test === undefined ? this.trace.find(all) : stepsInTest(this.trace, this.test, all);
  }

  private first(sites: readonly Site[], search: Search): Step | undefined {
    for (const step of this.events(sites, search)) return step;
    return undefined;
  }

  /** The subject's event in the execution that began at `head`, else the exception that cut that execution short. */
  private within(head: Step): { step: Step; fault?: Step } | undefined {
    const { trace } = this;
    const { site, frame } = trace.event(head);
    const own = this.sites.filter((each) => this.heads.get(each) === site);
    const last = Math.max(...idsOf(own));
    for (let step: Step | undefined = head, previous = -1; step !== undefined; step = trace.nextInFrame(step)) {
      const at = trace.siteAt(step);
      if (own.includes(at)) return { step };
      if (at.kind === 'catch' || at.kind === 'unwind') {
        const isRaisedHere = step !== head && trace.faultOf(step)?.site.kind !== 'throw';
        if (step !== head) return isRaisedHere ? { step: trace.previousInFrame(step) ?? head, fault: step } : undefined;
      }
      if (at.id > last || at.id < site.id) return undefined;
      if (at.id <= previous) {
        const before = trace.first({ sites: [site.id], frame, after: step - 1 });
        const found = trace.first({ sites: idsOf(own), frame, after: step, before });
        return found === undefined ? undefined : { step: found };
      }
      previous = at.id;
    }
    return undefined;
  }

  last(before?: Step): { step: Step; fault?: Step } | undefined {
    const own = this.first(this.sites, { before, backward: true });
    const head = this.first([...this.heads.values()], { after: own, before, backward: true });
    return (head === undefined ? undefined : this.within(head)) ?? (own === undefined ? undefined : { step: own });
  }

  nth(occurrence: number, line: number): { step: Step; fault?: Step } | Fallback | undefined {
    let count = 0;
    for (const head of this.events([...new Set(this.heads.values())])) {
      if (++count < occurrence) continue;
      return (
        this.within(head) ?? { fallback: `Execution ${occurrence} of line ${line + 1} did not get as far as this.` }
      );
    }
    if (count === 0) return undefined;
    const times = count === 1 ? 'once' : `${count} times`;
    throw new UserError(`occurrence ${occurrence} is too high: line ${line + 1} ran ${times}.`);
  }

  /** The execution that holds a step. For a step of other code, the last before it, in its own frame if possible. */
  around(step: Step, statement: Span): { step: Step; fault?: Step } | undefined {
    const { trace } = this;
    if (step >= trace.steps) throw new UserError(`step ${step} is past the recording's last, ${trace.steps - 1}.`);
    const { site, frame } = trace.event(step);
    const own = this.sites.filter(({ method }) => method === site.method);
    if (own.includes(site)) return { step };
    const mark = this.run.source.markOf(site);
    const isHere = mark ? encloses(statement, mark.origin.statement) : own.some(({ line }) => line === site.line);
    const inFrame = (search: Search): Step | undefined =>
      own.length === 0 ? undefined : trace.first({ sites: idsOf(own), frame, ...search });
    const onLine = own.some(({ line }) => line === site.line);
    const next = own.find(({ id }) => id > site.id);
    if (next && (isHere || onLine) && !own.some(({ id, line }) => id < site.id && line === site.line)) {
      const head = this.heads.get(next) ?? next;
      const begun = trace.first(
        head.id > site.id
          ? { sites: [head.id], frame, after: step }
          : { sites: [head.id], frame, before: step + 1, backward: true },
      );
      const found = begun === undefined ? undefined : this.within(begun);
      if (found) return found;
    }
    const earlier = inFrame({ before: step, backward: true });
    if (earlier !== undefined) return { step: earlier };
    const later = (): Step | undefined => this.first(this.sites, { after: step });
    const found = this.last(step + 1) ?? { step: later() };
    return found.step === undefined ? undefined : { ...found, step: found.step };
  }
}

function absenceNote({ trace }: Run, { method }: InCode, line: number, test: string | undefined): string {
  const gap = trace.gaps.find((it) => it.className === method.owner && (it.method ?? method.name) === method.name);
  if (gap) return gap.reason;
  if (test !== undefined) return `Line ${line + 1} did not run in ${test}.`;
  const isWhole = trace.jvms.every(({ ending }) => ending === 'exit');
  return `Line ${line + 1} did not run in ${isWhole ? 'this recording' : 'the part of the run that was recorded'}.`;
}

/** Why a statement that may have run has no site. */
function uncompiledNote({ source, text, lines }: CurrentFile, statement: Span): string | undefined {
  const name = basename(text.file);
  const first = text.positionAt(statement.start).line;
  if (!lines.wasRecorded(first)) return editedNote(text.file, first);
  if (source.newerThanClass) return `${name} was saved after it was compiled. Build it, and record again.`;
  const hasLines = source.classes.some(({ methods }) => methods.some(({ sites }) => sites[0].line > 0));
  return hasLines ? undefined : `${name} was compiled without line numbers. Compile it with -g, and record again.`;
}

export function momentOf(run: Run, subject: InCode, { occurrence, step, test }: When): Moment | Fallback {
  const { anchor, body, kind } = subject;
  const text = run.program.sources.text(anchor.file);
  const line = text?.positionAt(anchor.start).line ?? 0;
  const absent = (): Fallback => ({ fallback: absenceNote(run, subject, line, test) });
  const file = run.source.fileNamed(anchor.file);
  if (!file) return absent();
  if (!file.lines.wasRecorded(line)) return { fallback: editedNote(anchor.file, line) };

  const origin = kind === 'variable' ? undefined : body.instructions[subject.labels[0]].origin;
  const statement = origin?.statement ?? subject.method.span ?? anchor;
  const isOwn = (mark: Mark): boolean =>
    mark.origin.anchor.start === anchor.start &&
    !mark.origin.isImplied &&
    isWrite(mark) === (kind === 'write') &&
    mark.instruction.op === (kind === 'variable' ? '' : body.instructions[subject.labels[0]].op);
  const own = sitesMarked(run, file, statement, isOwn);
  const sites = own.length > 0 ? own : standIns(run, file, subject, statement);
  if (sites.length === 0) return { fallback: uncompiledNote(file, statement) ?? absent().fallback };

  const executions = new Executions(run, sites, test);
  const found =
    occurrence !== undefined
      ? executions.nth(occurrence, line)
      : step !== undefined
        ? executions.around(step, statement)
        : executions.last();
  if (!found || 'fallback' in found) return found ?? absent();
  const count = sites.reduce((sum, { id }) => sum + run.trace.executions(id), 0);
  return { ...found, isOwn: own.length > 0 && found.fault === undefined, executions: count };
}

/** For a subject that has no code of its own: its method's entry, or the first site of each copy of its statement. */
function standIns(run: Run, file: CurrentFile, subject: InCode, statement: Span): Site[] {
  const [first, last] = [statement.start, statement.end].map((offset) => file.text.positionAt(offset).line);
  const holds = (method: RecordedMethod): boolean =>
    run.source.methodOf(method)?.span?.start === subject.method.span?.start;
  if (subject.kind === 'variable')
    return methodsOn(run, file, first, last).flatMap((method) => (holds(method) ? method.sites[0] : []));
  const isInside = ({ origin, method }: Mark): boolean =>
    origin.statement.start === statement.start && method.span?.start === subject.method.span?.start;
  const sites = sitesMarked(run, file, statement, isInside);
  const anchorOf = (site: Site): number | undefined => run.source.markOf(site)?.origin.anchor.start;
  const lead = sites[0] && run.source.markOf(sites[0]);
  return sites.filter(
    (site) => anchorOf(site) === lead?.origin.anchor.start && run.source.markOf(site)?.key === lead?.key,
  );
}

/** Whether a recording that ended early can lack a later execution of an event's site. */
export function mayRunAgain({ trace }: Run, step: Step, test: string | undefined): boolean {
  const { site, frame, thread } = trace.event(step);
  if (trace.jvms[thread.jvm].ending === 'exit') return false;
  if (test !== undefined && trace.tests.some(({ start, end }) => step <= end && trace.exit(start) === end))
    return false;
  const { name, sites } = site.method;
  const isEntry = name === '<clinit>' || (name === 'main' && trace.caller(frame) === undefined);
  const isInLoop = sites.some(({ id, successors }) => id >= site.id && successors.some((to) => to <= site.id));
  return !isEntry || (isInLoop && trace.exit(frame) === undefined && isLoopOpen(trace, site, frame));
}

/** Whether the frame's last recorded event can lead back to a site. */
function isLoopOpen(trace: Trace, site: Site, frame: Step): boolean {
  const reached = new Set([trace.siteAt(trace.first({ frame, backward: true }) ?? frame).id]);
  for (const id of reached) for (const to of trace.site(id).successors) reached.add(to);
  return reached.has(site.id);
}
