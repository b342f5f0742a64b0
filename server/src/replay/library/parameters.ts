// Who wrote what a library passed to a callback.
import type { Task } from '../../base/task';
import type { Call, Step } from '../../trace/trace';
import type { Value } from '../../trace/values';
import type { Handle } from './containers/handle';
import { byKey, byValue, judged } from './containers/reads';
import { containerOf } from './containers/schedule';
import { isEqual } from './containers/store';
import type { Engines } from './engines';
import { objectOf, type CallLog } from './log';
import { statefulOperands } from './operands';
import { isSettled, type Verdict } from './verdict';

/** `forEach` gives the elements of a list in order, so the number of callbacks before this one is its index. */
function inOrder(
  { trace }: CallLog,
  { store, isPartial, isReordered }: Handle,
  call: Call,
  frame: Step,
  value: Value,
): Verdict | undefined {
  if (call.site.member?.name !== 'forEach' || store.length === undefined || isPartial || isReordered) return undefined;
  const { method } = trace.siteAt(frame);
  let index = 0;
  for (const other of trace.entered(call.step)) {
    if (other === frame) break;
    if (trace.siteAt(other).method === method) index++;
  }
  const element = store.at(index);
  return element?.value && isEqual(element.value, value) ? judged(store, element) : undefined;
}

function parameterByContract(
  engines: Engines,
  call: Call,
  frame: Step,
  args: readonly Value[],
  fromEnd: number,
  task: Task,
): Verdict | undefined {
  const { contract, method } = engines.log.calleeOf(call);
  const container = contract && objectOf(containerOf(call, contract));
  if (!container) return undefined;
  const { handles, keys } = engines.simulation(container, task, call.step);
  const handle = handles.get(container.id);
  const value = args[args.length - 1 - fromEnd];
  if (!handle || handle.part === 'entry') return undefined;
  const isMapping = handle.store.shape === 'map' && handle.part === undefined && args.length >= 2;
  const verdict = !isMapping
    ? (inOrder(engines.log, handle, call, frame, value) ?? byValue(handle, value))
    : fromEnd === 0
      ? byKey(handle, args[args.length - 2], value, call, keys)
      : byValue({ ...handle, part: 'key' }, value);
  // Only a visit is sure to pass elements, and only what it does itself is sure not to change them meanwhile.
  const isVisit = contract.effects.some(({ does }) => does === 'visit') && method.name !== 'reduce';
  const changes = engines
    .simulation(container, task)
    .mutations.some((step) => step > call.step && step < (call.end ?? Infinity));
  return isVisit && !changes ? verdict : { ...verdict, isSure: false };
}

/** `position` counts among the `args` of the callback's `enter`; -1 is its receiver. */
export function parameterVerdict(engines: Engines, call: Call, frame: Step, position: number, task: Task): Verdict {
  const { log } = engines;
  const { target, args } = log.trace.event(frame);
  const all = target ? [target, ...args] : args;
  const fromEnd = args.length - 1 - position;
  const value = all[all.length - 1 - fromEnd];
  const itself: Verdict = { writer: call.step, role: 'computed', isSure: true };
  const seeds = statefulOperands(log, call);
  if (!value || seeds.length === 0) return itself;
  const hint = parameterByContract(engines, call, frame, all, fromEnd, task);
  if (hint && isSettled(hint)) return hint;
  const explainer = engines.explainer({ seeds, asked: call, end: (call.end ?? frame) + 1 }, task);
  const passed = explainer.shadow.passed.get(frame)?.args;
  const source = passed?.[passed.length - 1 - fromEnd]?.source;
  if (source && (source.isGiven || source.origin >= 0)) return explainer.ofCell(source, frame, value, false);
  if (passed) return itself;
  const note = `${log.calleeOf(call).title} could not be followed up to this callback.`;
  return hint?.writer === undefined
    ? { ...itself, isSure: false, note }
    : { ...hint, isSure: false, note: hint.note ?? note };
}
