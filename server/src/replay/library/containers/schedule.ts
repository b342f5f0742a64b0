// Which calls a simulation must see, in the order of the log.
import type { Contract, Effect } from '../../../contracts/contract';
import { containerKindOf } from '../../../contracts/lookup';
import type { Site } from '../../../trace/sites';
import type { Call, Search, Step } from '../../../trace/trace';
import { objectOf, type ObjectId, type Reference, type Value } from '../../../trace/values';
import { operandsOf, type CallLog } from '../log';

// Past this many views and cursors, one pass over every container call is cheaper than a search for each.
const MAX_FOLLOWED = 200;
// In a longer recording that pass is too slow as well, and the further views and cursors go unfollowed.
const MAX_SCANNED_STEPS = 20_000_000;
// A longer chain of copies or wrappers ends in elements that are unknown.
const MAX_SOURCES = 64;

const givesHandle = (contract: Contract | undefined): boolean =>
  contract?.effects.some((effect) =>
    effect.does === 'read' ? effect.part === 'entry' : ['view', 'cursor', 'pipe', 'transform'].includes(effect.does),
  ) ?? false;

export const containerOf = (call: Call, { on }: Contract): Value | undefined =>
  typeof on === 'number' ? call.args[on] : operandsOf(call)[0];

/** The container that an object is a view, cursor, entry or stream of; else the object itself. */
export function rootOf(log: CallLog, object: Reference): Reference {
  for (let depth = 0; depth < MAX_SOURCES; depth++) {
    const producer = log.producerOf(object.id);
    const contract = producer && log.calleeOf(producer).contract;
    const isEntry = log.hierarchy.isSubtype(object.type, 'java.util.Map$Entry') && contract?.on === 'this';
    const parent =
      producer && contract && (givesHandle(contract) || isEntry) && objectOf(containerOf(producer, contract));
    if (!parent) break;
    object = parent;
  }
  return object;
}

/** A container, and those that it was filled from. */
export function sourcesOf(log: CallLog, root: Reference): Reference[] {
  const roots = new Map([[root.id, root]]);
  const takesMany = (contract: Contract | undefined): boolean =>
    contract?.effects.some(({ does }) => does === 'copy') ?? false;
  for (const { id, type } of roots.values()) {
    if (log.isUnmodifiable(id)) continue;
    const sites = log.sitesWith(id, (site) => takesMany(log.calleeAt(site, type).contract));
    const producer = log.producerOf(id) ?? log.superConstructionOf(id);
    const calls = log.calls({ object: id, sites: sites.map((site) => site.id) });
    for (const some of [producer && takesMany(log.calleeOf(producer).contract) ? [producer] : [], calls])
      for (const call of some) {
        if (roots.size >= MAX_SOURCES) return [...roots.values()];
        if (call !== producer && objectOf(call.result)) continue;
        for (const operand of operandsOf(call)) {
          const source = objectOf(operand);
          if (
            !source ||
            (!log.hierarchy.ancestry(source.type).names.has('java.lang.Iterable') &&
              !log.hierarchy.isSubtype(source.type, 'java.util.Map'))
          )
            continue;
          const found = rootOf(log, source);
          roots.set(found.id, found);
        }
      }
  }
  return [...roots.values()];
}

/** The one key of a map or set, or the one index of a list, that a simulation is to be right about. */
export type Focus = { readonly key: Value; readonly index?: never } | { readonly index: Value; readonly key?: never };

/** Whether an effect concerns only the key or index in one of the call's arguments. */
export function isPointwise(effect: Effect, focus: Focus): boolean {
  if (focus.index) return (effect.does === 'read' || effect.does === 'store') && effect.place.at === 'index';
  return effect.does === 'find'
    ? effect.part === 'key'
    : effect.does === 'insert' || ('place' in effect && effect.place.at === 'key');
}

export const isAppend = (effect: Effect): boolean => effect.does === 'insert' && effect.place.at === 'last';

/** An index can be followed alone only in a list whose elements never shift. */
export function canFocus(log: CallLog, container: Reference, focus: Focus): boolean {
  const shape = containerKindOf(container.type, log.hierarchy);
  if (rootOf(log, container) !== container) return false;
  if (focus.key) return shape === 'map' || shape === 'set';
  const keepsIndexes = (effect: Effect): boolean =>
    isPointwise(effect, focus) ||
    isAppend(effect) ||
    effect.does === 'derive' ||
    effect.does === 'find' ||
    effect.does === 'cursor';
  // Through a cursor that this does not follow, a watched list changes by calls of its own, which are among its sites.
  const canShift = log.trace.pastOf(container.id) === undefined;
  return (
    shape === 'sequence' &&
    log.sitesWith(container.id).every((site) => {
      const { contract, model } = log.calleeAt(site, container.type);
      return contract
        ? contract.effects.every((effect) => keepsIndexes(effect) && !(canShift && effect.does === 'cursor'))
        : model?.is === 'observer';
    })
  );
}

/** Merges searches that are added while it runs. */
export class Schedule {
  /** By their next step, latest first. */
  private readonly heads: { step: Step; readonly rest: Iterator<Step>; readonly isEnough?: () => boolean }[] = [];
  private last: Step = -1;
  private followed = 0;

  constructor(
    private readonly log: CallLog,
    private readonly end: Step,
  ) {}

  next(): Step | undefined {
    for (let head = this.heads.pop(); head; head = this.heads.pop()) {
      const { step } = head;
      this.requeue(head);
      if (step > this.last) return (this.last = step);
    }
    return undefined;
  }

  addStep(step: Step): void {
    if (step < this.end) this.requeue({ step, rest: [step].values() });
  }

  /** The search ends early once `isEnough` holds. */
  addSites(sites: readonly Site[], search: Search, isEnough?: () => boolean): void {
    if (sites.length === 0) return;
    const steps = this.log.trace.find({
      ...search,
      sites: sites.map(({ id }) => id),
      after: this.last,
      before: this.end,
    });
    this.requeue({ step: -1, rest: steps[Symbol.iterator](), isEnough });
  }

  /** Adds the calls from here on that get a view or cursor. Returns false if it cannot. */
  follow(object: ObjectId): boolean {
    if (this.followed + 1 >= MAX_FOLLOWED && this.end - this.last > MAX_SCANNED_STEPS) return false;
    if (++this.followed < MAX_FOLLOWED) this.addSites(this.log.sitesWith(object), { object });
    else if (this.followed === MAX_FOLLOWED)
      this.addSites(
        this.log.sites('call').filter((site) => this.log.calleeAt(site).contract),
        {},
      );
    return true;
  }

  private requeue(head: (typeof this.heads)[number]): void {
    if (head.isEnough?.()) return;
    const next = head.rest.next();
    if (next.done) return;
    head.step = next.value;
    let at = this.heads.length;
    while (at > 0 && this.heads[at - 1].step < head.step) at--;
    if (at === this.heads.length) this.heads.push(head);
    else this.heads.splice(at, 0, head);
  }
}
