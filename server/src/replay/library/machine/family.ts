// Which library calls can bear on an object: those on it, and on whatever it was ever handed over with.
import type { Task } from '../../../base/task';
import { describesCode, SHARED_VALUES } from '../../../contracts/conventions';
import { isIndirection } from '../../../contracts/models';
import { OBJECT } from '../../../flow/types';
import type { Site } from '../../../trace/sites';
import type { Call, Step } from '../../../trace/trace';
import { objectOf, type ObjectId, type Reference, type Value } from '../../../trace/values';
import { operandsOf, type CallLog } from '../log';

// About two seconds of interpretation.
const MAX_CALLS = 20_000;
// Of a longer history only the end is followed, from a state that is unknown.
const TAIL_CALLS = 500;
// A sample keeps this many calls of a site: all those of one outside a loop.
const SAMPLED_CALLS = 100;
// Each member costs a search of the recording, so a longer recording allows fewer: about a second's worth.
const [MIN_MEMBERS, MAX_MEMBERS, SEARCHED_STEPS] = [64, 4_000, 1e10];
// A callback's operands matter for the objects that they bring in, and the first few show those.
const MAX_CALLBACKS = 64;

export interface Family {
  /** In order. */
  readonly calls: readonly Call[];
  readonly members: ReadonlySet<ObjectId>;
  /** Every call from this step up to `end` is there. */
  readonly start: Step;
  readonly end: Step;
  /** False where members were left out. */
  readonly isWhole: boolean;
  /** Calls were left out throughout, so snapshots show another state than these calls lead to. */
  readonly isSample?: boolean;
  /** It is about the state of a class. */
  readonly isStatic?: boolean;
}

const PRINT_STREAM = 'java.io.PrintStream';

const onlyPrints = (log: CallLog, site: Site): boolean =>
  site.member?.owner === PRINT_STREAM && log.calleeAt(site).model?.is === 'observer';

/** A call that takes an object only as an `Object` can keep it and give it back, but cannot change it or open a way to. */
function canChangeAt(log: CallLog, site: Site, { type }: Reference): boolean {
  const { method, model } = log.calleeAt(site);
  if (
    site.dispatch === 'lambda' ||
    site.method.isStandIn ||
    model?.is === 'access' ||
    model?.is === 'arraycopy' ||
    isIndirection(method)
  )
    return true;
  const types =
    site.dispatch === 'virtual' || site.dispatch === 'special'
      ? [method.owner, ...method.parameters]
      : method.parameters;
  return types.some(
    (declared, position) =>
      (declared !== OBJECT || position < types.length - method.parameters.length) &&
      log.hierarchy.isSubtype(type, declared) !== false,
  );
}

/** A reflective access changes the object that it addresses, and not the one that it stores. */
const onlyStores = (log: CallLog, call: Call, object: ObjectId | undefined): boolean =>
  object !== undefined && log.calleeOf(call).model?.is === 'access' && objectOf(call.args[0])?.id !== object;

class Gatherer {
  readonly members = new Map<ObjectId, Reference>();
  readonly calls = new Map<Step, Call>();
  start: Step = 0;
  private isCut = false;

  constructor(
    private readonly log: CallLog,
    private readonly end: Step,
  ) {}

  /** Takes the latest calls at the sites, and of a longer run the first at each site for the objects that it links. */
  take(sites: readonly Site[], object?: ObjectId): void {
    const { log, end } = this;
    // What is printed to a stream that the application made can be read back.
    const isOwnStream = object !== undefined && log.producerOf(object)?.site.member?.owner === PRINT_STREAM;
    const ids = sites.filter((site) => isOwnStream || !onlyPrints(log, site)).map(({ id }) => id);
    let count = 0;
    for (const call of log.calls({ sites: ids, object, before: end, after: this.start - 1, backward: true })) {
      if (!onlyStores(log, call, object)) this.add(call);
      if (++count < (this.start === 0 ? MAX_CALLS : TAIL_CALLS)) continue;
      this.start = call.step;
      break;
    }
    // Only the end will be followed, so the other members need not be searched further back.
    if (this.calls.size >= MAX_CALLS && !this.isCut) {
      this.isCut = true;
      this.start = Math.max(this.start, [...this.calls.keys()].sort((a, b) => b - a)[TAIL_CALLS - 1]);
    }
    if (this.start === 0) return;
    for (const id of ids) {
      const [first] = log.calls({ sites: [id], object, before: this.start });
      if (first) this.add(first);
    }
  }

  add(call: Call): void {
    if (this.calls.has(call.step)) return;
    this.calls.set(call.step, call);
    if (call.site.method.isInner) return;
    const { model } = this.log.calleeOf(call);
    const operands = model?.is === 'observer' ? [call.target] : operandsOf(call);
    for (const value of [...operands, call.result, ...this.callbackValues(call)])
      this.join(value, model?.is === 'access' && value === call.args[0]);
  }

