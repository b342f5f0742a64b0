// Two objects can share state though no call ever had both, as a logger does with its parent. Snapshots show such links.
import type { Call } from '../../../trace/trace';
import type { ObjectId, Reference } from '../../../trace/values';
import { isSameValue } from '../../races';
import type { CallLog } from '../log';
import { snapshotAt } from '../../../trace/snapshot';
import type { Request } from './family';
import { NEVER } from './heap';
import type { Shadow } from './shadow';

// Each costs a search of the snapshots, or of the calls.
const MAX_OBJECTS = 48;
const MAX_SNAPSHOTS = 200;

/** The calls outside a family across which snapshots show a change to one of some objects. */
function changersOf(log: CallLog, objects: readonly ObjectId[], { family, outcomes }: Shadow): Call[] {
  const { trace } = log;
  const steps = new Set<number>();
  for (const object of objects)
    for (const step of trace.snapshotsWith(object, family.end)) {
      if (steps.size === MAX_SNAPSHOTS) break;
      if (trace.siteAt(step).kind === 'call' && !outcomes.has(step)) steps.add(step);
    }
  return [...steps]
    .map((step) => trace.call(step))
    .filter(({ step, end, callee }) => {
      const [before, after] = [snapshotAt(trace, step), snapshotAt(trace, end)];
      const differs = (object: ObjectId): boolean =>
        [...(after.get(object)?.slots ?? [])].some(
          ([key, value]) => !isSameValue(before.get(object)?.slots.get(key), value),
        );
      return callee === undefined && objects.some(differs);
    });
}

/** `@CachePut` stores into the map inside a cache, under a call that is given neither. */
export const foreignChanges = ({ log, family, outcomes }: Shadow, object: ObjectId): Call[] =>
  log
    .innerChanges(object, family.end)
    .filter((call) => !outcomes.has(call.step) && !outcomes.has(log.callAround(call)?.step ?? NEVER));

/** The request, with the calls and objects that snapshots link to it. Undefined if there are none. */
export function widened(shadow: Shadow, request: Request): Request | undefined {
  const { log, family, outcomes } = shadow;
  const { seeds, asked, end } = request;
  const [seenAt] =
    asked && log.trace.snapshot(asked.step) ? [asked.step] : log.trace.snapshotsWith(seeds[0]?.id ?? 0, end);
  const snapshot = snapshotAt(log.trace, seenAt);
  const shown = new Map(seeds.map((seed) => [seed.id, seed]));
  for (const id of shown.keys())
    for (const value of snapshot.get(id)?.slots.values() ?? [])
      if (value.kind === 'object' && value.text === undefined && shown.size < MAX_OBJECTS) shown.set(value.id, value);
  const read = [...(outcomes.get(asked?.step ?? NEVER)?.reads.keys() ?? [])].flatMap(({ holder }) => holder.id ?? []);
  for (const id of read) shown.set(id, shown.get(id) ?? (log.trace.object(id) as Reference));
  const objects = [...new Set([...read, ...shown.keys()])].slice(0, MAX_OBJECTS);
  const calls = [...changersOf(log, objects, shadow), ...objects.flatMap((id) => foreignChanges(shadow, id))];
  const isUsed = (object: Reference): boolean => log.hasLibraryState(object) && log.isHandedOver(object.id);
  const held = [...shown.values()].filter((object) => !family.members.has(object.id) && isUsed(object));
  return held.length + calls.length === 0 ? undefined : { ...request, seeds: [...seeds, ...held], calls };
}
