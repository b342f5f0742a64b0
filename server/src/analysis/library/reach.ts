// What a library's code can reach from its operands, and reading or writing all of that at once.
import { isValueClass, STATELESS_BASES } from '../../contracts/conventions';
import type { ClassInfo } from '../../flow/classes';
import { isArray } from '../../flow/types';
import { authorOf, unsure, type Call, type Frame } from '../machine/frame';
import { forget, logStore } from '../machine/memory';
import { blurBy, blurObject } from '../machine/unknown';
import { cellOf, joinCells } from '../state/cells';
import type { Obj, Slot, Writers } from '../state/model';
import { NONE, ordered, union } from '../state/sets';
import { BACKING, BELOW, CAPACITY, HIDDEN_STATE, KEYS, OTHER_ELEMENTS, POSITION, REMOVALS } from '../state/slots';
import type { State } from '../state/state';
import { ANYTHING, NOTHING, type Value } from '../state/values';
import type { World } from '../world';

const BOOKKEEPING = new Set([BACKING, BELOW, CAPACITY, KEYS, POSITION, REMOVALS]);

export const isApplicationCode = (frame: Frame, object: Obj): boolean =>
  object.traits.closure
    ? 'body' in object.traits.closure.target || frame.run.space.isSource(object.traits.closure.target.owner)
    : frame.run.space.isSource(object.type);

function reachedThrough(
  frame: Frame,
  state: State,
  values: readonly Value[],
  passes: (object: Obj, slot: Slot) => boolean,
  namesClasses: boolean,
): Set<Obj> {
  const { space } = frame.run;
  const reached = new Set<Obj>();
  const groups = new Set<ReadonlySet<Obj>>();
  // In a library's field, or in a container that is.
  const isInside = ({ holder }: Obj): boolean =>
    holder !== undefined && (holder.slot.field ? !space.isSource(holder.slot.field.owner) : isInside(holder.object));
  // `builder.parser.objects.add(options)` writes only the last of them.
  const isWritten = (part: Obj): boolean =>
    state.heap.has(part) ||
    [...part.children.values()].some((child) => child.holder?.object === part && isWritten(child));
  const addClass = ({ scalar }: Value): void => {
    if (namesClasses && typeof scalar === 'object' && scalar.meta === 'class' && space.isSource(scalar.type))
      reached.add(space.staticsOf(scalar.type));
  };
  for (const value of values) {
    for (const object of value.objects) reached.add(object);
    addClass(value);
  }
  for (const object of reached) {
    // What was found in a library's object can lead to whatever that object is tied to.
    for (let step: Obj | undefined = object; step; step = isInside(step) ? step.holder?.object : undefined) {
      const group = space.links.of(step);
      if (!group || groups.size === groups.add(group).size) continue;
      space.effort += group.size;
      for (const other of group) if (other.kind !== 'new' || state.heap.has(other)) reached.add(other);
    }
    // A class stands for its methods. Its static fields are reached only through those.
    if (object.kind === 'statics') continue;
    for (const [slot, { value }] of state.contents(object).cells) {
      if (!passes(object, slot)) continue;
      for (const part of value.objects) if (!part.isAmbient) reached.add(part);
      addClass(value);
    }
    // What an earlier call that was not followed put in a field has no cell here, and can have been written since.
    for (const [slot, part] of object.children)
      if (passes(object, slot) && !part.isAmbient && isWritten(part)) reached.add(part);
  }
  return reached;
}

const isInner = (frame: Frame, object: Obj, slot: Slot): boolean =>
  slot === BACKING ||
  (slot.field
    ? !frame.run.space.isSource(slot.field.owner)
    : slot.kind === 'model' && slot.name.startsWith('capture') && !isApplicationCode(frame, object));

/** The objects, the library objects and arrays that they are built from or linked to, and no container's contents. */
export const partsOf = (frame: Frame, state: State, values: readonly Value[]): Set<Obj> =>
  reachedThrough(frame, state, values, (object, slot) => isInner(frame, object, slot), false);

/** All that reflection can get at. An application's class that is named by a literal is there as its statics. */
export const allReachedFrom = (frame: Frame, state: State, values: readonly Value[]): Set<Obj> =>
  reachedThrough(frame, state, values, (object) => !(object.traits.closure && isApplicationCode(frame, object)), true);

/** `System.out` is a library's own. A registry is too, but is reached only by what was tied to it. */
export const isWritable = ({ isAmbient, kind }: Obj): boolean => !isAmbient || kind === 'statics';

