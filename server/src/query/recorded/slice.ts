// The backward slice of a recording: one node for each statement, however often it ran.
import { URI } from 'vscode-uri';
import { memo } from '../../base/memo';
import type { Span } from '../../base/text';
import type { Slice, SliceNode } from '../../protocol/slice';
import { Dependences, type Dependence, type Use } from '../../replay/dependences';
import type { Fallback } from '../../replay/moments';
import { writtenStep, type Run } from '../../replay/run';
import { valueOf } from '../../replay/subjects';
import type { Site } from '../../trace/sites';
import type { Step, Trace } from '../../trace/trace';
import { showValue } from '../../trace/values';
import { locationOf, type Context } from '../context';
import { buildGraph, type Dependence as Edge, type Dependences as Graph } from '../slice/graph';
import { subjectAt } from '../subject';
import { sightingOf, type Ask } from './moment';
import { editNotes, runOf, spanOfSite } from './places';

// A loop's further executions lead to the same statements again. Its first is followed as well, for what came before.
const MAX_EXECUTIONS = 100;
// About as many as can be followed in ten seconds.
const MAX_EVENTS = 100_000;
// More than anyone reads, even folded.
const MAX_NODES = 5000;

interface Point extends Use {
  readonly span: Span;
  /** The event that stands for it in the source: for generated code, the call into that. */
  readonly shown: Step;
  /** Of the question, whose dependences are not just its event's. */
  readonly data?: Iterable<Dependence>;
}

type Start = Pick<Point, 'span' | 'step' | 'value' | 'data'>;

class Executions implements Graph<Point> {
  private readonly firstOnLine = new Map<string, { statement?: number }>();
  /** For each node, the steps that it holds of each of its sites. */
  private readonly steps = new Map<string, Map<Site, Set<Step>>>();
  private readonly seen = new Set<string>();

  constructor(
    private readonly run: Run,
    private readonly dependences: Dependences,
    private readonly hasControl: boolean,
  ) {}

  /** The compiler's own code on a line counts as the first statement that the slice has there. */
  keyOf({ span, at, shown }: Point): string {
    const { source, trace, program } = this.run;
    const line = `${span.file} ${program.sources.text(span.file)?.positionAt(span.start).line}`;
    const statement = at ? span.start : source.markOf(trace.siteAt(shown))?.origin.statement.start;
    const first = memo(this.firstOnLine, line, () => ({ statement }));
    first.statement ??= statement;
    return statement === undefined || statement === first.statement ? line : `${line} ${statement}`;
  }

  describe(point: Point): Omit<SliceNode, 'id' | 'more'> {
    const { span, at, shown, value } = point;
    const { sources } = this.run.program;
    const location = locationOf(span, sources);
    const source = sources.text(span.file);
    const text = source?.slice(source.lineSpan(location.range.start.line)).trim() ?? '';
    this.isNew(point);
    return { location, text, value: value && showValue(value), step: at ? undefined : shown };
  }

  isNew(point: Point): boolean {
    const { step, operands, at, data } = point;
    const key = `${step} ${data ? 'asked' : operands?.join()}`;
    const steps = this.stepsAt(point);
    if (at || this.seen.has(key)) return false;
    if (this.seen.size >= MAX_EVENTS)
      this.dependences.gaps.add(`The slice stopped at its limit of ${MAX_EVENTS} events.`);
    this.seen.add(key);
    steps.add(step);
    return this.seen.size <= MAX_EVENTS;
  }

  *dependencesOf(point: Point): Iterable<Edge<Point>> {
    const { dependences } = this;
    const { step, at } = point;
    if (at) return;
    const isValue = /^(read|length|result|catch)/.test(this.run.trace.siteAt(step).kind);
    const data = point.data ?? (isValue ? dependences.ofValue(step) : dependences.data(point));
    for (const each of [data, this.hasControl ? dependences.control(step) : []]) {
      for (const { kind, ...use } of each) {
        const on = this.pointOf(use);
        if (on) yield { on, kind, evidence: use.evidence };
      }
    }
  }

  /** How many executions each node stands for, in the order of the nodes. */
  times(): number[] {
    return [...this.steps.values()].map((sites) => Math.max(1, ...[...sites.values()].map(({ size }) => size)));
  }

  private stepsAt(point: Point): Set<Step> {
    const sites = memo(this.steps, this.keyOf(point), () => new Map<Site, Set<Step>>());
    return memo(sites, this.run.trace.siteAt(point.step), () => new Set<Step>());
  }

