// Why not: the branch that turned the run away from a line, or from a write that would have changed a value.
import { memo } from '../base/memo';
import { conventionOf, isSparedBy } from '../contracts/conventions';
import { editOf, holdsText } from '../contracts/text';
import { CONSTRUCTOR, STATIC_INITIALISER } from '../flow/classes';
import type { Member, Site, SiteId } from '../trace/sites';
import type { Search, Step, Trace } from '../trace/trace';
import { objectOf, type Reference, type Value } from '../trace/values';
import { methodAt } from './calls';
import { decidersOf } from './control';
import type { Location } from './locations';
import { isSameValue } from './races';
import type { Run } from './run';

// A setter is skipped where its caller is, or that one's. Further out, a branch skips too much to be about this write.
const MAX_CALL_DEPTH = 3;
// A method with more callers, or a field with more assignments, is searched at these only.
const MAX_SITES = 24;
// How many of a branch's latest executions are tried for one that concerns the object.
const MAX_EXECUTIONS = 32;
// A container's latest events show which variables hold it.
const MAX_SIGHTINGS = 200;

export interface Skip {
  /** What did not run. */
  readonly site: Site;
  /** A `branch` event. */
  readonly branch: Step;
}

export interface Window extends Pick<Search, 'after' | 'before' | 'frame'> {
  /** Only a frame that has this object in hand counts. */
  readonly object?: Reference;
}

const keyOf = ({ owner, name }: Member): string => `${owner} ${name}`;
const receiverOf = (trace: Trace, { operands, dispatch }: Site): Site | undefined =>
  dispatch === 'virtual' && operands[0]?.length === 1 ? trace.site(operands[0][0]) : undefined;

const indexes = new WeakMap<Trace, ReadonlyMap<string, readonly Site[]>>();

/** The calls of each method, and the assignments of and calls on each field, whether or not they ran. */
function indexed(trace: Trace, key: string): readonly Site[] {
  const all = memo(indexes, trace, () => {
    const index = new Map<string, Site[]>();
    const add = (name: string, site: Site): number => memo(index, name, (): Site[] => []).push(site);
    for (const site of trace.classes.flatMap(({ methods }) => methods.flatMap(({ sites }) => sites))) {
      const { kind, member } = site;
      if (member && kind === 'writeField') add(`write ${keyOf(member)}`, site);
      if (!member || kind !== 'call') continue;
      add(`call ${member.name}${member.descriptor}`, site);
      const receiver = receiverOf(trace, site);
      if (receiver?.member && receiver.kind === 'readField') add(`on ${keyOf(receiver.member)}`, site);
    }
    return index;
  });
  return all.get(key) ?? [];
}

/** Whether the way that a branch took can still come to a site, without another of the branches deciding it. */
function staysOnCourse(trace: Trace, branch: Step, goals: ReadonlySet<SiteId>): boolean {
  const next = trace.nextInFrame(branch);
  const own = trace.siteAt(branch).id;
  const reached = new Set(next === undefined ? [] : [trace.siteAt(next).id]);
  for (const id of reached) {
    if (goals.has(id)) return true;
    const { successors } = trace.site(id);
    if (successors.length === 1 && id !== own) reached.add(successors[0]);
  }
  return false;
}

function callersOf(trace: Trace, { method }: Site): readonly Site[] {
  const isRelated = (owner: string): boolean =>
    owner === method.owner.name ||
    (method.name !== CONSTRUCTOR &&
      (trace.supertypes(owner).includes(method.owner.name) || trace.supertypes(method.owner.name).includes(owner)));
  return indexed(trace, `call ${method.name}${method.descriptor}`).filter(
    ({ member }) => member && isRelated(member.owner),
  );
}

/** The nearest branch that led away from a site: in its own method, else around a call of that. */
export function turnedAway(run: Run, site: Site, window: Window, depth = 0): Step | undefined {
  const { trace } = run;
  const { object, ...bounds } = window;
  if (trace.omits(bounds.after ?? -1, bounds.before ?? Infinity, [site.id])) return undefined;
  const isConcerned = (step: Step): boolean =>
    !object || trace.first({ frame: trace.event(step).frame, object: object.id }) !== undefined;
  const seen = new Set([site.id]);
  for (let goals = new Set(seen); goals.size > 0;) {
    const sites = [...goals].flatMap((id) => decidersOf(trace.site(id))).filter((id) => !seen.has(id));
    const ran = sites.filter((id) => trace.executions(id) > 0);
    let tried = 0;
    for (const branch of ran.length > 0 ? trace.find({ ...bounds, sites: ran, backward: true }) : []) {
      if (isConcerned(branch) && !staysOnCourse(trace, branch, goals)) return branch;
      if (++tried === MAX_EXECUTIONS) break;
    }
    for (const id of sites) seen.add(id);
    goals = new Set(sites);
  }
  if (window.frame !== undefined || depth === MAX_CALL_DEPTH) return undefined;
  run.task.checkpoint();
  const found = callersOf(trace, site)
    .slice(0, MAX_SITES >> depth)
    .flatMap((call) => turnedAway(run, call, window, depth + 1) ?? []);
  return found.length > 0 ? Math.max(...found) : undefined;
}

