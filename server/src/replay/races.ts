// Which stores a read can have seen when threads run side by side.
import type { Step, Trace } from '../trace/trace';
import { valueKey, type Value } from '../trace/values';
import { accessesOf, sitesOf } from './stores';
import type { Cell } from './writes';

// Each thread has at most one store under way, so this covers more threads than contend for one location.
const MAX_RIVALS = 64;

export const isSameValue = (a: Value | undefined, b: Value | undefined): boolean =>
  a === undefined || b === undefined || valueKey(a) === valueKey(b);

/** The application's stores that can be the last before a step, latest first. Several only in a race. */
export function lastStores(trace: Trace, cell: Cell, before: Step): Step[] {
  const earlier: Step[] = [];
  let settled: Step | undefined;
  for (const step of accessesOf(trace, cell, 'write', before)) {
    if (settled !== undefined && trace.precedes(step, settled)) break;
    if (earlier.push(step) === MAX_RIVALS || trace.threads.length === 1) break;
    if (settled === undefined && trace.precedes(step, before)) settled = step;
  }
  if (trace.threads.length === 1 || before >= trace.steps) return earlier;
  // A store is logged just after it happens, so one that the read saw may be logged later.
  const sites = new Set(sitesOf(trace, cell, 'write'));
  const late = [...trace.overlapping(before)].filter((step) => {
    if (step < before || !sites.has(trace.siteAt(step).id)) return false;
    const { target, index } = trace.event(step);
    return isSameValue(target, cell.object) && (cell.kind === 'field' || index === cell.index);
  });
  return [...earlier, ...late];
}
