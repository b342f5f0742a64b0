// Who wrote what a library returned: by contract if that is sure, else by its bytecode.
import type { Task } from '../../base/task';
import { isPlatformClass } from '../../contracts/lookup';
import { readsFile } from '../../contracts/models';
import { setterOf } from '../../contracts/signatures';
import { OBJECT } from '../../flow/types';
import type { Call, Step } from '../../trace/trace';
import { isEqualByText, valueKey, type Reference } from '../../trace/values';
import { containerOf, type Focus } from './containers/schedule';
import type { Engines } from './engines';
import { fileWriter } from './files';
import { guess, likeliestFirst, lookalikes } from './guess';
import { isConstruction, objectOf, type CallLog } from './log';
import { statefulOperands } from './operands';
import { settlePipe, settleShared } from './suppliers';
import { isSettled, type Verdict } from './verdict';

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
  const made = objectOf(call.result);
  // What the application has never had, it cannot have stored. A text may still be put together from what it did store.
  const isFresh = made !== undefined && made.text === undefined && log.producerOf(made.id)?.step === call.step;
  if (call.site.dispatch !== 'static' || isFresh) return itself;
  const sites = log.sites('call').filter(({ dispatch, member }) => dispatch === 'static' && member?.owner === owner);
  if (
    !isPlatformClass(owner) &&
    log.hierarchy.classes.classNamed(owner)?.fields.some(({ isStatic, constant }) => isStatic && constant === undefined)
  ) {
    const verdict = engines.explainer({ seeds: [], sites, end: (call.end ?? call.step) + 1 }, task).resultOf(call);
    if (verdict?.writer !== undefined) return verdict;
  }
  const setters = sites.filter(({ member }) => member?.name === setterOf(name));
  const [writer] = lookalikes(log, call, setters);
  return writer === undefined
    ? itself
    : { writer, role: 'stored', isSure: false, note: `What ${owner} keeps is not recorded.` };
}

/** A path or big number never changes, so what it tells of itself was written when it was made. */
function ofImmutable(log: CallLog, call: Call): Verdict {
  const receiver = objectOf(call.target);
  const isOwnState = receiver && call.args.length === 0 && objectOf(call.result)?.type !== receiver.type;
  const made = isOwnState && receiver.type !== 'java.io.File' ? log.producerOf(receiver.id) : undefined;
  return made
    ? { writer: made.step, role: 'created', isSure: true }
    : { writer: call.step, role: 'computed', isSure: true };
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
  if (seeds.every(({ type }) => isEqualByText(type))) return settleShared(log, ofImmutable(log, call), call);
  const started = starterOf(log, call);
  if (started !== undefined) return { writer: started, role: 'started', isSure: true };
  const planned = byContract(engines, call, task);
  const hint = planned && settlePipe(log.trace, planned, call.step);
  const verdict = settleShared(
    log,
    hint && isSettled(hint) ? hint : likeliestFirst(log, byCode(engines, call, seeds, hint, task), call),
    call,
  );
  // State that only the library wrote, such as a constant's, reaches the application through this call.
  return verdict.writer === undefined && !verdict.doubts?.length
    ? { ...verdict, writer: call.step, role: 'computed' }
    : verdict;
}

/** The `return` of the callback whose value a call handed back without storing it. */
export function returnBehind(engines: Engines, call: Call, task: Task): Step | undefined {
  const { log } = engines;
  const { trace } = log;
  const { end, result } = call;
  if (end === undefined || end === call.step + 1 || !result) return undefined;
  if (log.calleeOf(call).contract?.effects.some(({ does }) => does !== 'read')) return undefined;
  const exit = trace.first({ thread: call.thread.id, before: end, backward: true });
  const returned = exit !== undefined && trace.siteAt(exit).kind === 'return' ? trace.event(exit).value : undefined;
  if (!returned || valueKey(returned) !== valueKey(result)) return undefined;
  const { outcomes } = engines.explainer(
    { seeds: statefulOperands(log, call), asked: call, end: end + 1 },
    task,
  ).shadow;
  const { result: tracked, cells = [] } = outcomes.get(call.step) ?? {};
  const isStored = cells.some(
    ({ holder, datum }) => datum === tracked?.datum && !log.hierarchy.isSubtype(holder.type, 'java.util.Iterator'),
  );
  return isStored ? undefined : tracked?.returnedAt;
}
