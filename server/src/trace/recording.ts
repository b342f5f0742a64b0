import { memo } from '../base/memo';
import type { TypeName } from '../flow/types';
import { Calls } from './calls';
import { Recent } from './containers';
import type { Contents } from './contents';
import { coverageOf } from './coverage';
import { notesOn } from './declarations';
import type { Log } from './log';
import { Order } from './order';
import { Finder, possibleCallsWith, snapshotsWith, summariesWith } from './search';
import type { RecordedClass, RecordedSource, Site, SiteId } from './sites';
import { testsOf } from './tests';
import type {
  Call,
  Gap,
  Jvm,
  Past,
  RecordedThread,
  RunInfo,
  Search,
  Step,
  Stretch,
  TestRun,
  Trace,
  TraceEvent,
} from './trace';
import type { ObjectId, Value } from './values';

// More containers than one slice passes through.
const CACHED_SITE_LISTS = 4096;

// Below it, a moment says that it is not known, or that no application call was in progress.
const FIRST_MOMENT = 2;

/** A `Trace` over the indexes of one file. */
export class Recording implements Trace {
  readonly file: string;
  readonly bytes: number;
  readonly run: RunInfo;
  readonly jvms: readonly Jvm[];
  readonly steps: number;
  readonly classes: readonly RecordedClass[];
  readonly standIns: readonly Site[];
  readonly sources: readonly RecordedSource[];
  readonly threads: readonly RecordedThread[];
  readonly uncaught: readonly Step[];
  readonly gaps: readonly Gap[];
  readonly notes: readonly string[];
  checkpoint = (): void => undefined;
  private readonly log: Log;
  private readonly calls: Calls;
  private readonly order: Order;
  private knownTests?: readonly TestRun[];
  private readonly callSites = new Recent(CACHED_SITE_LISTS, (object: ObjectId) => ({
    possible: possibleCallsWith(this.log, object, this.checkpoint),
    checked: new Map<SiteId, boolean>(),
  }));

  constructor(
    private readonly contents: Contents,
    isRunning: boolean,
  ) {
    const log = (this.log = contents.log);
    this.calls = new Calls(log, (search) => this.first(search));
    this.order = new Order(log, this, contents.startsAlone);
    this.file = log.file.path;
    this.bytes = log.file.size;
    this.run = contents.run;
    this.jvms = contents.jvms;
    this.steps = log.events.steps;
    this.classes = log.classes.all;
    this.standIns = contents.standIns;
    this.sources = [...contents.sources.values()];
    this.threads = [...log.threads.values()];
    this.gaps = [...contents.gaps.values()];
    this.notes = notesOn(contents.endings, isRunning);
    this.uncaught = log.events.uncaught.flatMap((mark) => this.first({ ...mark, backward: true }) ?? []);
  }

  get tests(): readonly TestRun[] {
    return (this.knownTests ??= testsOf(this, this.log.classes.methods));
  }

  site(id: SiteId): Site {
    return this.log.classes.site(id);
  }

  executions(id: SiteId): number {
    const anchor = this.log.classes.anchorOf(id);
    return id - anchor < this.log.classes.runs[anchor] ? (this.log.events.executions[anchor] ?? 0) : 0;
  }

  omits(after: Step, before: Step, sites?: readonly SiteId[]): boolean {
    const { events, classes } = this.log;
    const { omissions } = events;
    return (
      omissions.all.length > 0 &&
      omissions.has(
        after,
        before,
        sites?.map((site) => classes.anchorOf(site)),
      )
    );
  }

  outlivedOmission(object: ObjectId, before: Step): boolean {
    return this.log.events.omissions.outlived(object, before);
  }

  coverage(stretch: Stretch): ReadonlyMap<SiteId, Step> {
    return coverageOf(this.log, stretch, this.checkpoint);
  }

  supertypes(type: TypeName): readonly TypeName[] {
    return this.contents.supertypes.get(type) ?? [type];
  }

  object(id: ObjectId): Value {
    return this.log.objects.get(id);
  }

  pastOf(id: ObjectId): Past | undefined {
    const past = this.log.objects.pastOf(id);
    if (!past || !this.jvms[past.jvm].observes) return undefined;
    const [made, changed] = past.moments.map((moment) => {
      const record = this.contents.bases[past.jvm].record + moment - FIRST_MOMENT;
      const step = moment < FIRST_MOMENT ? undefined : this.log.events.stepOfRecord(record);
      return step !== undefined && this.siteAt(step).kind === 'call' ? step : undefined;
    });
    return { made, changed };
  }

