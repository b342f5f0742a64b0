// Who wrote what a library returned or passed to a callback: by contract if that is sure, else by its bytecode.
import type { Task } from '../../base/task';
import { isPlatformClass } from '../../contracts/lookup';
import { readsFile } from '../../contracts/models';
import { isValueType, OBJECT } from '../../flow/types';
import type { Call, Step } from '../../trace/trace';
import { isEqualByText, type Reference, type Value } from '../../trace/values';
import { byKey, byValue } from './containers/reads';
import { containerOf, type Focus } from './containers/schedule';
import type { Engines } from './engines';
import { fileWriter } from './files';
import { guess, lookalikes } from './guess';
import { isConstruction, objectOf, operandsOf, type CallLog } from './log';
import { settlePipe, settleShared } from './suppliers';
import { isSettled, type Verdict } from './verdict';

/** The operands that have state of their own. */
function statefulOperands(log: CallLog, call: Call): Reference[] {
  const isAddressed = log.calleeOf(call).model?.is === 'access';
  return operandsOf(call).flatMap((operand) => {
    const object = objectOf(operand);
    const isFixed =
      object &&
      (isValueType(object.type) ||
        isEqualByText(object.type) ||
        object.ordinal !== undefined ||
        object.type === 'java.lang.Class');
    return object && !isFixed && (isAddressed || log.hasLibraryState(object)) ? [object] : [];
  });
}

function byContract(engines: Engines, call: Call, task: Task): Verdict | undefined {
  const { contract } = engines.log.calleeOf(call);
  const container = contract && objectOf(containerOf(call, contract));
  if (!container) return undefined;
  const [focus] = contract.effects.flatMap((effect): Focus[] => {
    if (effect.does === 'find') return effect.part === 'key' ? [{ key: call.args[effect.argument] }] : [];
    if (effect.does !== 'read') return [];
    const { place } = effect;
    return place.at === 'key'
      ? [{ key: call.args[place.argument] }]
      : place.at === 'index'
        ? [{ index: call.args[place.argument] }]
        : [];
  });
  const quick =
    focus && engines.focusedSimulation(container, focus, (call.end ?? call.step) + 1, task)?.verdictAt(call.step);
  return isSettled(quick) ? quick : engines.simulation(container, task).verdictAt(call.step);
}

/** A static method with only values for arguments computes its result, unless its class keeps state. */
function ofStatic(engines: Engines, call: Call, task: Task): Verdict {
  const { log } = engines;
  const { owner, name } = log.calleeOf(call).method;
  const itself: Verdict = { writer: call.step, role: 'computed', isSure: true };
  if (call.site.dispatch !== 'static') return itself;
  const sites = log.sites('call').filter(({ dispatch, member }) => dispatch === 'static' && member?.owner === owner);
  if (
    !isPlatformClass(owner) &&
    log.hierarchy.classes.classNamed(owner)?.fields.some(({ isStatic, constant }) => isStatic && constant === undefined)
  ) {
    const verdict = engines.explainer({ seeds: [], sites, end: (call.end ?? call.step) + 1 }, task).resultOf(call);
    if (verdict?.writer !== undefined) return verdict;
  }
  const setters = sites.filter(({ member }) => name.startsWith('get') && member?.name === `s${name.slice(1)}`);
  const [writer] = lookalikes(log, call, setters);
  return writer === undefined
    ? itself
    : { writer, role: 'stored', isSure: false, note: `What ${owner} keeps is not recorded.` };
}

/** A future that the application never completes itself holds the result of the task that a call started. */
function starterOf(log: CallLog, call: Call): Step | undefined {
  const future = objectOf(call.target);
  const producer = future && log.isAwait(call) ? log.producerOf(future.id) : undefined;
  if (!future || !producer || isConstruction(producer) || producer.args.length === 0) return undefined;
  const isCompleted = log
    .sitesWith(future.id)
    .some(({ member }) => /^(complete|obtrude|set|cancel)/.test(member?.name ?? ''));
  return isCompleted || log.calleeOf(producer).contract ? undefined : producer.step;
}

/** `hint` is what the contracts made of the call, without being sure. */
function byCode(
  engines: Engines,
  call: Call,
  seeds: readonly Reference[],
  hint: Verdict | undefined,
  task: Task,
): Verdict {
  const { log } = engines;
  const explainer = engines.explainer({ seeds, asked: call, end: (call.end ?? call.step) + 1 }, task);
  const { family } = explainer.shadow;
  const followed = explainer.resultOf(call);
  const isLibraryOwn = followed?.isSure && !followed.doubts?.length;
  if (followed && (isLibraryOwn || (followed.writer !== undefined && family.start === 0)))
    return settlePipe(log.trace, followed, call.step);
  if (family.start > 0 && hint?.writer === undefined && call.args.length > 0) {
    const sampled = engines.sampledExplainer(family, call, task).resultOf(call);
    const note =
      'The calls on this object are too many to follow, so only those outside loops and with the same arguments were.';
    if (sampled?.writer !== undefined) return { ...sampled, note };
  }
  return guess(log, explainer, call, hint);
}

export function resultVerdict(engines: Engines, call: Call, task: Task): Verdict {
  const { log } = engines;
  const { model, contract, method } = log.calleeOf(call);
  if (model?.is === 'file' && readsFile(model)) return fileWriter(log, call, model);
  if (isConstruction(call)) return { writer: call.step, role: 'created', isSure: true };
  const seeds = statefulOperands(log, call);
  const isMade = contract?.effects.every(({ does }) => does === 'create') && contract.effects.length > 0;
  if (isMade || model?.is === 'file' || (model?.is === 'inert' && method.owner !== OBJECT))
    return { writer: call.step, role: 'computed', isSure: true };
  if (seeds.length === 0) return ofStatic(engines, call, task);
  const started = starterOf(log, call);
  if (started !== undefined) return { writer: started, role: 'started', isSure: true };
  const planned = byContract(engines, call, task);
  const hint = planned && settlePipe(log.trace, planned, call.step);
  const verdict = settleShared(log, hint && isSettled(hint) ? hint : byCode(engines, call, seeds, hint, task), call);
  // State that only the library wrote, such as a constant's, reaches the application through this call.
  return verdict.writer === undefined && !verdict.doubts?.length
    ? { ...verdict, writer: call.step, role: 'computed' }
    : verdict;
}

function parameterByContract(
  engines: Engines,
  call: Call,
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
    ? byValue(handle, value)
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
  const hint = parameterByContract(engines, call, all, fromEnd, task);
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
