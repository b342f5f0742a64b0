// Stores into the application's fields by reflection, as far as the call log alone shows them.
import { memo } from '../../base/memo';
import { isPlatformClass } from '../../contracts/lookup';
import { isIndirection } from '../../contracts/models';
import type { Site, SiteId } from '../../trace/sites';
import type { Call, Step } from '../../trace/trace';
import type { Value } from '../../trace/values';
import type { Cell } from '../writes';
import { objectOf, reflectedName, type CallLog } from './log';
import { MAX_DOUBTS, type Verdict } from './verdict';

type FieldCell = Extract<Cell, { kind: 'field' }>;

// Of the calls since the field was written, only the latest are looked at.
const MAX_CALLS = 50_000;

const isHandle = ({ member }: Site): boolean =>
  member !== undefined && isIndirection(member) && member.owner.endsWith('Handle');

const takesObjectAndName = (log: CallLog, { member }: Site): boolean =>
  member !== undefined &&
  !isPlatformClass(member.owner) &&
  !log.classes.isRecorded(member.owner) &&
  member.descriptor.includes('Ljava/lang/Object;Ljava/lang/String;');

const candidates = new WeakMap<CallLog, SiteId[]>();

const staticStores = new WeakMap<CallLog, Call[] | undefined>();

/** Latest first, the calls at these sites that can store into a static field. Undefined if there are too many to look at. */
function storesToStatics(log: CallLog, sites: readonly SiteId[]): Call[] | undefined {
  if (sites.reduce((sum, site) => sum + log.trace.executions(site), 0) > MAX_CALLS) return undefined;
  return [...log.calls({ sites, backward: true })].filter(({ target }) => log.reflectedField(target)?.isStatic ?? true);
}

/** A value and its box count as one: a reflective call takes either. */
const isAlike = (a: Value, b: Value): boolean =>
  'value' in a && 'value' in b ? Object.is(a.value, b.value) : a.kind === b.kind && objectOf(a)?.id === objectOf(b)?.id;

/**
 * The last `Field.set` of a field since `after`, among the calls at some sites that store through a handle. `unknown`
 * where only the code of those calls can tell.
 */
export function reflectedStore(
  log: CallLog,
  { object, field }: FieldCell,
  sites: readonly Site[],
  after: Step | undefined,
  before: Step,
  seen: Value | undefined,
): Verdict | undefined | 'unknown' {
  if (sites.length === 0) return undefined;
  const wanted = `${(log.hierarchy.field(field) ?? field).owner}.${field.name}`;
  const ids = sites.map(({ id }) => id);
  const calls = object
    ? log.calls({ object: object.id, sites: ids, after, before, backward: true })
    : memo(staticStores, log, () => storesToStatics(log, ids))?.filter(
        ({ step }) => step > (after ?? -1) && step < before,
      );
  if (!calls) return 'unknown';
  let count = 0;
  for (const call of calls) {
    const reflected = reflectedName(call.target);
    if (reflected === undefined || ++count > MAX_CALLS) return 'unknown';
    const [holder, value] = call.args;
    if (reflected !== wanted || call.thrown || (object && objectOf(holder)?.id !== object.id)) continue;
    return !seen || isAlike(value, seen)
      ? { writer: call.step, role: 'stored', isSure: true, slot: field.name, value }
      : 'unknown';
  }
  return undefined;
}

/**
 * A library's store of the value that a field already holds leaves no trace. This doubts the application's store at
 * `after` if a method handle, or a call that names the field, has got the object and that value since.
 */
export function unseenStore(
  log: CallLog,
  { object, field }: FieldCell,
  after: Step | undefined,
  before: Step,
  seen: Value | undefined,
): Verdict | undefined {
  if (!object || after === undefined) return undefined;
  const sites = memo(candidates, log, () =>
    log.sites('call').flatMap((site) => (isHandle(site) || takesObjectAndName(log, site) ? [site.id] : [])),
  );
  const mayStore = ({ site, args, step, end }: Call): boolean =>
    (isHandle(site) ? end === step + 1 : args.some((arg) => objectOf(arg)?.text === field.name)) &&
    args.some((arg) => !seen || isAlike(arg, seen));
  const found: Step[] = [];
  let count = 0;
  for (const call of log.calls({ object: object.id, sites, after, before, backward: true })) {
    if (mayStore(call)) found.push(call.step);
    if (++count >= MAX_CALLS || found.length >= MAX_DOUBTS) break;
  }
  const [writer, ...doubts] = [...found, after];
  const note = 'A reflective call was given the object and the value that the field already held.';
  return found.length > 0 ? { writer, role: 'stored', isSure: false, doubts, note } : undefined;
}