  private pointOf(use: Use): Point | undefined {
    const { run, dependences } = this;
    const shown = use.at ? use.step : writtenStep(run, use.step);
    const span = use.at ?? spanOfSite(run, run.trace.siteAt(shown));
    if (typeof span === 'string') return void dependences.gaps.add(span);
    const point = { ...use, span, shown };
    const { site, frame } = run.trace.event(use.step);
    const held = this.steps.get(this.keyOf(point))?.get(site);
    if (!held || held.size < MAX_EXECUTIONS || held.has(use.step)) return point;
    dependences.gaps.add(`A statement is followed through ${MAX_EXECUTIONS} of its executions, and its first.`);
    const isOwn = site.kind === 'writeLocal' && held.size < 2 * MAX_EXECUTIONS;
    return { ...point, step: run.trace.first({ sites: [site.id], frame: isOwn ? frame : undefined }) ?? use.step };
  }
}

/** A step that is no read, on the line that is asked about, stands for all that its statement read. */
function startAtStep(run: Run, dependences: Dependences, file: string, offset: number, step: Step): Start | undefined {
  const { trace, program } = run;
  const site = step < trace.steps ? trace.siteAt(step) : undefined;
  const span = site && spanOfSite(run, site);
  if (!site || typeof span !== 'object' || span.file !== file || /^(read|length|result)/.test(site.kind))
    return undefined;
  const statement = run.source.markOf(site)?.origin.statement;
  const line = program.sources.text(file)?.positionAt(offset).line;
  const isOnLine = line === program.sources.text(file)?.positionAt(span.start).line;
  const isInside = isOnLine || (statement !== undefined && statement.start <= offset && offset < statement.end);
  const call = site.kind === 'call' ? trace.call(step) : undefined;
  const isBlamed = isInside && (/^(compute|branch|throw|constant)$/.test(site.kind) || call?.thrown !== undefined);
  if (span.start !== offset && !isBlamed) return undefined;
  const isTaken = site.method.sites.some(({ operands }) => operands.flat().includes(site.id + 1));
  function* data(): Iterable<Dependence> {
    if (call?.end !== undefined && call.result && isTaken) yield* dependences.ofValue(call.end);
    yield* dependences.data({ step });
    if (!isBlamed) yield* dependences.ofArguments(step);
    if (!call?.thrown) return;
    yield* dependences.ofState(call.target, step);
    // An assertion about a piece of code, such as `assertThrows`, failed for the way that the code went.
    yield* dependences.ofCourse(call);
  }
  return { span, step, value: valueOf(run, step), data: data() };
}

function startAtSubject(
  context: Context,
  run: Run,
  dependences: Dependences,
  file: string,
  offset: number,
  ask: Ask,
): Start | Fallback {
  const subject = subjectAt(context, file, offset, ask.path?.root);
  if ('note' in subject) return { fallback: subject.note };
  const seen = sightingOf(run, subject, ask);
  if ('fallback' in seen) return seen;
  const { trace } = run;
  const { moment, location, value, store, view } = seen;
  function* data(): Iterable<Dependence> {
    const end = trace.siteAt(moment.step).kind === 'call' ? trace.call(moment.step).end : undefined;
    if (store !== undefined) return yield* dependences.data({ step: moment.step });
    if (moment.isOwn && !ask.path) yield* dependences.ofValue(end ?? moment.step);
    else yield* dependences.ofLocation(location);
    yield* dependences.ofState(value, end ?? view.before);
  }
  return { span: subject.anchor, step: moment.step, value, data: data() };
}

export function recordedSlice(
  context: Context,
  trace: Trace,
  file: string,
  offset: number,
  ask: Ask & { readonly depth?: number; readonly control?: boolean },
): Slice | Fallback {
  const run = runOf(context, trace);
  const dependences = new Dependences(run);
  const start =
    (ask.step === undefined || ask.path ? undefined : startAtStep(run, dependences, file, offset, ask.step)) ??
    startAtSubject(context, run, dependences, file, offset, ask);
  if ('fallback' in start) return start;
  const executions = new Executions(run, dependences, ask.control === true);
  const root: Point = { ...start, shown: start.step, evidence: 'recorded' };
  const graph = buildGraph(root, executions, { depth: ask.depth, nodes: MAX_NODES }, context.task);
  const times = executions.times();
  const gaps = [...dependences.gaps, ...trace.notes];
  const files = graph.nodes.map(({ location }) => URI.parse(location.uri).fsPath);
  return {
    mode: 'recorded',
    nodes: graph.nodes.map((node, index) => (times[index] > 1 ? { ...node, times: times[index] } : node)),
    // `times` shows a loop; any other edge from a statement to itself says nothing.
    edges: graph.edges.filter(({ from, to }) => from !== to),
    complete: graph.complete && gaps.length === 0,
    notes: [...graph.notes, ...gaps, ...editNotes(run, files)],
  };
}
