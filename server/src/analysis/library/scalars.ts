// Calls on strings and boxes, whose insides are not followed because nothing can change them.
import { fillsArray } from '../../contracts/models';
import { BOXES, isArray, isPrimitive, OBJECT, STRING } from '../../flow/types';
import { authorOf, inputsOf, unsure, type Call, type Exit, type Frame } from '../machine/frame';
import { allocate, storeMaybe } from '../machine/memory';
import { unknownValue } from '../machine/unknown';
import { cellOf } from '../state/cells';
import { DERIVED, type Writers } from '../state/model';
import { union } from '../state/sets';
import { OTHER_ELEMENTS, SIZE } from '../state/slots';
import type { State } from '../state/state';
import { ANY_PRIMITIVE, constantOf, doubted, objectValue, scalarValue, withFrom, type Value } from '../state/values';
import { derived, isDirect } from './boundary';
import { areEqual } from './containers/elements';
import { observe } from './natives';
import { opaqueCall } from './opaque';

function knownResult(state: State, { method, receiver, args }: Call): Value | undefined {
  const { name, owner, parameters, returns } = method;
  if (!receiver) return name === 'valueOf' && BOXES.get(parameters[0]) === owner ? args[0] : undefined;
  if (name === `${returns}Value` && BOXES.get(returns) === owner) return receiver;
  if (name === 'cast' && owner === 'java.lang.Class') return args[0];
  const constant = constantOf(receiver);
  if (name === 'equals' && args.length === 1) {
    const equal = areEqual(state, receiver, args[0]);
    return equal === undefined ? undefined : derived(scalarValue(Number(equal)));
  }
  if (typeof constant !== 'string' || args.length > 0) return undefined;
  return name === 'length'
    ? derived(scalarValue(constant.length))
    : name === 'toString'
      ? derived(receiver)
      : undefined;
}

export function scalarCall(frame: Frame, state: State, call: Call): Exit {
  const { method, receiver, args } = call;
  const known = knownResult(state, call);
  if (known && (known.objects.length > 0 || !known.from.includes(DERIVED))) return { state, value: known };
  // It may run a function, as `transform` does, or give back an object that it was handed.
  const handed = args.flatMap(({ objects }) => objects);
  if (handed.some(({ traits }) => traits.closure) || (method.returns === OBJECT && handed.length > 0))
    return opaqueCall(frame, state, call);
  observe(frame, state, args);
  if (fillsArray(method)) {
    for (const base of args.filter((_, index) => isArray(method.parameters[index]))) {
      storeMaybe(frame, state, { base, slot: OTHER_ELEMENTS }, derived(ANY_PRIMITIVE));
    }
  }
  let value = known;
  if (!value && isArray(method.returns)) {
    const array = allocate(frame, state, method.returns);
    for (const slot of [SIZE, OTHER_ELEMENTS])
      state.setCell(array, slot, cellOf(ANY_PRIMITIVE, [authorOf(frame, 'stores')]));
    value = objectValue(array);
  }
  value ??=
    method.returns === STRING || isPrimitive(method.returns)
      ? ANY_PRIMITIVE
      : unknownValue(frame, method.returns, authorOf(frame, 'makes'));
  // A result computed from a string is as much the doing of whoever made that string.
  const madeBy = isDirect(frame) && receiver ? doubted(receiver.from) : [];
  const inputs = inputsOf(call).reduce<Writers>((all, { from }) => union(all, from), [DERIVED]);
  if (!isDirect(frame) && isPrimitive(method.returns) && inputs.length > 1)
    return { state, value: { ...value, from: inputs, isComputed: true } };
  return {
    state,
    value: withFrom(value, madeBy.length > 0 ? union(madeBy, [unsure(authorOf(frame, 'makes'))]) : [DERIVED]),
  };
}
