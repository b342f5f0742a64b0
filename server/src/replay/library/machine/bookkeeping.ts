// What a library stores for itself during a read, such as a cache or an access order, writes no value.
import { objectOf } from '../log';
import type { Cell } from './heap';
import { Probe } from './probe';
import type { Outcome, Shadow } from './shadow';

export function isBookkeeping(shadow: Shadow, outcome: Outcome, changes: readonly Cell[]): boolean {
  const { call } = outcome;
  if (shadow.onlyReads(call)) return true;
  const { result, target } = call;
  if (!result || !target || objectOf(result)?.id === objectOf(target)?.id) return false;
  if (changes.some((cell) => cell.isGiven && cell.origin === call.step)) return false;
  return new Probe(shadow, outcome).isIdempotent();
}

export function isCached(shadow: Shadow, cell: Cell): boolean {
  const outcome = shadow.outcomes.get(cell.origin);
  return outcome !== undefined && cell.holder.born !== cell.origin && isBookkeeping(shadow, outcome, [cell]);
}
