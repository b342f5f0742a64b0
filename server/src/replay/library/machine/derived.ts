// Who wrote a result that a library computed, rather than took from where the application put it.
import { isValueType, STREAM } from '../../../flow/types';
import { containerKindOf } from '../../../contracts/lookup';
import type { Step } from '../../../trace/trace';
import { objectOf } from '../../../trace/values';
import { isConstruction, operandsOf } from '../log';
import { decided, type Verdict } from '../verdict';
import { isCached, mayBeCached } from './bookkeeping';
import { Instance, isSame, latestElement, NEVER, partsOf, type Cell } from './heap';
import { Probe, type Change } from './probe';
import type { Outcome, Shadow } from './shadow';
import { stepOf, verdictOn } from './versions';

/** Whether the call returns what it has just stored, as `incrementAndGet`, `merge` and a builder's setter do. */
function returnsOwnWrite({ log }: Shadow, outcome: Outcome, probe: Probe): boolean {
  const { call, result, cells, reads, isResultStored } = outcome;
  if (!result || result.source || result.datum === null || cells.length === 0) return false;
  if (result.route === 0) return true;
  // `row.getInt(1)` is 0 and sets `wasNull` to false. A number that is only equal must be in a slot that the call advanced,
  // and follow from what that slot held: a count of calls can equal any result once.
  const isAdvanced = ({ holder, key }: Cell): boolean =>
    [...reads.keys()].some((read) => read.holder === holder && read.key === key && probe.dependsOn(read) !== false);
  const isBehind = (cell: Cell): boolean => cell.datum instanceof Instance || isResultStored || isAdvanced(cell);
  const holding = cells.filter((cell) => isSame(cell.datum, result.datum) && isBehind(cell));

  const isFlag = call.result?.kind === 'primitive' && call.result.type === 'boolean';
  const isStream = log.hierarchy.isSubtype(log.calleeOf(call).method.owner, STREAM);
  if (result.isGiven) return !isStream && holding.length > 0;
  // `calendar.getTimeInMillis()` stores its result too, but a second call stores nothing new: that is a cache.
  return !isFlag && !isStream && holding.some(({ holder }) => holder.born !== call.step) && !probe.isIdempotent();
}

/** `new BitSet(8).length()`: no call has changed the result, so it comes from the receiver's making. */
function ofUnchanged({ world, log }: Shadow, { call, reads, result }: Outcome, { isSure, passed }: Change): Verdict {
  const first = operandsOf(call).find(
    (operand) => objectOf(operand) && (call.target ?? objectOf(operand)?.text === undefined),
  );
  const receiver = first && world.datumOf(first);
  if (!(receiver instanceof Instance))
    return decided('no-receiver', passed[0] ?? call.step, 'computed', passed.length === 0);
  const cells = [...reads.keys()];
  // `date.plusDays(1)` makes a new value from an immutable one. `bits.get(0, 8)` only copies part of its receiver.
  const isFresh = result?.datum instanceof Instance && result.datum.born === call.step;
  const isSibling = isFresh && (result.datum as Instance).type === receiver.type && log.isImmutable(receiver.type);
  // So does `text.getBytes(charset)`, whatever the type of its result.
  if (isSibling || isValueType(receiver.type)) return decided('from-immutable', call.step, 'computed');
  const sought = result?.datum === 1 ? call.args.map((arg) => world.datumOf(arg)) : [];
  const found = cells.find(
    (cell) => cell.isGiven && sought.some((arg) => arg instanceof Instance && isSame(arg, cell.datum)),
  );
  if (found && found.origin < found.stored) return { ...verdictOn(world, found, false), role: 'added' };
  // `map.keySet().size()` goes back to the making of the map, and not of its view.
  const isView = call.target !== undefined && containerKindOf(receiver.type, log.hierarchy) !== undefined;
  const parts = isView ? partsOf(receiver) : new Set<Instance>();
  const behind = cells.flatMap(({ holder }) =>
    parts.has(holder) &&
    holder.length === undefined &&
    holder.born !== NEVER &&
    containerKindOf(holder.type, log.hierarchy)
      ? [holder.born]
      : [],
  );
  const isKnown = receiver.isSure && cells.every((cell) => cell.isSure);
  return decided('never-changed', stepOf(Math.min(receiver.born, ...behind)), 'created', isSure && isKnown);
}

/** `list.add(x)` when `x` is there already leaves `list.contains(x)` as it was, and is still its last write. */
function lastAddition(shadow: Shadow, { call, result }: Outcome, after: Step): Step | undefined {
  const { world, log } = shadow;
  const receiver = call.target && world.datumOf(call.target);
  const shape = receiver instanceof Instance ? containerKindOf(receiver.type, log.hierarchy) : undefined;
  if (result?.datum !== 1 || shape === 'map' || shape === 'set') return undefined;
  const [sought, parts] = [world.datumOf(call.args[0]), partsOf(receiver)];
  const adds = ({ call: { step }, cells }: Outcome): boolean =>
    step > after &&
    step < call.step &&
    cells.some((cell) => cell.origin === step && cell.isGiven && parts.has(cell.holder) && isSame(cell.datum, sought));
  return [...shadow.outcomes.values()].findLast(adds)?.call.step;
}

/** `sb.setCharAt(0, 'a')` over an 'a' leaves `sb.toString()` as it was, and is still its last write. */
function lastRewrite(shadow: Shadow, { call, reads }: Outcome, after: Step): Cell | undefined {
  if (call.args.length > 0 || call.result?.kind !== 'object') return undefined;
  return [...reads.keys()]
    .filter(
      ({ key, stored, origin, isUpdate, previous }) =>
        typeof key === 'number' && stored > after && origin === stored && !isUpdate && previous,
    )
    .sort((a, b) => b.stored - a.stored)
    .find((cell) => !isCached(shadow, cell));
}

