// A value at one moment as a person looks at it: an object's fields, and a collection's elements rather than its insides.
import { quoted } from '../../base/quoted';
import type { PathStep } from '../../flow/path';
import { elementType, isArray, isValueType, OBJECT, STRING, type TypeName } from '../../flow/types';
import type { Step, Trace } from '../../trace/trace';
import { showValue, type Reference, type Value } from '../../trace/values';
import { stepToMember } from '../library/inspector';
import type { Part } from '../library/part';
import type { Location } from '../locations';
import { fieldsOf, heldIn } from '../paths';
import { classNamed, extendsRecorded, referenceOf, type Run } from '../run';

export interface Child {
  /** A field's name, or `[3]`. A map's entry has its `key` instead. */
  readonly name?: string;
  readonly key?: Look;
  /** Absent where no path leads there. */
  readonly step?: PathStep;
  readonly look: Look;
  /** Of storage that the application declares. */
  readonly location?: Location;
}

export interface Inside {
  readonly kind: 'fields' | 'elements' | 'entries';
  /** Of them all. */
  readonly size: number;
  readonly children: readonly Child[];
}

export interface Look {
  readonly type: TypeName;
  readonly value?: Value;
  /** A leaf's content, or an object's name. Absent where the recording does not show what it held. */
  readonly text?: string;
  /** Absent for a leaf. The children are those from `start` up to `end`. */
  readonly open?: (start: number, end: number) => Inside;
  readonly characters?: () => string | undefined;
}

/** The compiler's and the proxies' own fields. */
export const isShown = (name: string): boolean => !name.includes('$');

const nameOf = (step: PathStep): string => (step.kind === 'field' ? step.name : `[${JSON.stringify(step.key)}]`);

export const isContainer = ({ hierarchy }: Run, type: TypeName): boolean =>
  ['java.util.Collection', 'java.util.Map'].some((kind) => hierarchy.isSubtype(type, kind));

/** A library's collection whose elements cannot be listed. Its fields would not say them either. */
export const isClosed = (run: Run, type: TypeName): boolean =>
  isContainer(run, type) && !extendsRecorded(run.trace, type);

const UNLISTED: Inside = { kind: 'fields', size: 1, children: [{ name: 'elements', look: { type: OBJECT } }] };

export function lookOfPart(run: Run, part: Part, before: Step): Look {
  const { type, value, label, identity, isKnown } = part;
  const shown = value ? showValue(value) : type === STRING && label !== undefined ? quoted(label) : label;
  const text = isKnown ? shown : undefined;
  if (identity === undefined) return { type, value, text };
  if (value && isWhollyOwn(run.trace, type)) return lookOf(run, value, type, before);
  const inner = (each: Part): Look => lookOfPart(run, each, before);
  function open(start: number, end: number): Inside {
    const { size, isMap, members } = part.members(end) ?? {};
    if (members && size !== undefined) {
      const children = members.slice(start).map((member, offset): Child => {
        const [step, look] = [stepToMember(member, start + offset), inner(member.value)];
        return member.key ? { key: inner(member.key), step, look } : { name: step && nameOf(step), step, look };
      });
      return { kind: isMap ? 'entries' : 'elements', size, children };
    }
    if (isClosed(run, type)) return UNLISTED;
    const parts = part.parts(end).filter(([step]) => step.kind === 'key' || isShown(step.name));
    const children = parts.slice(start, end).map(([step, held]) => ({ name: nameOf(step), step, look: inner(held) }));
    return { kind: isArray(type) ? 'elements' : 'fields', size: part.length ?? parts.length, children };
  }
  return { type, value, text, open, characters: part.characters };
}

/** Every class between it and `Object` is the application's, so the log alone has its state. */
export function isWhollyOwn(trace: Trace, type: TypeName): boolean {
  const superclass = classNamed(trace, type)?.superclass;
  return (
    superclass !== undefined && (/^java\.lang\.(Object|Record)$/.test(superclass) || isWhollyOwn(trace, superclass))
  );
}

/** A superclass's come first, as an entity's `id` does. */
function ownFields(run: Run, object: Reference, before: Step, start: number, end: number): Inside {
  const all = fieldsOf(run, object.type, object).filter(({ field }) => isShown(field.name));
  const owners = all.map(({ field }) => field.owner);
  const cells = all.toSorted((a, b) => owners.indexOf(b.field.owner) - owners.indexOf(a.field.owner));
  const children = cells.slice(start, end).map((cell): Child => {
    const { location, value } = heldIn(run, cell, cell.type, before);
    const { name } = cell.field;
    return { name, step: { kind: 'field', name }, location, look: lookOf(run, value, cell.type, before) };
  });
  return { kind: 'fields', size: cells.length, children };
}

function elements(run: Run, object: Reference, before: Step, start: number, end: number): Inside {
  const [size, type] = [object.length ?? 0, elementType(object.type)];
  let whole: Part | undefined;
  const children = Array.from({ length: Math.max(0, Math.min(size, end) - start) }, (_, offset): Child => {
    const index = start + offset;
    const step = { kind: 'key', key: index } as const;
    const { location, value } = heldIn(run, { kind: 'element', object, index }, type, before);
    // What a library filled is known by following it.
    const look = value
      ? lookOf(run, value, type, before)
      : lookOfPart(run, (whole ??= run.libraries.inspect(object, object.type, before)).at(step), before);
    return { name: nameOf(step), step, location, look };
  });
  return { kind: 'elements', size, children };
}

/** As it was just before a step. */
export function lookOf(run: Run, value: Value | undefined, declared: TypeName, before: Step): Look {
  const object = referenceOf(value);
  const type = value && value.kind !== 'null' ? value.type : declared;
  const leaf = { type, value, text: value && showValue(value) };
  if (!object || object.text !== undefined || isValueType(type)) return leaf;
  if (isArray(type)) return { ...leaf, open: (start, end) => elements(run, object, before, start, end) };
  if (isWhollyOwn(run.trace, type))
    return { ...leaf, open: (start, end) => ownFields(run, object, before, start, end) };
  return lookOfPart(run, run.libraries.inspect(object, type, before), before);
}
