// Looks at one point of a method: first from the method alone, then from its callers, as far out as the answer needs.
import { labelsReaching } from '../../flow/cfg';
import { readableBody, type MethodInfo } from '../../flow/classes';
import type { Label } from '../../flow/code';
import { Interpreter, isMain } from '../interpreter';
import { NEARBY, WHOLE_PROGRAM } from '../machine/budget';
import type { Frame, Probe } from '../machine/frame';
import type { State } from '../state/state';
import type { World } from '../world';
import { entriesOf } from './callers';

// Each root is a run of its own. Beyond these the callers together can do nearly all that the workspace can.
const MAX_CALLERS = 8;
const MAX_ROOTS = 16;
const MAX_STEPS = 40_000;

export interface Lookout<Seen> {
  readonly method: MethodInfo;
  readonly labels: readonly Label[];
  /** Called before, then after, each run of one of the instructions; `see` returns what has been seen so far. */
  readonly when: 'before' | 'after';
  see(frame: Frame, state: State, seen: Seen | undefined, firstRead: number): Seen;
  /** Whether knowing the callers could not improve it. */
  isSettled(seen: Seen): boolean;
}

export interface Sighting<Seen> {
  readonly seen: Seen;
  readonly run: Interpreter;
  readonly root: MethodInfo;
}

interface Root<Seen> {
  readonly method: MethodInfo;
  /** Somewhere between it and the question is a closure or a callback, which may also run after it has returned. */
  readonly isIndirect: boolean;
  /** What holds for all callers of the method that it was reached from. */
  readonly general?: Sighting<Seen>;
}

/** The root's instructions that can lead to the question. */
function regionOf<Seen>(
  root: Root<Seen>,
  lookout: Lookout<Seen>,
  chain: ReadonlySet<MethodInfo>,
): Set<Label> | undefined {
  const body = readableBody(root.method);
  if (!body || root.isIndirect) return undefined;
  const names = new Set([...chain].map(({ name }) => name));
  const calls = body.instructions.flatMap((each, label) =>
    each.op === 'call' && names.has(each.method.name) ? [label] : [],
  );
  // A recursive call needs its callee's exits, so the whole body has to run.
  if (
    calls.some(
      (label) => body.instructions[label].op === 'call' && body.instructions[label].method.name === root.method.name,
    )
  )
    return undefined;
  return labelsReaching(body, root.method === lookout.method ? lookout.labels : calls);
}

function watch<Seen>(
  world: World,
  root: Root<Seen>,
  lookout: Lookout<Seen>,
  chain: ReadonlySet<MethodInfo>,
): { sighting?: Sighting<Seen>; isWhole: boolean; hasSkipped: boolean } {
  let seen: Seen | undefined;
  const starts: number[] = [];
  const isAt = (frame: Frame): boolean => frame.method === lookout.method && lookout.labels.includes(frame.label);
  const probe: Probe = {
    chain,
    region: regionOf(root, lookout, chain),
    before(frame, state) {
      if (!isAt(frame)) return;
      frame.run.budget.makeRoom();
      starts[state.depth] = frame.run.reads.length;
      if (lookout.when === 'before') seen = lookout.see(frame, state, seen, starts[state.depth]);
    },
    after(frame, state) {
      if (lookout.when === 'after' && isAt(frame)) seen = lookout.see(frame, state, seen, starts[state.depth]);
    },
  };
  const isClosed = isMain(root.method);
  const run = new Interpreter(world, root.method, probe, isClosed ? WHOLE_PROGRAM : NEARBY, isClosed);
  const { isFinished } = run.launch();
  return {
    sighting: seen === undefined ? undefined : { seen, run, root: root.method },
    isWhole: isFinished,
    hasSkipped: run.hasSkipped,
  };
}

export interface Climb<Seen> {
  /** Together they cover every way in which the workspace reaches the point. */
  readonly sightings: readonly Sighting<Seen>[];
  /** The method itself was too much to run to its end. */
  readonly isCutShort: boolean;
}

export function climb<Seen>(world: World, lookout: Lookout<Seen>): Climb<Seen> {
  const chain = new Set([lookout.method]);
  const roots: Root<Seen>[] = [{ method: lookout.method, isIndirect: false }];
  const sightings = new Set<Sighting<Seen>>();
  let innermost: Sighting<Seen> | undefined;
  let steps = 0;
  for (const root of roots) {
    const { method, isIndirect, general } = root;
    const keep = (sighting: Sighting<Seen> | undefined): unknown => sighting && sightings.add(sighting);
    if (general && sightings.has(general)) continue;
    if (general && steps > MAX_STEPS && !isMain(method)) {
      keep(general);
      continue;
    }
    const { sighting, isWhole, hasSkipped } = watch(world, root, lookout, chain);
    steps += sighting?.run.budget.steps ?? 0;
    if (!general) {
      if (!isWhole || !sighting) return { sightings: sighting ? [sighting] : [], isCutShort: !isWhole };
      innermost = sighting;
    }
    if (!isWhole || (isIndirect && hasSkipped)) keep(general);
    else if (isMain(method) || (!isIndirect && (!sighting || lookout.isSettled(sighting.seen)))) keep(sighting);
    else {
      const entries = entriesOf(world, method, MAX_CALLERS);
      const widest = isIndirect ? general : sighting;
      const added = entries?.map((entry) => ({
        method: entry.caller,
        isIndirect: isIndirect || entry.isIndirect,
        general: widest,
      }));
      // A caller that has had its turn did not know then that this method leads to the question.
      const waiting = roots.slice(roots.indexOf(root) + 1);
      const isRepeated = (next: Root<Seen>): boolean =>
        waiting.some((other) => other.method === next.method && other.isIndirect === next.isIndirect) ||
        roots.filter((other) => other.method === next.method).length > (isMain(next.method) ? 2 : 0);
      const fresh = added?.filter((next) => !isRepeated(next));
      if (!added || !fresh || roots.length + fresh.length > MAX_ROOTS) keep(widest);
      else {
        for (const next of added) chain.add(next.method);
        roots.push(...fresh);
      }
    }
  }
  return { sightings: sightings.size > 0 || !innermost ? [...sightings] : [innermost], isCutShort: false };
}
