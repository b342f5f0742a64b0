// A library's stores into an array that no call has kept. The calls that were given it then tell all, with no bytecode run.
import { canChange } from '../../contracts/contract';
import { isPlatformClass } from '../../contracts/lookup';
import { fillsArray } from '../../contracts/models';
import { useOfBuffer } from '../../contracts/text';
import { isArray, isValueType, OBJECT } from '../../flow/types';
import type { Site } from '../../trace/sites';
import type { Call, Step } from '../../trace/trace';
import { numberOf, objectOf, type Reference, type Value } from '../../trace/values';
import type { CallLog } from './log';
import { NEVER } from './machine/heap';
import { decided, type Verdict } from './verdict';

const ZERO: Value = { kind: 'primitive', type: 'int', value: 0 };

/** `Arrays.fill(a, 0)` is done with the array when it returns. `Arrays.asList(a)` and `ByteBuffer.wrap(a)` keep it. */
function isBorrowedAt(log: CallLog, site: Site): boolean {
  const { contract, model, method } = log.calleeAt(site);
  if (contract) return !contract.effects.some(({ does }) => does === 'view');
  if (model || isValueType(method.owner) || useOfBuffer(method)) return true;
  const givesObject =
    site.dispatch !== 'static' ||
    !(isValueType(method.returns) || method.returns === 'void' || isArray(method.returns));
  return isPlatformClass(method.owner) && (!givesObject || !method.parameters.some(isArray));
}

/** Whether a call stored into an element; undefined where only its code can tell. */
function storesElement(log: CallLog, call: Call, array: Reference, index: number): boolean | undefined {
  const { contract, model, method } = log.calleeOf(call);
  const positions = call.args.flatMap((arg, position) => (objectOf(arg)?.id === array.id ? [position] : []));
  const within = (from: Value, count: number): boolean => index >= numberOf(from) && index < numberOf(from) + count;
  if (model?.is === 'arraycopy')
    return !call.thrown && positions.includes(2) && within(call.args[3], numberOf(call.args[4]));
  if (model?.is === 'access' && model.address === 'element')
    return model.access === 'set' && !call.thrown && positions.includes(0) && within(call.args[1], 1);
  // A store through a handle or `Unsafe` has a stand-in.
  if (model && (model.is !== 'access' || log.trace.jvmAt(call.step).observes)) return false;
  const use =
    log.calleeOf(call).target && isPlatformClass(objectOf(call.target)?.type ?? method.owner) && useOfBuffer(method);
  if (use === 'copies') return false;
  if (use && !call.thrown) return within(call.args[1] ?? ZERO, numberOf(call.result));
  if (!contract) {
    const isOpaque =
      isPlatformClass(method.owner) && !model && positions.every((position) => method.parameters[position] === OBJECT);
    return isOpaque || (isValueType(method.owner) && !fillsArray(method)) ? false : undefined;
  }
  if (!positions.some((position) => canChange(contract, position))) return false;
  const [effect] = contract.effects;
  if (effect.does !== 'store' || call.thrown) return undefined;
  const { place } = effect;
  return (
    place.at !== 'range' ||
    within(call.args[place.from], numberOf(call.args[place.to]) - numberOf(call.args[place.from]))
  );
}

/** `list.toArray()` gives an array that the library does not keep, where `buffer.array()` gives its own. */
function isLetGo(log: CallLog, producer: Call): boolean {
  const { contract, model, method } = log.calleeOf(producer);
  const isCopy = contract?.effects.some(({ does }) => does === 'copy') === true;
  return (
    isCopy || model !== undefined || isValueType(method.owner) || (isPlatformClass(method.owner) && !producer.target)
  );
}

/** Undefined if no call stored there between the two steps, and `unknown` where only the calls' code can tell. */
export function lastStoreByLog(
  log: CallLog,
  array: Reference,
  index: number,
  after: Step | undefined,
  before: Step,
): Verdict | undefined | 'unknown' {
  const sites = log.sitesWith(array.id);
  const producer = log.producerOf(array.id);
  if (!sites.every((site) => isBorrowedAt(log, site)) || (producer && !isLetGo(log, producer))) return 'unknown';
  // A library can also come by it through a field of the application's, and then it is in that call's snapshots.
  for (const step of log.trace.snapshotsWith(array.id, before)) {
    if (step <= (after ?? NEVER)) break;
    const site = log.trace.siteAt(step);
    if (site.kind === 'call' && !sites.includes(site) && !log.calleeAt(site).contract && !log.calleeAt(site).model)
      return 'unknown';
  }
  for (const call of log.calls({
    object: array.id,
    sites: sites.map(({ id }) => id),
    after,
    before,
    backward: true,
  })) {
    const stores = storesElement(log, call, array, index);
    if (stores === undefined) return 'unknown';
    if (stores) return decided('array-contract', call.step, log.calleeOf(call).model ? 'copied' : 'stored');
  }
  return producer && producer.step > (after ?? NEVER)
    ? decided('array-handed-over', producer.step, 'copied')
    : undefined;
}

/** Latest first, every call that stored there. Undefined where only the calls' code can tell. */
export function storesByLog(log: CallLog, array: Reference, index: number, before: Step): Verdict[] | undefined {
  const sites = log.sitesWith(array.id);
  if (!sites.every((site) => isBorrowedAt(log, site)) || log.producerOf(array.id)) return undefined;
  const calls = [...log.calls({ object: array.id, sites: sites.map(({ id }) => id), before, backward: true })];
  const answers = calls.map((call) => storesElement(log, call, array, index));
  if (answers.includes(undefined)) return undefined;
  return calls.flatMap((call, at) => (answers[at] ? [decided('array-contract', call.step, 'stored')] : []));
}
