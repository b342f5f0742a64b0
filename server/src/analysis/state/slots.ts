import { memo } from '../../base/memo';
import type { FieldInfo } from '../../flow/classes';
import { OBJECT, UNKNOWN_TYPE, type TypeName } from '../../flow/types';
import type { Key, Meta, Slot } from './model';

const model = (name: string, type: TypeName = OBJECT): Slot => ({ kind: 'model', name, type });

/** The elements that have no slot of their own. */
export const OTHER_ELEMENTS: Slot = { kind: 'element', name: '[]', type: OBJECT };
/** An array's length or a collection's size. */
export const SIZE = model('size', 'int');
/** The keys of a map, as values. */
export const KEYS = model('keys');
/** Who last moved elements between the slots of a collection. */
export const MOVES = model('moves', 'int');
/** Who took any element out of a sequence, whose slots do not remember what they held. */
export const REMOVALS = model('removals', 'int');
/** How many elements a bounded queue takes. */
export const CAPACITY = model('capacity', 'int');
/** The container behind a view. */
export const BACKING = model('backing');
/** The index or key that a cursor, an entry or a sublist stands at. */
export const POSITION = model('position');
/** The elements that a cursor's container had when the cursor was made. */
export const SNAPSHOT = model('snapshot');
/** What a thread was given to run. */
export const RUNNABLE = model('runnable', 'java.lang.Runnable');
/** A thread's settings, by their setters. */
export const THREAD_PROPERTIES: ReadonlyMap<string, Slot> = new Map(
  ['Name', 'Daemon', 'Priority'].map((name) => [`set${name}`, model(name.toLowerCase())]),
);
/** What a `ThreadLocal` holds, for whichever thread. */
export const THREAD_LOCAL = model('value');
/** What a library class keeps outside any object that it is given: files, properties, a registry. */
export const HIDDEN_STATE = model('state', 'int');

const fieldSlots = new WeakMap<FieldInfo, Slot>();
const fieldMetas = new WeakMap<FieldInfo, Meta>();
const captureSlots: Slot[] = [];

export const fieldSlot = (field: FieldInfo): Slot =>
  memo(fieldSlots, field, () => ({ kind: 'field', name: field.name, type: field.type, field }));

export const fieldMeta = (field: FieldInfo): Meta => memo(fieldMetas, field, () => ({ meta: 'field', field }));

export const captureSlot = (index: number): Slot => (captureSlots[index] ??= model(`capture ${index}`));

/** Slots that differ only in their key can be one slot where a key is not known. */
export const familyOf = (slot: Slot): Slot => (slot.kind === 'element' ? OTHER_ELEMENTS : slot);

export const mayOverlap = (a: Slot, b: Slot): boolean =>
  a === b || (familyOf(a) === familyOf(b) && (a.key === undefined || b.key === undefined));

/** The slots and scalars that are interned for one run only. */
export class Names {
  private readonly elements = new Map<Key, Slot>();
  private readonly unresolved = new Map<string, Slot>();
  private readonly classes = new Map<TypeName, Meta>();

  element(key: Key | undefined): Slot {
    return key === undefined ? OTHER_ELEMENTS : memo(this.elements, key, () => ({ ...OTHER_ELEMENTS, key }));
  }

  unresolvedField(name: string): Slot {
    return memo(this.unresolved, name, () => ({ kind: 'field', name, type: UNKNOWN_TYPE }));
  }

  classLiteral(type: TypeName): Meta {
    return memo(this.classes, type, () => ({ meta: 'class', type }));
  }
}