  jvmAt(step: Step): Jvm {
    return this.jvms.findLast(({ firstStep }) => firstStep <= step) ?? this.jvms[0];
  }

  spread(object: ObjectId, before: Step): number {
    return summariesWith(this.log, object).filter(({ firstStep }) => firstStep < before).length;
  }

  siteAt(step: Step): Site {
    return this.log.siteAt(step);
  }

  event(step: Step): TraceEvent {
    return this.log.event(step);
  }

  find(search: Search): Generator<Step, undefined> {
    return new Finder(this.log, search).steps(this.checkpoint);
  }

  first(search: Search): Step | undefined {
    return this.find(search).next().value;
  }

  *callSitesWith(object: ObjectId, accepts: (site: Site) => boolean = () => true): Iterable<Site> {
    const { possible, checked } = this.callSites.get(object);
    for (const [id, from] of possible) {
      const ran = (): boolean => this.first({ sites: [id], object, after: from - 1 }) !== undefined;
      if (accepts(this.site(id)) && memo(checked, id, ran)) yield this.site(id);
    }
  }

  producers(step: Step): readonly (Step | undefined)[] {
    return this.producersAt(this.siteAt(step), step);
  }

  valueAt(step: Step): Value | undefined {
    const { site, frame, value } = this.event(step);
    if (site.kind === 'convert') {
      const [producer] = this.producers(step);
      return producer === undefined ? undefined : this.valueAt(producer);
    }
    if (site.kind !== 'readLocal' || site.slot === undefined) return value;
    const write = this.localWrite(frame, site.slot, step);
    if (write === undefined) return undefined;
    const written = this.event(write);
    if (write !== frame) return written.value;
    const parameter = site.method.parameters.findIndex(({ slot }) => slot === site.slot);
    return parameter < 0 ? written.target : written.args[parameter];
  }

  localWrite(frame: Step, slot: number, before: Step): Step | undefined {
    const { method } = this.siteAt(frame);
    const sites = method.sites.filter((site) => site.kind === 'writeLocal' && site.slot === slot).map(({ id }) => id);
    const isPassed = (slot === 0 && !method.isStatic) || method.parameters.some((parameter) => parameter.slot === slot);
    const write = sites.length > 0 ? this.first({ sites, frame, before, backward: true }) : undefined;
    if (this.omits(write ?? frame, before, sites)) return undefined;
    return write ?? (isPassed ? frame : undefined);
  }

  previousInFrame(step: Step): Step | undefined {
    return this.log.callClosedBy(step) ?? this.first({ frame: this.log.frameAt(step), before: step, backward: true });
  }

  nextInFrame(step: Step): Step | undefined {
    if (this.siteAt(step).kind === 'call') return this.log.endOf(step);
    return this.first({ frame: this.log.frameAt(step), after: step });
  }

  call(step: Step): Call {
    return this.calls.call(step);
  }

  entered(call: Step): Iterable<Step> {
    return this.calls.entered(call);
  }

  observed(call: Step): Iterable<Step> {
    return this.calls.observed(call);
  }

  caller(frame: Step): Step | undefined {
    const around = this.log.around(frame);
    return around !== undefined && this.siteAt(around).kind === 'call' ? around : undefined;
  }

  exit(frame: Step): Step | undefined {
    return this.log.endOf(frame);
  }

  faultOf(step: Step): ReturnType<Trace['faultOf']> {
    const previous = this.previousInFrame(step);
    if (previous === undefined) return undefined;
    const last = this.siteAt(previous);
    if (last.kind === 'call' || last.kind === 'throw')
      return { site: last, step: previous, producers: this.producers(previous) };
    const site = last.method.sites.find(({ id }) => id === last.id + 1);
    return site && { site, producers: this.producersAt(site, step) };
  }

  snapshot(step: Step): readonly Value[] | undefined {
    return this.log.snapshot(step);
  }

  snapshotsWith(object: ObjectId, before: Step): Iterable<Step> {
    return snapshotsWith(this.log, object, before);
  }

  precedes(first: Step, second: Step): boolean {
    return this.order.precedes(first, second);
  }

  overlapping(step: Step): Iterable<Step> {
    return this.order.overlapping(step);
  }

  close(): void {
    this.log.file.close();
    this.contents.kept?.close();
  }

  private producersAt(site: Site, before: Step): (Step | undefined)[] {
    const frame = this.log.frameAt(before);
    return site.operands.map((sites) => {
      const producer = this.first({ sites, frame, before, backward: true });
      return producer === undefined || this.omits(producer, before, sites) ? undefined : producer;
    });
  }
}
