import { fitted, type TokenReader } from './tokenReader';
import { PRIMITIVES } from './tokens';
import type { NamedType, PrimitiveName, TypeNode, TypeParameter, TypePart } from './tree';

// Each `<` of an expression is tried as type arguments, to this depth. Real types stay under ten.
const MAX_TYPE_DEPTH = 32;
// The JVM allows no more.
const MAX_DIMENSIONS = 255;

export function skipAnnotations(cursor: TokenReader): void {
  while (cursor.kind() === '@' && cursor.kind(1) === 'name') {
    cursor.at += 2;
    while (cursor.kind() === '.' && cursor.kind(1) === 'name') cursor.at += 2;
    if (cursor.kind() === '(') cursor.skip();
  }
}

function tryTypeArgument(cursor: TokenReader, depth: number): TypeNode | undefined {
  skipAnnotations(cursor);
  const first = cursor.at;
  if (!cursor.take('?')) return tryType(cursor, depth);
  const bound = cursor.kind();
  if (bound !== 'extends' && bound !== 'super') return { kind: 'wildcard', ...cursor.since(first) };
  cursor.at++;
  const type = tryType(cursor, depth);
  return type && { kind: 'wildcard', [bound]: type, ...cursor.since(first) };
}

/** Like every `try…` here, it leaves the cursor where it was when the tokens are something else. */
export function tryTypeArguments(cursor: TokenReader, depth = 0): TypeNode[] | undefined {
  const first = cursor.at;
  if (depth > MAX_TYPE_DEPTH || !cursor.take('<')) return undefined;
  const types: TypeNode[] = [];
  if (cursor.take('>')) return types;
  for (let type; (type = tryTypeArgument(cursor, depth + 1));) {
    types.push(type);
    if (cursor.take('>')) return fitted(types);
    if (!cursor.take(',')) break;
  }
  cursor.at = first;
  return undefined;
}

function tryNamedType(cursor: TokenReader, depth: number): NamedType | undefined {
  const first = cursor.at;
  const parts: TypePart[] = [];
  let end = first;
  do {
    skipAnnotations(cursor);
    if (cursor.kind() !== 'name') break;
    const name = cursor.name();
    const typeArguments = tryTypeArguments(cursor, depth);
    parts.push(typeArguments ? { name, typeArguments } : { name });
    end = cursor.at;
  } while (cursor.take('.'));
  cursor.at = end;
  if (parts.length === 0) return undefined;
  return { kind: 'named', parts: fitted(parts), start: parts[0].name.start, end: cursor.end };
}

/** `element` with each `[]` that stands here. */
export function withDimensions(cursor: TokenReader, element: TypeNode): TypeNode {
  let type = element;
  for (let dimensions = 0; dimensions < MAX_DIMENSIONS; dimensions++) {
    const before = cursor.at;
    skipAnnotations(cursor);
    if (cursor.kind() !== '[' || cursor.kind(1) !== ']') {
      cursor.at = before;
      break;
    }
    cursor.at += 2;
    type = arrayOf(cursor, type);
  }
  return type;
}

/** An array type that ends with the last token read. */
export const arrayOf = (cursor: TokenReader, element: TypeNode): TypeNode => ({
  kind: 'array',
  element,
  start: element.start,
  end: cursor.end,
});

export function tryType(cursor: TokenReader, depth = 0): TypeNode | undefined {
  const first = cursor.at;
  skipAnnotations(cursor);
  const kind = cursor.kind();
  const type: TypeNode | undefined = PRIMITIVES.has(kind)
    ? { kind: 'primitive', name: kind as PrimitiveName, start: cursor.tokens.starts[cursor.at++], end: cursor.end }
    : tryNamedType(cursor, depth);
  if (type) return withDimensions(cursor, type);
  cursor.at = first;
  return undefined;
}

/** The type of a local variable, where `var` is no class. */
export function tryLocalType(cursor: TokenReader): TypeNode | undefined {
  if (cursor.kind(1) === 'name' && cursor.isWord('var'))
    return { kind: 'var', ...cursor.tokens.range(cursor.at, cursor.at++) };
  return tryType(cursor);
}

export const readType = (cursor: TokenReader): TypeNode => tryType(cursor) ?? cursor.fail('a type');

export const readNamedType = (cursor: TokenReader): NamedType => tryNamedType(cursor, 0) ?? cursor.fail('a class');

export function readTypeParameters(cursor: TokenReader): TypeParameter[] {
  if (!cursor.take('<')) return [];
  const parameters = cursor.separated(',', () => {
    skipAnnotations(cursor);
    const name = cursor.name();
    return { name, bounds: cursor.take('extends') ? cursor.separated('&', () => readType(cursor)) : [] };
  });
  cursor.expect('>');
  return parameters;
}
