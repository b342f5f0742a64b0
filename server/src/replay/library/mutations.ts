// The calls that changed a library's object, or something that it holds.
import type { Task } from '../../base/task';
import { containerKindOf } from '../../contracts/lookup';
import { isArray } from '../../flow/types';
import type { Step } from '../../trace/trace';
import { objectOf, type Reference, type Value } from '../../trace/values';
import { itemsOfArray } from './containers/items';
import type { Engines } from './engines';
import { decided, type Verdict } from './verdict';

// Each costs a replay of its own calls.
const MAX_HELD = 32;

/** Latest first. */
export function* mutationsOf(engines: Engines, object: Reference, before: Step, task: Task): Iterable<Verdict> {
  const { log } = engines;
  if (object.text !== undefined || (!log.isHandedOver(object.id) && !log.producerOf(object.id))) return;
  const simulation =
    !isArray(object.type) && containerKindOf(object.type, log.hierarchy) && engines.simulation(object, task);
  const store = simulation ? simulation.handles.get(object.id)?.store : undefined;
  if (!simulation || !store?.isExact || store.doubts.some((step) => step !== store.created))
    return yield* engines
      .explainer({ seeds: [object], end: before }, task)
      .mutationsOf(object, before)
      .reverse();
  for (const step of simulation.mutations.toReversed())
    if (step < before) yield decided('contract-change', step, 'mutated');
}

function heldBy(engines: Engines, holder: Reference, before: Step, task: Task): (Value | undefined)[] {
  const { log } = engines;
  if (isArray(holder.type)) return itemsOfArray(log, holder, before)?.map(({ value }) => value) ?? [];
  if (!containerKindOf(holder.type, log.hierarchy)) return [];
  const elements = engines.simulation(holder, task, before).handles.get(holder.id)?.store.elements() ?? [];
  return elements.flatMap(({ value, mapping }) => [value, mapping?.key]);
}

/**
 * `inner.add(x)` for `outer.toString()`: the last change to some objects, or to the library objects that they hold.
 * `isWhole` is false where they hold too many to look into.
 */
export function lastChangeWithin(
  engines: Engines,
  roots: readonly Reference[],
  before: Step,
  task: Task,
): { step?: Step; isWhole: boolean } {
  const { log } = engines;
  const objects = new Map(roots.map((root) => [root.id, root]));
  let step: Step | undefined;
  for (const object of objects.values()) {
    const [last] = isArray(object.type) ? [] : mutationsOf(engines, object, before, task);
    if (last?.writer !== undefined) step = Math.max(step ?? 0, last.writer);
    for (const value of heldBy(engines, object, before, task)) {
      const held = objectOf(value);
      const canChange = held && held.text === undefined && log.hasLibraryState(held) && !log.isImmutable(held.type);
      if (canChange && objects.set(held.id, held).size > MAX_HELD) return { step, isWhole: false };
    }
  }
  return { step, isWhole: true };
}
