// What is assumed of library code that is not followed.
import { isPlatformClass } from '../../contracts/lookup';
import { CONSTRUCTOR, isSignaturePolymorphic } from '../../flow/classes';
import type { MethodRef } from '../../flow/code';
import { isArray, isValueType, OBJECT, shortName, UNKNOWN_TYPE } from '../../flow/types';
import { cellOf, joinCells } from '../state/cells';
import { DERIVED, type Obj } from '../state/model';
import { NONE, ordered, union } from '../state/sets';
import { BACKING, CAPACITY, HIDDEN_STATE, KEYS, OTHER_ELEMENTS, POSITION, REMOVALS } from '../state/slots';
import type { State } from '../state/state';
import { ANY_SCALAR, joinValues, NOTHING, objectValue, withFrom, type Value } from '../state/values';
import { authorOf, inputsOf, unsure, type Call, type Exit, type Frame } from '../machine/frame';
import { escape, forget, logStore } from '../machine/memory';
import { blurBy, blurObject, unknownValue } from '../machine/unknown';
import { eventually, hooksOf, repeatedly, useCallback } from './callbacks';

// A library cannot change an object through one of these types without a cast.
const READ_ONLY_TYPES = new Set([
  OBJECT,
  'java.lang.Iterable',
  'java.lang.CharSequence',
  'java.lang.Comparable',
  'java.io.Serializable',
  'java.lang.Object[]',
]);
const READING_METHODS = new Set([
  'toString',
  'equals',
  'hashCode',
  'compareTo',
  'getClass',
  'wait',
  'notify',
  'notifyAll',
]);
const BOOKKEEPING = new Set([BACKING, CAPACITY, KEYS, POSITION, REMOVALS]);
// Where a parameter of type Object is written, not just read.
const WRITES_ANY_OBJECT =
  /^(java\.lang\.(reflect|invoke)\.|(sun|jdk\.internal)\.misc\.|java\.util\.concurrent\.atomic\.\w+Updater)/;

/** The objects, and the library objects and arrays that they are built from. The contents of containers are left out. */
export function partsOf(frame: Frame, state: State, values: readonly Value[]): Set<Obj> {
  const { space } = frame.run;
  const parts = new Set(values.flatMap(({ objects }) => objects));
  for (const object of parts) {
    for (const [slot, cell] of state.contents(object).cells) {
      const isInner =
        slot === BACKING ||
        (slot.field
          ? !space.isSource(slot.field.owner)
          : slot.kind === 'model' && slot.name.startsWith('capture') && !isApplicationCode(frame, object));
      if (isInner) for (const part of cell.value.objects) if (!part.isAmbient) parts.add(part);
    }
    // What an earlier call that was not followed put in a field has no cell here, and can have been written since.
    for (const [{ field }, part] of object.children)
      if (field && !space.isSource(field.owner) && !part.isAmbient && state.heap.has(part)) parts.add(part);
  }
  return parts;
}

export const isApplicationCode = (frame: Frame, object: Obj): boolean =>
  object.traits.closure
    ? 'body' in object.traits.closure.target || frame.run.space.isSource(object.traits.closure.target.owner)
    : frame.run.space.isSource(object.type);

/** Notes that a result depends on everything in these objects. */
export function readWhole(frame: Frame, state: State, objects: Iterable<Obj>): void {
  const { reads, space } = frame.run;
  for (const object of objects) {
    if (object.traits.closure || object.traits.view) continue;
    const { cells, pending } = state.contents(object);
    const own = [...cells.keys()].filter(
      (slot) => !BOOKKEEPING.has(slot) && !(slot.field && space.isSource(slot.field.owner)),
    );
    if (isApplicationCode(frame, object) && own.length === 0) continue;
    for (const slot of new Set([...own, isArray(object.type) ? OTHER_ELEMENTS : HIDDEN_STATE])) {
      const cell = pending.reduce((all, write) => joinCells(all, write.cell), state.cell(object, slot));
      const writers = ordered(
        [...cell.writers, ...cell.removed].map((writer) =>
          writer.kind === 'gap' && !writer.place ? space.gapAt(writer, object, slot) : writer,
        ),
      );
      reads.push({ object, slot, writers, isApplication: false });
    }
  }
}

/** Lists the running statement as a possible writer of everything in these objects. */
export function writeWhole(frame: Frame, state: State, objects: readonly Obj[], given: Value, problem?: string): void {
  const author = unsure(authorOf(frame, 'reaches', problem));
  const blur = { ...blurBy([author]), value: cellOf({ ...given, token: undefined }, NONE).value };
  forget(state, objects);
  for (const object of objects) {
    // What a call was given can turn up as an element; a field of a known type gets an unknown object instead.
    blurObject(
      state,
      object,
      state.contents(object).cells.has(OTHER_ELEMENTS) && !isArray(object.type) ? blur : blurBy([author]),
    );
    logStore(frame, object, HIDDEN_STATE, NOTHING, author);
  }
}

function problemOf(frame: Frame, method: MethodRef): string | undefined {
  const { world } = frame.run;
  const found =
    world.method(method) ??
    world.hierarchy
      .ancestry(method.owner)
      .classes[0]?.methods.find((each) => each.name === method.name && isSignaturePolymorphic(each));
  const body = found?.body();
  if (body && 'problem' in body) return body.problem;
  if (found) return undefined;
  const name = method.owner === UNKNOWN_TYPE ? `${method.name}()` : `${shortName(method.owner)}.${method.name}`;
  return `${name} was not found in the workspace or on the class path. Add its jar to the class path to see into it.`;
}

