// A file's declarations. Thousands are kept, so the commonest nodes are written out key by key: V8 gives an object that
// begins with a spread a hidden class of its own, and keeps the keys of a later spread in a second allocation.
import { fitted, Mismatch, type TokenReader } from './tokenReader';
import { readDeclarators, readDottedName, readModifiers, readParameter, skipExpression } from './declarations';
import { kindSet } from './tokens';
import type {
  ClassBody,
  CompilationUnit,
  Deferred,
  EnumConstant,
  FieldDeclaration,
  Import,
  Member,
  MethodDeclaration,
  Modified,
  NamedType,
  Parameter,
  TypeDeclaration,
  TypeNode,
} from './tree';
import { readNamedType, readType, readTypeParameters, skipAnnotations, tryType, withDimensions } from './types';

const FOLLOWS_ENUM_CONSTANT = kindSet(', ; ( { end');
const STARTS_MEMBER = kindSet('public protected private static final abstract class interface enum @');
const FOLLOWS_MEMBER_NAME = kindSet('= ; , (');

function defer<Kind extends 'block' | 'arguments'>(cursor: TokenReader, deferred: Kind): Deferred<Kind> {
  const start = cursor.tokens.starts[cursor.at];
  cursor.group(deferred === 'block' ? '{' : '(', () => (cursor.at = cursor.limit));
  return { deferred, start, end: cursor.end };
}

/** Whether a line begins here that can only be a member, so that the `;` before it has not been typed yet. */
function beginsMember(cursor: TokenReader): boolean {
  const first = cursor.at;
  if (cursor.kind() === 'end') return true;
  if (!cursor.tokens.leadsLine(first)) return false;
  if (STARTS_MEMBER.has(cursor.kind())) return cursor.tokens.kind(first - 1) !== '.';
  const declares = tryType(cursor) !== undefined && cursor.kind() === 'name' && FOLLOWS_MEMBER_NAME.has(cursor.kind(1));
  cursor.at = first;
  return declares;
}

function endDeclaration(cursor: TokenReader): void {
  if (!cursor.take(';') && !beginsMember(cursor)) cursor.fail('`;`');
}

function deferInitializer(cursor: TokenReader, member: number): Deferred<'initializer'> {
  const { tokens } = cursor;
  const first = cursor.at;
  skipExpression(cursor, () => tokens.indent(cursor.at) <= tokens.indent(member) && beginsMember(cursor));
  const { end } = cursor;
  return { deferred: 'initializer', start: cursor.at > first ? tokens.starts[first] : end, end };
}

const readParameters = (cursor: TokenReader): Parameter[] =>
  fitted(cursor.list(() => readParameter(cursor)).filter((parameter) => parameter !== undefined));

const readTypeList = (cursor: TokenReader): NamedType[] => cursor.separated(',', () => readNamedType(cursor));

function readMethod(
  cursor: TokenReader,
  start: number,
  { modifiers, annotations }: Modified,
  typeParameters: MethodDeclaration['typeParameters'],
  declared?: TypeNode,
): MethodDeclaration {
  const name = cursor.name();
  const form = declared ? 'method' : cursor.kind() === '{' ? 'compactConstructor' : 'constructor';
  const parameters = form === 'compactConstructor' ? [] : readParameters(cursor);
  const result = declared && withDimensions(cursor, declared);
  const throws = cursor.take('throws') ? readTypeList(cursor) : [];
  if (cursor.take('default')) skipExpression(cursor);
  const body = cursor.kind() === '{' ? defer(cursor, 'block') : undefined;
  if (!body) cursor.expect(';');
  const { end } = cursor;
  return {
    kind: 'method',
    form,
    modifiers,
    annotations,
    typeParameters,
    name,
    result,
    parameters,
    throws,
    body,
    start,
    end,
  };
}

function readField(
  cursor: TokenReader,
  first: number,
  { modifiers, annotations }: Modified,
  type: TypeNode,
): FieldDeclaration {
  const declarators = readDeclarators(cursor, type, () => deferInitializer(cursor, first));
  endDeclaration(cursor);
  return { kind: 'field', modifiers, annotations, declarators, start: cursor.tokens.starts[first], end: cursor.end };
}

