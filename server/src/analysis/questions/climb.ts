// Looks at one point of a method: first from the method alone, then from its callers, as far out as the answer needs.
import { labelsReaching } from '../../flow/cfg';
import { readableBody, type MethodInfo } from '../../flow/classes';
import type { Label } from '../../flow/code';
import { Interpreter } from '../interpreter';
import { NEARBY, WHOLE_PROGRAM } from '../machine/budget';
import type { Frame, Probe } from '../machine/frame';
import type { State } from '../state/state';
import type { World } from '../world';
import { entriesOf, startsProgram } from './callers';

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
  /** The method that the question is in. */
  readonly reader: MethodInfo;
}

interface Root<Seen> {
  readonly method: MethodInfo;
  /** Somewhere between it and the question is a closure or a callback, which may also run after it has returned. */
  readonly isIndirect: boolean;
  /** The methods between it and the question. */
  readonly path: ReadonlySet<MethodInfo>;
  /** What holds for all callers of the methods that it was reached from. It stands if this root tells no better. */
  readonly general: Sighting<Seen>[];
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
  const isClosed = startsProgram(world, root.method);
  const run = new Interpreter(world, root.method, probe, isClosed ? WHOLE_PROGRAM : NEARBY, isClosed);
  const { isFinished } = run.launch();
  return {
    sighting: seen === undefined ? undefined : { seen, run, root: root.method, reader: lookout.method },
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
  const waiting: Root<Seen>[] = [{ method: lookout.method, isIndirect: false, path: new Set(), general: [] }];
  const sightings = new Set<Sighting<Seen>>();
  const keep = (some: readonly Sighting<Seen>[]): void => some.forEach((sighting) => sightings.add(sighting));
  let innermost: Sighting<Seen> | undefined;
  let [steps, planned] = [0, 1];
  for (let root; (root = waiting.shift());) {
    const { method, isIndirect, general } = root;
    const isStart = startsProgram(world, method);
    if (innermost && (general.every((each) => sightings.has(each)) || (steps > MAX_STEPS && !isStart))) {
      keep(general);
      continue;
    }
    const { sighting, isWhole, hasSkipped } = watch(world, root, lookout, chain);
    const own = sighting ? [sighting] : [];
    steps += sighting?.run.budget.steps ?? 0;
    if (!innermost && (!isWhole || !sighting)) return { sightings: own, isCutShort: !isWhole };
    innermost ??= sighting;
    if (!isWhole || (isIndirect && hasSkipped)) keep([...general, ...own]);
    else if (isStart || (!isIndirect && (!sighting || lookout.isSettled(sighting.seen)))) keep(own);
    else {
      const widest = isIndirect ? [...general, ...own] : own;
      const path = new Set(root.path).add(method);
      const entries = entriesOf(world, method, MAX_CALLERS)?.filter(({ caller }) => !path.has(caller));
      if (!entries || planned + entries.length > MAX_ROOTS) keep(widest);
      else {
        for (const entry of entries) {
          const next = { method: entry.caller, isIndirect: isIndirect || entry.isIndirect, path, general: [...widest] };
          const same = waiting.find((other) => other.method === next.method && other.isIndirect === next.isIndirect);
          chain.add(next.method);
          same?.general.push(...widest);
          if (same) continue;
          waiting.push(next);
          planned++;
        }
      }
    }
  }
  return { sightings: sightings.size > 0 || !innermost ? [...sightings] : [innermost], isCutShort: false };
}