/**
 * The application's objects that a mapper or a bean utility may fill by reflection: those that a library other than the
 * JDK takes as a plain `Object`. What it takes as a type variable it only holds, and what a logger takes it only prints.
 */
function openToReflection(frame: Frame, { method, args }: Call): Obj[] {
  const { world, space } = frame.run;
  if (isPlatformClass(method.owner) || /[.$]Log(ger)?$/.test(method.owner)) return [];
  const declared = world.method(method)?.genericParameters ?? [];
  return args
    .flatMap(({ objects }, index) =>
      method.parameters[index] === OBJECT && declared[index]?.kind !== 'variable' ? objects : [],
    )
    .filter(({ type, traits }) => !traits.closure && space.isSource(type));
}

/** State that a class keeps outside the objects that it is given, such as files and system properties. */
export function touchHiddenState(frame: Frame, state: State, { method }: Call, writes = true): void {
  const statics = frame.run.space.staticsOf(method.owner);
  const old = state.cell(statics, HIDDEN_STATE);
  const writers = ordered(
    old.writers.map((writer) =>
      writer.kind === 'gap' ? frame.run.space.gapAt(writer, statics, HIDDEN_STATE) : writer,
    ),
  );
  frame.run.reads.push({ object: statics, slot: HIDDEN_STATE, writers, isApplication: false });
  if (writes)
    state.setCell(statics, HIDDEN_STATE, { ...old, writers: union(old.writers, [unsure(authorOf(frame, 'reaches'))]) });
}

/** It may write the library objects and arrays that it can reach, run the callbacks among them, and return any of them. */
export function opaqueCall(frame: Frame, entry: State, call: Call, callsBack = true): Exit {
  const { run } = frame;
  const { method, receiver, args } = call;
  const problem = problemOf(frame, method);
  const isOwnNative = run.space.isSource(method.owner) && run.world.method(method)?.isNative === true;
  const isBlind = problem !== undefined || isOwnNative || WRITES_ANY_OBJECT.test(method.owner);
  const inputs = inputsOf(call);
  const changeable = args.filter((_, index) => isBlind || !READ_ONLY_TYPES.has(method.parameters[index]));
  const reached = partsOf(frame, entry, inputs);
  const handed = partsOf(
    frame,
    entry,
    receiver && method.name !== CONSTRUCTOR ? [receiver, ...changeable] : changeable,
  );
  const isReading = READING_METHODS.has(method.name);
  run.hasGuessed ||= !isReading;
  readWhole(frame, entry, reached);
  if (!isReading && method.owner !== UNKNOWN_TYPE && (receiver?.objects.some(({ isAmbient }) => isAmbient) ?? true))
    touchHiddenState(frame, entry, call);

  let state = entry;
  let results = NOTHING;
  if (!isReading) {
    const given = args.reduce(joinValues, NOTHING);
    const written = [...partsOf(frame, state, receiver ? [receiver, ...changeable] : changeable)].filter(
      (object) =>
        !object.isAmbient &&
        !object.traits.closure &&
        (isBlind || !run.space.isSource(object.type) || receiver?.objects.includes(object)),
    );
    for (const input of inputs) escape(state, input);
    writeWhole(frame, state, [...new Set([...written, ...openToReflection(frame, call)])], given, problem);
    const elements = [...reached].flatMap((object) =>
      [...state.contents(object).cells].flatMap(([slot, { value }]) => (slot.kind === 'element' ? value.objects : [])),
    );
    const closures = [...reached, ...elements].filter(({ traits }) => traits.closure);
    const hooked = [...handed].filter(
      (object) => object.kind === 'new' && run.space.isSource(object.type) && hooksOf(frame, object).length > 0,
    );
    for (const callback of new Set(callsBack ? [...closures, ...hooked] : [])) {
      const isLater = !receiver?.objects.includes(callback) && args.some(({ objects }) => objects.length > 0);
      const exit = isLater
        ? eventually(frame, state, useCallback(callback))
        : repeatedly(frame, state, useCallback(callback));
      [state, results] = [exit.state, joinValues(results, exit.value)];
    }
    escape(state, results);
  }
  return { state, value: resultOf(frame, call, reached, results) };
}

function resultOf(frame: Frame, { method }: Call, reached: ReadonlySet<Obj>, fromCallbacks: Value): Value {
  const { returns } = method;
  if (returns === 'void') return NOTHING;
  if (isValueType(returns))
    return withFrom(joinValues(unknownValue(frame, returns), returns.includes('.') ? ANY_SCALAR : NOTHING), [DERIVED]);
  const { world } = frame.run;
  // A builder returns itself. Anything else that it returns is unknown, and so may be any object that has escaped.
  const own = [...reached].filter(
    ({ type, traits }) => returns !== OBJECT && !traits.closure && world.is(type, returns),
  );
  const fresh = unknownValue(frame, returns, authorOf(frame, 'makes'));
  const results = returns === OBJECT || returns === UNKNOWN_TYPE ? fromCallbacks : NOTHING;
  return withFrom([fresh, results, ...own.map(objectValue)].reduce(joinValues), [DERIVED]);
}
