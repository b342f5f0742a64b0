// How a call into a library is worked out: by a model, by a contract, from its bytecode, or by assuming the worst.
import { memo } from '../../base/memo';
import type { Contract } from '../../contracts/contract';
import { contractOf, isPlatformClass, shapeOf } from '../../contracts/lookup';
import { isIndirection, modelOf, type Model } from '../../contracts/models';
import { CONSTRUCTOR, readableBody, type MethodInfo } from '../../flow/classes';
import type { MethodRef } from '../../flow/code';
import { isPrimitive, isValueType, OBJECT, type TypeName } from '../../flow/types';
import type { Target } from '../machine/dispatch';
import { inputsOf, type Call, type Exit, type Frame } from '../machine/frame';
import { blurBy, blurShared, skipApplicationCode, unknownValue } from '../machine/unknown';
import type { Obj } from '../state/model';
import { CONCURRENT } from '../state/space';
import type { State } from '../state/state';
import { NOTHING } from '../state/values';
import { derived } from './boundary';
import { performContract } from './containers/effects';
import { performModel } from './natives';
import { opaqueCall, partsOf, readWhole } from './opaque';
import { scalarCall } from './scalars';
import { concurrentCall } from './threads';

const ENDS_THE_PROGRAM = new Set(['java.lang.System.exit', 'java.lang.Runtime.exit', 'java.lang.Runtime.halt']);
const WAITS_FOR_A_THREAD = /^java\.(lang\.Object\.wait$|util\.concurrent\..*\.await)/;
const EMPTY_CONSTRUCTOR: Contract = { on: 'this', effects: [{ does: 'create', holding: 'nothing' }] };

const models = new WeakMap<MethodRef, Model | undefined>();
const contracts = new WeakMap<MethodRef, Map<TypeName | undefined, Contract | undefined>>();

function contractFor(frame: Frame, method: MethodRef, receiver: TypeName | undefined): Contract | undefined {
  const byType = memo(contracts, method, () => new Map<TypeName | undefined, Contract | undefined>());
  return memo(byType, receiver, () => contractOf(method, receiver, frame.run.world.hierarchy));
}

/** Decides whether a new collection is known by its contract or by its code. */
function constructorContract(frame: Frame, method: MethodInfo, object: Obj): Contract | undefined {
  const { program, hierarchy } = frame.run.world;
  const shape = shapeOf(method.owner, hierarchy);
  if (!shape || object.traits.role === 'wrapper' || object.isForeign) return undefined;
  const owner = program.classNamed(method.owner);
  const isGeneralPurpose = owner?.visibility === 'public' && !owner.isAbstract && method.visibility === 'public';
  const startsEmpty = !isPlatformClass(method.owner) && shape !== 'bag' && method.parameters.every(isPrimitive);
  const contract = !isGeneralPurpose
    ? undefined
    : startsEmpty
      ? EMPTY_CONSTRUCTOR
      : contractFor(frame, method, object.type);
  object.traits.role = contract ? 'store' : 'wrapper';
  return contract;
}

/** A method of a collection that no contract names. Its code works on fields that the contract leaves out. */
function callBeyondContract(frame: Frame, state: State, call: Call, type: TypeName): Exit | undefined | false {
  const { world } = frame.run;
  const method = call.dispatch === 'virtual' ? world.dispatch(type, call.method) : world.method(call.method);
  const body = method && readableBody(method);
  if (!method || !body) return false;
  const touchesFields = body.instructions.some(
    (each) => (each.op === 'getField' || each.op === 'putField') && each.object !== undefined,
  );
  // Code that seems never to return has met those fields empty.
  if (!touchesFields) return frame.run.follow(frame, state, method, call) ?? false;
  const summary = world.summaries.of(method, type, world.task);
  if (
    !summary.complete ||
    Object.keys(summary.writes).length > 0 ||
    call.args.some(({ objects }) => objects.some(({ traits }) => traits.closure))
  )
    return false;
  frame.run.hasGuessed = true;
  readWhole(frame, state, partsOf(frame, state, [call.receiver ?? NOTHING]));
  return { state, value: derived(unknownValue(frame, method.returns)) };
}

function callWithoutCode(
  frame: Frame,
  state: State,
  call: Call,
  target: Target,
  declared: MethodRef,
): Exit | undefined | false {
  const { receiver } = call;
  const [object] = receiver?.objects ?? [];
  const type =
    object && (object.isForeign && !frame.run.world.is(object.type, declared.owner) ? declared.owner : object.type);
  const contract =
    target === 'contract' && declared.name !== CONSTRUCTOR
      ? contractFor(frame, declared, type)
      : !receiver
        ? contractFor(frame, declared, undefined)
        : object && declared.name === CONSTRUCTOR && 'body' in declared
          ? constructorContract(frame, declared as MethodInfo, object)
          : undefined;
  const byContract = contract !== undefined && performContract(frame, state, call, contract);
  if (byContract !== false) return byContract;
  const model = memo(models, declared, () => modelOf(declared));
  if (model) return performModel(frame, state, call, model) ?? opaqueCall(frame, state, call);
  if (target === 'scalar' || isValueType(declared.owner)) return scalarCall(frame, state, call);
  if (target === 'contract') return callBeyondContract(frame, state, call, type ?? OBJECT);
  return concurrentCall(frame, state, call);
}

export function libraryCall(frame: Frame, state: State, given: Call, target: Target): Exit | undefined {
  const method = typeof target === 'object' && 'body' in target ? target : undefined;
  const declared = method ?? frame.run.world.method(given.method) ?? given.method;
  // A signature-polymorphic call has the types of its call site.
  const call =
    declared.parameters.length === given.args.length && !method?.isNative ? { ...given, method: declared } : given;
  if (ENDS_THE_PROGRAM.has(`${declared.owner}.${declared.name}`)) return undefined;
  if (!frame.run.space.isClosed && WAITS_FOR_A_THREAD.test(`${declared.owner}.${declared.name}`))
    blurShared(state, blurBy([CONCURRENT]));
  if (isIndirection(declared)) {
    const { state: after } = opaqueCall(frame, state, call);
    return { state: after, value: skipApplicationCode(frame, after, inputsOf(call), call.method.returns, {}) };
  }
  const modelled = callWithoutCode(frame, state, call, target, declared);
  if (modelled !== false) return modelled;
  const exit = method ? frame.run.follow(frame, state, method, call) : false;
  // A library call that seems never to return more likely met something that the analysis does not know.
  return exit === false || (!exit && !frame.body) ? opaqueCall(frame, state, call) : exit;
}
