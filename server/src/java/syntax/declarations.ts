import { fitted, type TokenReader } from './tokenReader';
import { kindSet } from './tokens';
import type { Annotation, Declarator, Modified, Modifier, Parameter, Pattern, TypeNode } from './tree';
import { arrayOf, readType, skipAnnotations, tryLocalType, tryType, tryTypeArguments, withDimensions } from './types';

const MODIFIERS = kindSet(
  'public protected private static final abstract native synchronized transient volatile strictfp default',
);
const FOLLOWS_SEALED = kindSet('class interface @');
const FOLLOWS_GENERIC_TYPE = kindSet(':: [ .');
const UNMODIFIED: Modified = { modifiers: [], annotations: [] };

export const readDottedName = (cursor: TokenReader): string => {
  let name = cursor.name().text;
  while (cursor.kind(1) === 'name' && cursor.take('.')) name += `.${cursor.name().text}`;
  return name;
};

/** Moves to the `,` or `;` that ends the expression here, or to the limit. Commas of type arguments do not count. */
export function skipExpression(cursor: TokenReader, endsEarly?: () => boolean): void {
  for (let kind; (kind = cursor.kind()) !== 'end' && kind !== ',' && kind !== ';' && !endsEarly?.();) {
    const first = cursor.at;
    if (kind === '<' && tryTypeArguments(cursor)) {
      const before = cursor.tokens.kind(first - 1);
      if (before !== '.' && before !== '::' && !FOLLOWS_GENERIC_TYPE.has(cursor.kind())) cursor.at = first + 1;
      continue;
    }
    cursor.skip();
    if (kind === 'new' || kind === 'instanceof') {
      cursor.take('final');
      tryTypeArguments(cursor);
      tryType(cursor);
    }
  }
}

/** The items between the braces here, where a comma may follow the last. */
export function readBracedList<Item>(cursor: TokenReader, read: () => Item): Item[] {
  return cursor.group('{', () => {
    const items: Item[] = [];
    while (cursor.kind() !== 'end' && cursor.kind() !== ',') {
      items.push(read());
      if (cursor.kind(1) !== 'end' && !cursor.take(',')) break;
    }
    cursor.take(',');
    return items;
  });
}

function readAnnotationValue(cursor: TokenReader): string {
  let text = '';
  let index = cursor.at;
  skipExpression(cursor);
  for (; index < cursor.at; index++) text += cursor.tokens.text(index);
  return text;
}

function readAnnotationArgument(cursor: TokenReader): Annotation['arguments'][number] {
  const name = cursor.kind(1) === '=' ? cursor.name().text : 'value';
  cursor.take('=');
  const value = (): string => readAnnotationValue(cursor);
  return { name, values: cursor.kind() === '{' ? readBracedList(cursor, value) : [value()] };
}

function readAnnotation(cursor: TokenReader): Annotation {
  const first = cursor.at++;
  const name = readDottedName(cursor);
  const values = cursor.kind() === '(' ? cursor.list(() => readAnnotationArgument(cursor)) : [];
  return { name, arguments: values, ...cursor.since(first) };
}

function takeModifier(cursor: TokenReader): Modifier | undefined {
  const kind = cursor.kind();
  if (MODIFIERS.has(kind)) {
    cursor.at++;
    return kind as Modifier;
  }
  const length = cursor.kind(1) === '-' && cursor.isWord('non') ? 3 : 1;
  const next = cursor.kind(length);
  if (!(FOLLOWS_SEALED.has(next) || MODIFIERS.has(next)) || !cursor.isWord('sealed', length - 1)) return undefined;
  cursor.at += length;
  return length === 1 ? 'sealed' : 'non-sealed';
}

export function readModifiers(cursor: TokenReader): Modified {
  const first = cursor.at;
  const modifiers: Modifier[] = [];
  const annotations: Annotation[] = [];
  for (;;) {
    const modifier = takeModifier(cursor);
    if (modifier) modifiers.push(modifier);
    else if (cursor.kind() === '@' && cursor.kind(1) === 'name') annotations.push(readAnnotation(cursor));
    else return cursor.at === first ? UNMODIFIED : { modifiers: fitted(modifiers), annotations: fitted(annotations) };
  }
}

/** Undefined for a receiver parameter. */
export function readParameter(cursor: TokenReader): Parameter | undefined {
  const start = cursor.tokens.starts[cursor.at];
  const { modifiers, annotations } = readModifiers(cursor);
  const declared = tryLocalType(cursor) ?? cursor.fail('a type');
  skipAnnotations(cursor);
  const varargs = cursor.take('...');
  const type = varargs ? arrayOf(cursor, declared) : declared;
  if (cursor.kind(1) === '.') cursor.at += 2;
  if (cursor.take('this')) return undefined;
  const name = cursor.name();
  return { modifiers, annotations, name, type: withDimensions(cursor, type), varargs, start, end: cursor.end };
}

export function readDeclarators<Initializer>(
  cursor: TokenReader,
  declared: TypeNode,
  readInitializer: () => Initializer,
): Declarator<Initializer>[] {
  return cursor.separated(',', () => {
    const name = cursor.name();
    const type = withDimensions(cursor, declared);
    const initializer = cursor.take('=') ? readInitializer() : undefined;
    return { name, type, initializer, start: name.start, end: cursor.end };
  });
}

function readComponentPattern(cursor: TokenReader): Pattern {
  const first = cursor.at;
  if (!cursor.isWord('_')) return tryPattern(cursor) ?? cursor.fail('a pattern');
  cursor.at++;
  return { kind: 'anyPattern', ...cursor.since(first) };
}

export function tryPattern(cursor: TokenReader): Pattern | undefined {
  const first = cursor.at;
  readModifiers(cursor);
  const type = tryLocalType(cursor);
  if (type && cursor.kind() === 'name') {
    const name = cursor.name();
    return { kind: 'typePattern', type, name, ...cursor.since(first) };
  }
  if (type && cursor.kind() === '(') {
    const components = cursor.list(() => readComponentPattern(cursor));
    return { kind: 'recordPattern', type, components, ...cursor.since(first) };
  }
  cursor.at = first;
  return undefined;
}

/** What follows `instanceof`. */
export function readTypeTest(cursor: TokenReader): { type: TypeNode; pattern?: Pattern } {
  const pattern = tryPattern(cursor);
  return pattern && 'type' in pattern ? { type: pattern.type, pattern } : { type: readType(cursor) };
}