/** `buffer.getInt(4)`, `reader.read()`: the value is in the elements that were read. What moved the cursor only chose them. */
function ofElement(
  shadow: Shadow,
  { call, result, cells }: Outcome,
  probe: Probe,
  change?: Change,
): Verdict | undefined {
  const isPlaced = call.target && (call.args.length > 0 || cells.length > 0);
  const element = result && result.datum !== null && isPlaced ? latestElement(result) : undefined;
  if (!element || element.isUpdate || element.origin === NEVER || isCached(shadow, element)) return undefined;
  // `calendar.get(DAY_OF_MONTH)` is computed from the minute too, and does not depend on it.
  if (probe.dependsOn(element) === false) return undefined;
  const selectedBy =
    change?.isSure && change.cell && change.cell.stored > element.stored ? change.cell.stored : undefined;
  return { ...decided('element-at-cursor', element.origin, 'stored', element.isSure), selectedBy };
}

/**
 * `name.add(0, first)` changes `name.get(1)`, which is made from one element that it only moved. Running the read on earlier
 * states cannot show whether that call gave the result anything else.
 */
function ofMovedElement({ call, reads }: Outcome, change: Step): Verdict | undefined {
  const elements = [...reads.keys()].filter(({ key, stored }) => typeof key === 'number' && stored === change);
  const [moved] = elements;
  const isMoved = elements.length === 1 && moved.datum instanceof Instance && moved.origin < change;
  const isByIndex = call.args.some(({ kind }) => kind === 'primitive') && call.result?.kind === 'object';
  if (!isMoved || !isByIndex || moved.origin === NEVER) return undefined;
  const parts = partsOf(moved.datum);
  const changes = [...reads.keys()].filter(({ holder }) => parts.has(holder)).map(({ stored }) => stored);
  const writer = Math.max(moved.origin, ...changes.filter((step) => step < change));
  return { ...decided('made-from-moved', writer, 'stored', false), doubts: [change], selectedBy: change };
}

/** A write since `after` that left the result as it was. */
function ofSilentWrite(shadow: Shadow, outcome: Outcome, after: Step, isSure: boolean): Verdict | undefined {
  const rewritten = lastRewrite(shadow, outcome, after);
  if (rewritten) return decided('same-value-rewrite', rewritten.stored, 'changed', isSure && rewritten.isSure);
  const added = isMembership(shadow, outcome) ? lastAddition(shadow, outcome, after) : undefined;
  return added === undefined ? undefined : decided('added-again', added, 'added', isSure);
}

const isMembership = ({ log }: Shadow, { call }: Outcome): boolean =>
  log.calleeOf(call).contract?.effects.some(({ does }) => does === 'find') === true;

/** A second `date.setTime(t)` writes `date.getTime()` again. A second `set.add(x)` does not write `set.size()`. */
function countsRepeats(shadow: Shadow, outcome: Outcome): boolean {
  const { call } = outcome;
  const { contract, convention } = shadow.log.calleeOf(call);
  return contract
    ? isMembership(shadow, outcome) &&
        containerKindOf(objectOf(call.target)?.type ?? '', shadow.log.hierarchy) === 'bag'
    : call.result?.kind !== 'null' && convention !== 'finds' && convention !== 'counts';
}

/** `sb.append("x")` for `sb.length()`: the last call before which the result would have been another. */
function ofLastChange(shadow: Shadow, outcome: Outcome, probe: Probe, cell: Cell, { isSure, passed }: Change): Verdict {
  const repeat = isSure && countsRepeats(shadow, outcome) ? probe.repeatOf(cell.stored, passed) : undefined;
  const writer = repeat ?? cell.stored;
  const made = shadow.outcomes.get(writer)?.call;
  const role = made && isConstruction(made) ? 'created' : 'changed';
  return decided(writer === cell.stored ? 'last-change' : 'same-change-again', writer, role, isSure);
}

export function derivedVerdict(shadow: Shadow, outcome: Outcome): Verdict | undefined {
  const { call, result, reads } = outcome;
  const probe = new Probe(shadow, outcome);
  // `Math.max(a, b)`
  if (!call.target && (reads.size === 0 || result?.isGiven)) return decided('reads-nothing', call.step, 'computed');
  if (returnsOwnWrite(shadow, outcome, probe)) return decided('returns-own-write', call.step, 'stored');
  const change = probe.lastChange();
  const element = ofElement(shadow, outcome, probe, change);
  if (element) return element;

  const source = result?.source;
  const last = change ? change.cell : source;
  // `format.toPattern()` may return a cached text. Only calling it on earlier states would show who is behind that.
  if (!change?.isSure && last && mayBeCached(shadow, last)) return undefined;
  // `point.getX()` returns a field as it is, so its store is the answer unless those calls have found a better one.
  if (source && (!change || (change.cell === source && !change.isSure))) return verdictOn(shadow.world, source, false);
  if (!change) return undefined;

  const { cell, isSure } = change;
  if (cell)
    return (
      ofSilentWrite(shadow, outcome, cell.stored, isSure) ??
      ofMovedElement(outcome, cell.stored) ??
      ofLastChange(shadow, outcome, probe, cell, change)
    );
  const unchanged = ofUnchanged(shadow, outcome, change);
  return ofSilentWrite(shadow, outcome, unchanged.writer ?? NEVER, isSure) ?? unchanged;
}
