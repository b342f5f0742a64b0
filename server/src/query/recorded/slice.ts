// The backward slice of a recording: one node for each statement, however often it ran.
import { memo } from '../../base/memo';
import type { Span } from '../../base/text';
import type { Slice, SliceEdge, SliceNode } from '../../protocol/slice';
import { Dependences, type Dependence, type Use } from '../../replay/dependences';
import type { Fallback } from '../../replay/moments';
import { writtenStep, type Run } from '../../replay/run';
import { valueOf } from '../../replay/subjects';
import type { Site } from '../../trace/sites';
import type { Step, Trace } from '../../trace/trace';
import { showValue, type Value } from '../../trace/values';
import { locationOf, type Context } from '../context';
import { subjectAt } from '../subject';
import { sightingOf, type Ask } from './moment';
import { editNotes, runOf, spanOfSite } from './places';

// A loop's further executions lead to the same statements again; its first is followed as well, for what came before.
const MAX_EXECUTIONS = 100;
// About as many as can be followed in ten seconds.
const MAX_EVENTS = 100_000;

interface Node {
  readonly key: string;
  readonly shown: SliceNode;
  readonly file: string;
  readonly depth: number;
  /** The executions of each of its sites that the slice holds. */
  readonly executions: Map<Site, Set<Step>>;
}

interface Start {
  readonly span: Span;
  readonly step: Step;
  readonly value?: Value;
  readonly data: Iterable<Dependence>;
}

class Slicer {
  private readonly nodes = new Map<string, Node>();
  private readonly edges = new Map<string, SliceEdge>();
  private readonly firstOnLine = new Map<string, { statement?: number }>();
  private readonly followed = new Set<string>();
  private readonly queue: { node: Node; dependences: Iterable<Dependence> }[] = [];

  constructor(
    private readonly run: Run,
    private readonly dependences: Dependences,
    private readonly options: { readonly depth?: number; readonly control?: boolean },
  ) {}

  slice({ span, step, value, data }: Start): Slice {
    const { dependences, run, options } = this;
    const root = this.nodeAt(span, { step, value, evidence: 'recorded' }, 0);
    this.queue.push({ node: root, dependences: data });
    if (options.control) this.queue.push({ node: root, dependences: dependences.control(step) });
    for (const { node, dependences: all } of this.queue) {
      run.task.checkpoint();
      for (const dependence of all) if (!this.add(node, dependence)) break;
    }
    const nodes = [...this.nodes.values()];
    const times = ({ executions }: Node): number => Math.max(...[...executions.values()].map(({ size }) => size));
    return {
      mode: 'recorded',
      nodes: nodes.map((node) => ({ ...node.shown, times: times(node) > 1 ? times(node) : undefined })),
      edges: [...this.edges.values()],
      complete: dependences.gaps.size + run.trace.notes.length === 0 && nodes.every(({ shown }) => !shown.more),
      notes: [
        ...dependences.gaps,
        ...editNotes(
          run,
          nodes.map(({ file }) => file),
        ),
        ...run.trace.notes,
      ],
    };
  }

  /** False if the node's dependences are cut off. */
  private add(from: Node, dependence: Dependence): boolean {
    const { run } = this;
    const { at, kind, evidence } = dependence;
    const shown = at ? dependence.step : writtenStep(run, dependence.step);
    const span = at ?? spanOfSite(run, run.trace.siteAt(shown));
    const isCut = from.depth >= (this.options.depth ?? Infinity) || this.followed.size >= MAX_EVENTS;
    if (typeof span === 'string') this.dependences.gaps.add(span);
    else if (isCut && this.keyOf(span, at ? undefined : shown) !== from.key) {
      if (this.followed.size >= MAX_EVENTS)
        this.dependences.gaps.add(`The slice stopped at its limit of ${MAX_EVENTS} events.`);
      from.shown.more = true;
      return false;
    }
    const to = typeof span === 'string' ? from : this.nodeAt(span, { ...dependence, step: shown }, from.depth + 1);
    const key = `${from.shown.id} ${to.shown.id} ${kind}`;
    if (to !== from && this.edges.get(key)?.evidence !== 'recorded')
      this.edges.set(key, { from: from.shown.id, to: to.shown.id, kind, evidence });
    if (!at) this.follow(to, dependence);
    return true;
  }

  private follow(node: Node, use: Use): void {
    const { trace } = this.run;
    const { site, frame } = trace.event(use.step);
    const executions = memo(node.executions, site, () => new Set<Step>());
    let { step } = use;
    if (executions.size >= MAX_EXECUTIONS && !executions.has(step)) {
      this.dependences.gaps.add(`A statement is followed through ${MAX_EXECUTIONS} of its executions, and its first.`);
      if (executions.size >= 2 * MAX_EXECUTIONS) return;
      step = trace.first({ sites: [site.id], frame: site.kind === 'writeField' ? undefined : frame }) ?? step;
    }
    const key = `${step} ${use.operands?.join() ?? 'all'}`;
    if (this.followed.has(key)) return;
    this.followed.add(key);
    const isRead = /^(read|length|result|catch)/.test(site.kind);
    this.queue.push({
      node,
      dependences: isRead ? this.dependences.ofValue(step) : this.dependences.data({ ...use, step }),
    });
    if (this.options.control && !executions.has(step))
      this.queue.push({ node, dependences: this.dependences.control(step) });
    executions.add(step);
  }

  /** The compiler's own code on a line counts as the first statement that the slice has there. */
  private keyOf(span: Span, step: Step | undefined): string {
    const { source, trace, program } = this.run;
    const line = `${span.file} ${program.sources.text(span.file)?.positionAt(span.start).line}`;
    const statement = step === undefined ? span.start : source.markOf(trace.siteAt(step))?.origin.statement.start;
    const first = memo(this.firstOnLine, line, () => ({ statement }));
    first.statement ??= statement;
    return statement === undefined || statement === first.statement ? line : `${line} ${statement}`;
  }

  private nodeAt(span: Span, { step, at, value }: Use, depth: number): Node {
    const { sources } = this.run.program;
    const key = this.keyOf(span, at ? undefined : step);
    return memo(this.nodes, key, () => {
      const location = locationOf(span, sources);
      const source = sources.text(span.file);
      const text = source?.slice(source.lineSpan(location.range.start.line)).trim() ?? '';
      const shown = {
        id: `n${this.nodes.size}`,
        location,
        text,
        value: value && showValue(value),
        step: at ? undefined : step,
      };
      return { key, shown, file: span.file, depth, executions: new Map() };
    });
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
  if (
    span.start !== offset &&
    !(isInside && /^(compute|branch|throw|constant)$/.test(site.kind)) &&
    !(isInside && site.kind === 'call' && trace.call(step).thrown)
  )
    return undefined;
  const call = site.kind === 'call' ? trace.call(step) : undefined;
  function* data(): Iterable<Dependence> {
    yield* dependences.data({ step });
    if (call?.result && call.end !== undefined) yield* dependences.ofValue(call.end);
    if (call?.thrown) yield* dependences.ofCourse(call);
    if (call?.thrown) yield* dependences.ofState(call.target, step);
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
  return 'fallback' in start ? start : new Slicer(run, dependences, ask).slice(start);
}
