import { quoted } from '../base/quoted';
import { BOXES, shortName, STRING, type TypeName } from '../flow/types';

/** Names one object for the whole recording. Counts from 1. */
export type ObjectId = number;

export interface Scalar {
  /** A box has no identity in a recording. */
  readonly kind: 'primitive' | 'box';
  /** `int` for a primitive, `java.lang.Integer` for its box. */
  readonly type: TypeName;
  /** A `long` is a bigint, and a `char` its code. */
  readonly value: number | bigint | boolean;
}

export interface Reference {
  readonly kind: 'object';
  readonly id: ObjectId;
  /** The class at run time. */
  readonly type: TypeName;
  /**
   * A string's content; the name of an enum constant, class, reflected field or thread; an absolute, normalised `Path`
   * or `File`; an exception's message; the digits of a `BigInteger` or `BigDecimal`. A long one is cut short.
   */
  readonly text?: string;
  /** Of an array, or of the whole of `text`. */
  readonly length?: number;
  /** Of the whole of `text`, where that was cut short. */
  readonly digest?: string;
  /** Of an enum constant. */
  readonly ordinal?: number;
  /** `System.identityHashCode`. Absent for an object whose constructor never got past `super(…)`. */
  readonly identityHash?: number;
}

export type Value = { readonly kind: 'null' } | Scalar | Reference;

export const NULL: Value = { kind: 'null' };

export const objectOf = (value: Value | undefined): Reference | undefined =>
  value?.kind === 'object' ? value : undefined;

export const numberOf = (value: Value | undefined): number =>
  value?.kind === 'primitive' || value?.kind === 'box' ? Number(value.value) : NaN;

/** The classes whose `text` decides `equals`. */
const EQUAL_BY_TEXT = /^(java\.lang\.String|java\.math\.Big(Integer|Decimal)|java\.io\.File|sun\.nio\.fs\.\w+Path)$/;

export const isEqualByText = (type: TypeName): boolean => EQUAL_BY_TEXT.test(type);

/** The same for two values exactly when they are one object, or equal strings, numbers or paths. A box equals its primitive. */
export function valueKey(value: Value): string {
  if (value.kind === 'null') return 'null';
  if (value.kind !== 'object')
    return `${BOXES.get(value.type) ?? value.type}:${Object.is(value.value, -0) ? '-0' : value.value}`;
  if (value.text === undefined || !isEqualByText(value.type)) return `#${value.id}`;
  return `${value.type}:${value.digest ?? ''}:${value.text}`;
}

/** The value as a person reads it: `42`, `'c'`, `"pear"`, `Level.HIGH`, `int[3]#7`, `ArrayList#12`. */
export function showValue(value: Value): string {
  if (value.kind === 'null') return 'null';
  if (value.kind !== 'object') return showScalar(value);
  const { id, type, text, length, digest } = value;
  // A hidden class's name ends in an address, which differs from run to run.
  const name = type.includes('$$Lambda') ? 'lambda' : shortName(type);
  if (text === undefined) return `${length === undefined ? name : name.replace('[]', `[${length}]`)}#${id}`;
  const cut = digest === undefined ? '' : '…';
  if (type === STRING) return quoted(text) + cut;
  if (isEqualByText(type)) return text + cut;
  return value.ordinal !== undefined ? `${name.replace(/\$\d+$/, '')}.${text}` : `${name}(${quoted(text)}${cut})`;
}

function showScalar({ type, value }: Scalar): string {
  const box = BOXES.get(type) ?? type;
  if (typeof value !== 'number') return String(value);
  if (box === 'java.lang.Character') return `'${quoted(String.fromCharCode(value)).slice(1, -1)}'`;
  if (box === 'java.lang.Double') return showDecimal(value);
  return box === 'java.lang.Float' ? showDecimal(shortestFloat(value)) : String(value);
}

function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9 && value !== 0; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value === 0 ? value : Number(value.toPrecision(9));
}

/** As `Double.toString` spells it. */
function showDecimal(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  const [digits, exponent] = (size >= 1e-3 && size < 1e7 ? String(value) : value.toExponential()).split('e');
  return (digits.includes('.') ? digits : `${digits}.0`) + (exponent ? `E${Number(exponent)}` : '');
}
