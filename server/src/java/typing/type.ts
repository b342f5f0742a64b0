// Types as the compiler sees them. Each is also a `GenericType`, whose variables are told apart by identity.
import { lazy } from '../../base/lazy';
import {
  BOXES,
  isArray,
  isPrimitive,
  OBJECT,
  STRING,
  UNKNOWN_TYPE,
  type TypeName,
  type TypeParameter,
} from '../../flow/types';

export interface Named {
  readonly kind: 'named';
  readonly name: TypeName;
  readonly args: readonly Type[];
  /** What the type variables of the classes around an inner class stand for. */
  readonly outer?: Bindings;
  /** Inference has not settled it, so it fits anywhere. `name` is its bound. */
  readonly isOpen?: true;
}

/** A declared variable, a captured wildcard or an intersection. */
export interface TypeVariable {
  readonly kind: 'variable';
  readonly name: string;
  readonly bounds: readonly Type[];
  readonly lower?: Type;
}

export type Type =
  | Named
  | TypeVariable
  | { readonly kind: 'array'; readonly element: Type }
  | { readonly kind: 'wildcard'; readonly upper?: Type; readonly lower?: Type };

export type Bindings = ReadonlyMap<TypeVariable, Type>;

export const named = (name: TypeName, args: readonly Type[] = []): Named => ({ kind: 'named', name, args });
export const arrayOf = (element: Type): Type => ({ kind: 'array', element });
export const open = (bound: TypeName = OBJECT): Named => ({ kind: 'named', name: bound, args: [], isOpen: true });

export const UNKNOWN = named(UNKNOWN_TYPE);
export const NULL = named('null');
export const VOID = named('void');
export const BOOLEAN = named('boolean');
export const INT = named('int');
export const ANY_OBJECT = named(OBJECT);
export const A_STRING = named(STRING);

export const is = (type: Type, { name }: Named): boolean => type.kind === 'named' && type.name === name;
export const isOpen = (type: Type): boolean => type.kind === 'named' && type.isOpen === true;
export const isPrimitiveType = (type: Type): boolean => type.kind === 'named' && isPrimitive(type.name);

/** The type parameters of source classes are variables already; those of libraries are not. */
export const isVariable = (parameter: TypeParameter): parameter is TypeVariable => 'kind' in parameter;

export const fromErased = (name: TypeName): Type =>
  isArray(name) ? arrayOf(fromErased(name.slice(0, -2))) : named(name);

/** `bounds` may mention the variable itself, so they are worked out on first use. */
class LazyVariable implements TypeVariable {
  readonly kind = 'variable';

  constructor(
    readonly name: string,
    private readonly known: () => readonly Type[],
    readonly lower?: Type,
  ) {}

  get bounds(): readonly Type[] {
    return this.known();
  }
}

export const typeVariable = (name: string, bounds: () => readonly Type[], lower?: Type): TypeVariable =>
  new LazyVariable(name, lazy(bounds, []), lower);

export const intersection = (types: readonly Type[]): Type =>
  types.length === 1 ? types[0] : typeVariable('&', () => types);

/** The classes and arrays that a value of the type is known to be. Never empty. */
export function upperBounds(type: Type): Type[] {
  if (type.kind === 'named' || type.kind === 'array') return [type];
  const found: Type[] = [];
  const seen = new Set<Type>([type]);
  for (const each of seen) {
    if (each.kind === 'variable') each.bounds.forEach((bound) => seen.add(bound));
    else if (each.kind === 'wildcard') seen.add(each.upper ?? ANY_OBJECT);
    else found.push(each);
  }
  const telling = found.filter((each) => !is(each, ANY_OBJECT));
  return telling.length > 0 ? telling : [found[0] ?? ANY_OBJECT];
}

export function erasure(type: Type): TypeName {
  if (type.kind === 'named') return type.name === NULL.name ? OBJECT : type.name;
  if (type.kind === 'array') return `${erasure(type.element)}[]`;
  const isErasedToObject =
    type.kind === 'variable' && type.bounds.length > 1 && type.name !== '?' && is(type.bounds[0], ANY_OBJECT);
  return isErasedToObject ? OBJECT : erasure(upperBounds(type)[0]);
}

export function elementOf(type: Type): Type | undefined {
  const [bound] = upperBounds(type);
  return bound.kind === 'array' ? bound.element : undefined;
}

export function substitute(type: Type, bindings: Bindings): Type {
  if (bindings.size === 0) return type;
  switch (type.kind) {
    case 'variable':
      return bindings.get(type) ?? type;
    case 'array':
      return arrayOf(substitute(type.element, bindings));
    case 'wildcard':
      return {
        kind: 'wildcard',
        upper: type.upper && substitute(type.upper, bindings),
        lower: type.lower && substitute(type.lower, bindings),
      };
    case 'named': {
      const args = type.args.map((each) => substitute(each, bindings));
      if (!type.name.includes('$')) return args.length === 0 ? type : { ...type, args };
      const outer = type.outer && new Map([...type.outer].map(([key, value]) => [key, substitute(value, bindings)]));
      return { ...type, args, outer: outer ?? bindings };
    }
  }
}

export function mentions(type: Type, test: (part: Type) => boolean): boolean {
  if (test(type)) return true;
  if (type.kind === 'array') return mentions(type.element, test);
  if (type.kind === 'named') return type.args.some((each) => mentions(each, test));
  return type.kind === 'wildcard' && mentions(type.upper ?? type.lower ?? VOID, test);
}

const UNBOXED = new Map([...BOXES].map(([primitive, box]) => [box, primitive]));
const WIDTHS = ['byte', 'short', 'int', 'long', 'float', 'double'];

export const boxed = (type: Type): Type =>
  type.kind === 'named' && isPrimitive(type.name) ? named(BOXES.get(type.name) ?? OBJECT) : type;

/** The primitive that the type is or unboxes to. */
export function primitiveOf(type: Type): TypeName | undefined {
  const name = erasure(type);
  return isPrimitive(name) ? name : UNBOXED.get(name);
}

export const widens = (from: TypeName, to: TypeName): boolean =>
  from === to || (from !== 'boolean' && WIDTHS.indexOf(from === 'char' ? 'short' : from) < WIDTHS.indexOf(to));

/** The type that arithmetic on these operands is done in. */
export function promoted(...operands: readonly Type[]): Named {
  const names = operands.map(primitiveOf);
  if (names.includes('boolean')) return BOOLEAN;
  if (names.includes(undefined)) return names.includes('double') ? named('double') : UNKNOWN;
  return named(WIDTHS[Math.max(WIDTHS.indexOf('int'), ...names.map((name) => WIDTHS.indexOf(name ?? '')))]);
}
