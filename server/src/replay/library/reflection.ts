// A reflective store of the value that a field already holds leaves no trace but the call that asked for it.
import { memo } from '../../base/memo';
import { isPlatformClass } from '../../contracts/lookup';
import { isIndirection } from '../../contracts/models';
import type { Site, SiteId } from '../../trace/sites';
import type { Call, Step } from '../../trace/trace';
import type { Value } from '../../trace/values';
import type { Cell } from '../writes';
import { objectOf, type CallLog } from './log';
import { MAX_DOUBTS, type Verdict } from './verdict';

// Of the calls that got the object since its field was written, only the latest are looked at.
const MAX_CALLS = 1_000;

const isHandle = ({ member }: Site): boolean =>
  member !== undefined && isIndirection(member) && member.owner.endsWith('Handle');

const takesObjectAndName = (log: CallLog, { member }: Site): boolean =>
  member !== undefined &&
  !isPlatformClass(member.owner) &&
  !log.classes.isRecorded(member.owner) &&
  member.descriptor.includes('Ljava/lang/Object;Ljava/lang/String;');

const candidates = new WeakMap<CallLog, SiteId[]>();

/** A value and its box count as one: a reflective call takes either. */
const isAlike = (a: Value, b: Value): boolean =>
  'value' in a && 'value' in b ? Object.is(a.value, b.value) : a.kind === b.kind && objectOf(a)?.id === objectOf(b)?.id;

/** Doubts the application's store at `after` if a method handle, or a call that names the field, got the object since. */
export function unseenStore(
  log: CallLog,
  { object, field }: Extract<Cell, { kind: 'field' }>,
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