/** `done = false` changes nothing where it is false already. */
function storesSame(trace: Trace, { operands }: Site, held: Value | undefined): boolean {
  const constants = (operands.at(-1) ?? []).map((id) => trace.site(id).constant);
  const isSame = (each: Value | undefined): boolean =>
    each?.kind === 'primitive' && held?.kind === 'primitive'
      ? Number(each.value) === Number(held.value)
      : each !== undefined && held !== undefined && isSameValue(each, held);
  return constants.length > 0 && constants.every(isSame);
}

function skipsAmong(run: Run, sites: readonly Site[], window: Window): Skip[] {
  return sites.slice(0, MAX_SITES).flatMap((site) => {
    const branch = turnedAway(run, site, window);
    return branch === undefined ? [] : { site, branch };
  });
}

/** `if (isWanted) items.add(item)`: the changing calls on the fields and variables that held a container. */
export function skippedChanges(run: Run, object: Reference, after: Step, before: Step): Skip[] {
  const { trace } = run;
  const changes = (site: Site): boolean =>
    holdsText(object.type) ? editOf(methodAt(site)).does !== 'nothing' : conventionOf(methodAt(site)) === 'mutates';
  const holders = new Map<string, Skip[]>();
  let sightings = 0;
  for (const step of trace.find({ object: object.id, before: before + 1, backward: true })) {
    const { site, frame, target, value, args } = trace.event(step);
    const passed = site.kind === 'enter' ? args.findIndex((arg) => objectOf(arg)?.id === object.id) : -1;
    const slot = site.method.parameters[passed]?.slot ?? site.slot ?? receiverOf(trace, site)?.slot;
    const isHolder = passed >= 0 || objectOf(value ?? target)?.id === object.id;
    if (isHolder && slot !== undefined)
      memo(holders, `${frame} ${slot}`, () => {
        const calls = site.method.sites.filter(
          (each) => each.kind === 'call' && receiverOf(trace, each)?.slot === slot,
        );
        return skipsAmong(run, calls.filter(changes), { after, before, frame });
      });
    else if (isHolder && site.member && site.dispatch === undefined) {
      const [key, holder] = [`on ${keyOf(site.member)}`, objectOf(target)];
      memo(holders, key, () => skipsAmong(run, indexed(trace, key).filter(changes), { after, before, object: holder }));
    }
    if (++sightings === MAX_SIGHTINGS) break;
  }
  return [...holders.values()].flat();
}

/** The writes of a location that were skipped between its last write and a read. Latest first, each branch once. */
export function skippedWrites(run: Run, location: Location, written: Step, read: Step, held?: Value): Skip[] {
  const { trace } = run;
  const wouldChange = (site: Site): boolean => !storesSame(trace, site, held);
  let skips: Skip[] = [];
  if (location.kind === 'local') {
    const { site, frame } = trace.event(location.write);
    const name = site.variable?.name;
    const isOwn = ({ kind, slot, variable }: Site): boolean =>
      kind === 'writeLocal' && slot === location.slot && (name === undefined || variable?.name === name);
    const sites = site.method.sites.filter((each) => isOwn(each) && each !== site && wouldChange(each));
    skips = skipsAmong(run, sites, { after: location.write, before: read, frame });
  } else if (location.kind === 'cell' && location.cell.kind === 'field') {
    const { field, object } = location.cell;
    const isNew = trace.siteAt(written).dispatch === 'new';
    const sites = indexed(trace, `write ${keyOf(field)}`).filter(
      (site) => site.method.name !== STATIC_INITIALISER && (isNew || site.method.name !== CONSTRUCTOR),
    );
    skips = skipsAmong(run, sites.filter(wouldChange), { after: written, before: location.before, object });
  } else if (location.kind === 'library') {
    const container = objectOf(trace.event(location.call).target);
    const { site, result } = trace.call(location.call);
    const changes =
      container && container.text === undefined ? skippedChanges(run, container, written, location.call) : [];
    skips = changes.filter((skip) => !result || !isSparedBy(methodAt(site), methodAt(skip.site)));
  }
  return [...new Map(skips.map((skip) => [skip.branch, skip])).values()].sort((a, b) => b.branch - a.branch);
}
