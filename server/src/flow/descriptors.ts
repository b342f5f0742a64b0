// The class file's spellings of types, as `TypeName`s.
import type { TypeName } from './types';

const PRIMITIVES: Readonly<Record<string, TypeName>> = {
  B: 'byte',
  C: 'char',
  D: 'double',
  F: 'float',
  I: 'int',
  J: 'long',
  S: 'short',
  V: 'void',
  Z: 'boolean',
};

/** Every type in a descriptor, in order: one for a field; a method's parameters, then its result. */
export const typesInDescriptor = (descriptor: string): TypeName[] =>
  [...descriptor.matchAll(/(\[*)(?:L([^;]+);|([BCDFIJSVZ]))/g)].map(
    ([, dimensions, name, code]) => (name?.replaceAll('/', '.') ?? PRIMITIVES[code]) + '[]'.repeat(dimensions.length),
  );

export function methodDescriptor(descriptor: string): { parameters: TypeName[]; returns: TypeName } {
  const parameters = typesInDescriptor(descriptor);
  return { parameters, returns: parameters.pop() ?? 'void' };
}

/** A class as the constant pool names it: `java/util/Map$Entry`, or an array's descriptor. */
export const typeOfInternalName = (name: string): TypeName =>
  (name.startsWith('[') && typesInDescriptor(name)[0]) || name.replaceAll('/', '.');

/** Where a class's file lies below the root of a jar or class folder. */
export const classFileOf = (type: TypeName): string => `${type.replaceAll('.', '/')}.class`;