  private *callbackValues(call: Call): Iterable<Value | undefined> {
    const { trace } = this.log;
    if (call.end === call.step + 1) return;
    let count = 0;
    for (const frame of trace.entered(call.step)) {
      if (++count > MAX_CALLBACKS) return;
      const { args, site } = trace.event(frame);
      const exit = trace.exit(frame);
      // A lambda's first arguments are what it captured, which the library never sees.
      if (!site.method.synthetic) yield* args;
      else yield args.at(-1);
      if (exit !== undefined) yield trace.event(exit).value;
    }
  }

  private join(value: Value | undefined, isAddressed: boolean): void {
    const object = objectOf(value);
    if (!object || object.text !== undefined || this.members.has(object.id)) return;
    if (isAddressed || this.log.hasLibraryState(object)) this.members.set(object.id, object);
  }
}

export interface Request {
  readonly seeds: readonly Reference[];
  /** Call sites whose static state is of interest. */
  readonly sites?: readonly Site[];
  /** The call in question, which belongs whatever it does with its operands. */
  readonly asked?: Call;
  /** Others that are known to belong. */
  readonly calls?: readonly Call[];
  readonly end: Step;
}

/** The calls before `end` that can bear on what is requested. */
export function familyOf(
  log: CallLog,
  { seeds, sites = [], asked, calls: known = [], end }: Request,
  task: Task,
): Family {
  const gatherer = new Gatherer(log, end);
  const { members } = gatherer;
  for (const seed of seeds) members.set(seed.id, seed);
  gatherer.take(sites);
  for (const call of asked ? [asked, ...known] : known) gatherer.add(call);
  const visited = new Set<ObjectId>();
  const memberLimit = Math.max(MIN_MEMBERS, Math.min(MAX_MEMBERS, SEARCHED_STEPS / log.trace.steps));
  for (const member of members.values()) {
    const { id } = member;
    if (visited.size >= memberLimit) break;
    task.checkpoint();
    visited.add(id);
    const first = log.firstEvent(id);
    // A library's constant, such as a charset or a comparator, would tie unrelated calls together.
    const isConstant = first?.site.kind === 'readField' && first.target === undefined;
    const isSeed = seeds.some((seed) => seed.id === id);
    if (isConstant && !isSeed) continue;
    const producer = log.producerOf(id) ?? log.superConstructionOf(id);
    if (producer) gatherer.add(producer);
    if (SHARED_VALUES.some((type) => log.hierarchy.isSubtype(member.type, type))) continue;
    if (describesCode(member.type) || (!isSeed && log.isUnmodifiable(id))) continue;
    gatherer.take(
      log.sitesWith(id, (site) => canChangeAt(log, site, member)),
      id,
    );
  }
  const all = [...gatherer.calls.values()]
    .filter(({ site }) => site.dispatch !== 'lambda')
    .sort((a, b) => a.step - b.step);
  const isCut = gatherer.start > 0 || all.length > MAX_CALLS;
  const start = isCut ? Math.max(gatherer.start, all.at(-TAIL_CALLS)?.step ?? 0) : 0;
  // Handles never change, so the calls that made them hold however old they are.
  const calls = all.filter((call) => call.step >= start || log.calleeOf(call).model?.is === 'fieldHandle');
  return { calls, members: visited, start, end, isWhole: visited.size === members.size, isStatic: sites.length > 0 };
}

/**
 * From a history that is too long to follow, the calls most likely to matter to a read: those outside loops, and those
 * that share an argument with it.
 */
export function sampleOf(log: CallLog, { members, end }: Family, read: Call): Family {
  const calls = new Map([[read.step, read]]);
  const keep = (found: Iterable<Call>): void => {
    let count = 0;
    for (const call of found) if (calls.set(call.step, call).size > MAX_CALLS || ++count >= SAMPLED_CALLS) break;
  };
  for (const object of [...members].slice(0, SAMPLED_CALLS)) {
    keep([log.producerOf(object) ?? []].flat());
    for (const site of log.sitesWith(object, (each) => each.dispatch !== 'lambda' && !onlyPrints(log, each))) {
      const search = { object, sites: [site.id], before: read.step, backward: true };
      const isCold = log.trace.executions(site.id) <= SAMPLED_CALLS;
      for (const equalTo of isCold ? [undefined] : read.args) keep(log.calls({ ...search, equalTo }));
    }
  }
  return {
    calls: [...calls.values()].sort((a, b) => a.step - b.step),
    members,
    start: 0,
    end,
    isWhole: false,
    isSample: true,
  };
}