function takeTypeKeyword(cursor: TokenReader): TypeDeclaration['form'] | undefined {
  const kind = cursor.kind();
  if (kind === '@' && cursor.kind(1) === 'interface') {
    cursor.at += 2;
    return 'annotation';
  }
  const isRecord = cursor.kind(1) === 'name' && ['(', '<'].includes(cursor.kind(2)) && cursor.isWord('record');
  if (!isRecord && kind !== 'class' && kind !== 'interface' && kind !== 'enum') return undefined;
  cursor.at++;
  return isRecord ? 'record' : (kind as 'class' | 'interface' | 'enum');
}

/** The class, of any form, whose modifiers began at `first` and have just been read. */
export function tryTypeDeclaration(
  cursor: TokenReader,
  first: number,
  modified: Modified,
): TypeDeclaration | undefined {
  const form = takeTypeKeyword(cursor);
  if (!form) return undefined;
  const name = cursor.name();
  let typeParameters: TypeDeclaration['typeParameters'] = [];
  let components: Parameter[] = [];
  let superclass: NamedType | undefined;
  let interfaces: NamedType[] = [];
  try {
    typeParameters = readTypeParameters(cursor);
    if (form === 'record') components = readParameters(cursor);
    if (form === 'class' && cursor.take('extends')) superclass = readNamedType(cursor);
    if (cursor.take('implements') || cursor.take('extends')) interfaces = readTypeList(cursor);
    if (cursor.isWord('permits') && cursor.take('name')) readTypeList(cursor);
    if (cursor.kind() !== '{') cursor.fail('`{`');
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    // A header that is being typed must not cost the members.
    while (cursor.kind() !== '{' && cursor.kind() !== ';' && !STARTS_MEMBER.has(cursor.kind())) {
      if (cursor.kind() === 'end') throw error;
      cursor.skip();
    }
    cursor.problems.push({ reason: error.reason, ...cursor.since(first) });
  }
  const body = readClassBody(cursor, name.text, form);
  const header = { form, ...modified, name, typeParameters, superclass, interfaces, components };
  return { kind: 'type', ...header, body, ...cursor.since(first) };
}

function readMember(cursor: TokenReader, className: string): Member {
  const first = cursor.at;
  const modified = readModifiers(cursor);
  if (cursor.kind() === '{') {
    const body = defer(cursor, 'block');
    return { kind: 'initializer', static: modified.modifiers.includes('static'), body, ...cursor.since(first) };
  }
  const declaration = tryTypeDeclaration(cursor, first, modified);
  if (declaration) return declaration;
  const start = cursor.tokens.starts[first];
  const typeParameters = readTypeParameters(cursor);
  skipAnnotations(cursor);
  const opens = cursor.kind(1) === '(' || cursor.kind(1) === '{';
  if (opens && cursor.isWord(className)) return readMethod(cursor, start, modified, typeParameters);
  const type = readType(cursor);
  if (cursor.kind(1) === '(') return readMethod(cursor, start, modified, typeParameters, type);
  // A half-typed `private Foo` above a member would otherwise take that member's type for its name.
  if (cursor.kind(1) === 'name' && beginsMember(cursor)) cursor.fail('a name');
  return readField(cursor, first, modified, type);
}

function tryEnumConstant(cursor: TokenReader, enumName: string): EnumConstant | undefined {
  const first = cursor.at;
  skipAnnotations(cursor);
  const endsHere = FOLLOWS_ENUM_CONSTANT.has(cursor.kind(1)) || cursor.tokens.leadsLine(cursor.at + 1);
  if (cursor.kind() !== 'name' || !endsHere || (cursor.isWord(enumName) && cursor.kind(1) === 'name')) {
    cursor.at = first;
    return undefined;
  }
  const name = cursor.name();
  const values = cursor.kind() === '(' ? defer(cursor, 'arguments') : undefined;
  const body = cursor.kind() === '{' ? readClassBody(cursor) : undefined;
  return { kind: 'enumConstant', name, arguments: values, body, ...cursor.since(first) };
}