/** Nothing can be written through it, so it joins no two objects. */
export const isInert = (world: World, object: Obj): boolean =>
  object === ANYTHING || isValueClass(object.type) || world.is(object.type, 'java.lang.Enum');

const placed = ({ run: { space } }: Frame, writers: Writers, object: Obj, slot: Slot): Writers =>
  writers.some((writer) => writer.kind === 'gap' && !writer.place)
    ? ordered(writers.map((each) => (each.kind === 'gap' && !each.place ? space.gapAt(each, object, slot) : each)))
    : writers;

/** For an object of the application: whether a library made it, or its class extends one that has state. */
function hasLibraryPart({ run: { world } }: Frame, { isForeign, creator, type }: Obj): boolean {
  const hasState = ({ origin, kind, name }: ClassInfo): boolean =>
    origin === 'library' && kind === 'class' && !STATELESS_BASES.has(name);
  return (
    isForeign &&
    (creator !== undefined || world.isLeftToFramework(type) || world.hierarchy.ancestry(type).classes.some(hasState))
  );
}

/** Notes that a result depends on everything in these objects. */
export function readWhole(frame: Frame, state: State, objects: Iterable<Obj>, isDoubtful = false): void {
  const { reads, space } = frame.run;
  for (const object of objects) {
    if (object.traits.closure || object.traits.view || object.traits.step) continue;
    const { cells, pending } = state.contents(object);
    const own = [...cells.keys()].filter(
      (slot) => !BOOKKEEPING.has(slot) && !(slot.field && space.isSource(slot.field.owner)),
    );
    if (isApplicationCode(frame, object) && own.length === 0 && !hasLibraryPart(frame, object)) continue;
    for (const slot of new Set([...own, isArray(object.type) ? OTHER_ELEMENTS : HIDDEN_STATE])) {
      const cell = pending.reduce((all, write) => joinCells(all, write.cell), state.cell(object, slot));
      const writers = placed(frame, union(cell.writers, cell.removed), object, slot);
      reads.push({ object, slot, writers, isApplication: false, isDoubtful });
    }
  }
}

/**
 * The same for some values. It only may depend on their parts, on what they are linked to and on what those contain:
 * `rows.toString()` shows each row, and `resolver.getProperty(key)` looks into the maps that it keeps in a list.
 */
export function readWithContents(frame: Frame, state: State, values: readonly Value[]): void {
  const own = new Set(values.flatMap(({ objects }) => (objects.length === 1 ? objects : [])));
  const passes = (object: Obj, slot: Slot): boolean => slot.kind === 'element' || isInner(frame, object, slot);
  const others = [...reachedThrough(frame, state, values, passes, false)].filter((object) => !own.has(object));
  readWhole(frame, state, own);
  readWhole(frame, state, others, true);
}

/** Lists the running statement as a possible writer of everything in these objects. */
export function writeWhole(frame: Frame, state: State, objects: readonly Obj[], given: Value, problem?: string): void {
  const author = unsure(authorOf(frame, 'reaches', problem));
  const plain = blurBy([author]);
  const filled = { ...plain, value: cellOf({ ...given, token: undefined }, NONE).value };
  forget(state, objects);
  for (const object of objects) {
    // What a call was given can turn up as an element; a field of a known type gets an unknown object instead.
    blurObject(
      state,
      object,
      state.contents(object).cells.has(OTHER_ELEMENTS) && !isArray(object.type) ? filled : plain,
    );
    logStore(frame, object, HIDDEN_STATE, NOTHING, author);
  }
}

/** Likewise of all that is found below them later, which no state has seen yet. */
export function writeBelow(frame: Frame, state: State, objects: readonly Obj[]): void {
  const blur = blurBy([unsure(authorOf(frame, 'reaches'))]);
  for (const object of objects) state.setCell(object, BELOW, joinCells(state.cell(object, BELOW), blur));
}

/** State that a class keeps outside the objects that it is given, such as files. */
export function touchHiddenState(frame: Frame, state: State, { method }: Call, writes = true): void {
  const statics = frame.run.space.staticsOf(method.owner);
  const old = state.cell(statics, HIDDEN_STATE);
  const writers = placed(frame, old.writers, statics, HIDDEN_STATE);
  frame.run.reads.push({ object: statics, slot: HIDDEN_STATE, writers, isApplication: false });
  if (writes)
    state.setCell(statics, HIDDEN_STATE, { ...old, writers: union(old.writers, [unsure(authorOf(frame, 'reaches'))]) });
}