/** Runs `read`. What it cannot read becomes a problem, and the cursor moves on to the next member. */
function recovering(cursor: TokenReader, read: () => void): void {
  const first = cursor.at;
  try {
    read();
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const failed = cursor.at;
    cursor.at = first;
    skipAnnotations(cursor);
    if (cursor.at > failed || cursor.kind() === 'end') cursor.at = first;
    cursor.at = cursor.resumption(cursor.at, false);
    cursor.problems.push({ reason: error.reason, ...cursor.since(first) });
  }
}

export function readClassBody(cursor: TokenReader, className = '', form: TypeDeclaration['form'] = 'class'): ClassBody {
  const first = cursor.at;
  const members: Member[] = [];
  let amongConstants = form === 'enum';
  cursor.group('{', () => {
    while (cursor.kind() !== 'end') {
      if (cursor.take(';')) amongConstants = false;
      else if (!(amongConstants && cursor.take(','))) {
        recovering(cursor, () => {
          members.push((amongConstants && tryEnumConstant(cursor, className)) || readMember(cursor, className));
        });
      }
    }
  });
  cursor.noteSuppliedBrace();
  return { members, ...cursor.since(first) };
}

function readImport(cursor: TokenReader): Import {
  const first = cursor.at++;
  const isModule = cursor.kind(1) === 'name' && cursor.isWord('module') && cursor.take('name');
  const kind = isModule ? 'module' : cursor.take('static') ? 'static' : 'type';
  const name = readDottedName(cursor);
  const onDemand = cursor.take('.');
  if (onDemand) cursor.expect('*');
  if (cursor.kind() !== 'import') endDeclaration(cursor);
  return { kind, name, onDemand, ...cursor.since(first) };
}

/** The package that the tokens here declare, or the unnamed one. */
export function readPackage(cursor: TokenReader): string {
  const first = cursor.at;
  skipAnnotations(cursor);
  if (cursor.take('package') && cursor.kind() === 'name') return readDottedName(cursor);
  cursor.at = first;
  return '';
}

function declaresModule(cursor: TokenReader): boolean {
  const first = cursor.at;
  skipAnnotations(cursor);
  const keyword = cursor.isWord('open') ? 1 : 0;
  const declares = cursor.isWord('module', keyword) && ['.', '{'].includes(cursor.kind(keyword + 2));
  cursor.at = first;
  return declares;
}

function implicitClass(name: string, members: Member[]): TypeDeclaration {
  const range = { start: members[0].start, end: members[members.length - 1].end };
  return {
    kind: 'type',
    form: 'class',
    implicit: true,
    modifiers: [],
    annotations: [],
    name: { text: name, start: range.start, end: range.start },
    typeParameters: [],
    interfaces: [],
    components: [],
    body: { members, ...range },
    ...range,
  };
}

/** `fileStem` names the class of a compact source file. */
export function readUnit(cursor: TokenReader, fileStem: string): CompilationUnit {
  const packageName = readPackage(cursor);
  const imports: Import[] = [];
  const members: Member[] = [];
  while (cursor.kind() !== 'end' && !declaresModule(cursor)) {
    if (cursor.take(';')) continue;
    recovering(cursor, () => {
      if (cursor.kind() === 'import') imports.push(readImport(cursor));
      else members.push(readMember(cursor, ''));
    });
  }
  const { problems } = cursor;
  const types = members.filter((member) => member.kind === 'type');
  const hasMain = members.some((member) => member.kind === 'method' && member.name.text === 'main');
  const looksCompact = hasMain || (types.length < members.length && !types.some(({ name }) => name.text === fileStem));
  if (packageName === '' && looksCompact) {
    return { packageName, imports, types: [implicitClass(fileStem, members)], problems };
  }
  for (const { kind, start, end } of members) {
    if (kind !== 'type') problems.push({ start, end, reason: 'it is outside any class' });
  }
  return { packageName, imports, types, problems };
}
