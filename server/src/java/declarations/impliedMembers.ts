// The members that the language gives to records, enums and classes without a constructor.
import type {
  Expression,
  Member,
  MethodDeclaration,
  Modifier,
  NamedType,
  TypeDeclaration,
  TypeNode,
} from '../syntax/tree';
import { Forge, type ImpliedMethod, type Property } from './forge';

export const constructorsIn = (members: readonly Member[]): MethodDeclaration[] =>
  members.filter((member) => member.kind === 'method').filter(({ form }) => form !== 'method');

/** Those of `generated` for which the class has no method of the same name and number of parameters. */
export const unlessDeclared = (members: readonly Member[], generated: readonly ImpliedMethod[]): ImpliedMethod[] =>
  generated.filter(
    ({ name, parameters }) =>
      !members.some(
        (each) =>
          each.kind === 'method' && each.name.text === name.text && each.parameters.length === parameters.length,
      ),
  );

export function selfType({ name, typeParameters }: Pick<TypeDeclaration, 'name' | 'typeParameters'>): NamedType {
  const forge = new Forge(name);
  return forge.type(
    name.text,
    typeParameters.map((parameter) => forge.type(parameter.name.text)),
  );
}

export function storingConstructor(
  type: Pick<TypeDeclaration, 'name'>,
  modifiers: readonly Modifier[],
  fields: readonly Property[],
): ImpliedMethod {
  const stores = fields.map((field) => new Forge(field.name).store(field));
  return new Forge(type.name).method(modifiers, undefined, type.name.text, fields, stores);
}

export function toStringOf(
  type: TypeDeclaration,
  fields: readonly Property[],
  [opening, closing]: string,
): ImpliedMethod {
  const forge = new Forge(type.name);
  const parts = fields.flatMap(({ name }, index) => [
    forge.literal('string', `${index > 0 ? ', ' : ''}${name.text}=`),
    forge.path(`this.${name.text}`),
  ]);
  const text = [...parts, forge.literal('string', closing)].reduce(
    (left, right) => forge.binary(left, '+', right),
    forge.literal('string', type.name.text + opening),
  );
  return forge.method(['public'], forge.type('java.lang.String'), 'toString', [], [forge.return(text)]);
}

export function equalityOf(type: TypeDeclaration, fields: readonly Property[]): ImpliedMethod[] {
  const forge = new Forge(type.name);
  const objects = (name: string, ...args: Expression[]): Expression =>
    forge.call(forge.path('java.util.Objects'), name, ...args);
  const own = forge.type(type.name.text);
  const pattern = { ...forge.at, kind: 'typePattern', name: forge.name('that'), type: own } as const;
  const isEqual = fields.reduce<Expression>(
    (all, { name, type: fieldType }) => {
      const [mine, theirs] = [forge.path(`this.${name.text}`), forge.path(`that.${name.text}`)];
      return forge.binary(
        all,
        '&&',
        fieldType.kind === 'primitive' ? forge.binary(mine, '==', theirs) : objects('equals', mine, theirs),
      );
    },
    { ...forge.at, kind: 'instanceof', operand: forge.path('other'), type: own, pattern },
  );
  const other = { name: forge.name('other'), type: forge.type('java.lang.Object') };
  const hash = fields.reduce(
    (all, { name }) =>
      forge.binary(
        forge.binary(all, '*', forge.literal('int', '31')),
        '+',
        objects('hashCode', forge.path(`this.${name.text}`)),
      ),
    forge.literal('int', '0'),
  );
  return [
    forge.method(['public'], forge.primitive('boolean'), 'equals', [other], [forge.return(isEqual)]),
    forge.method(['public'], forge.primitive('int'), 'hashCode', [], [forge.return(hash)]),
  ];
}

function spelling(type: TypeNode): string {
  if (type.kind === 'array') return `${spelling(type.element)}[]`;
  return type.kind === 'named'
    ? type.parts[type.parts.length - 1].name.text
    : type.kind === 'primitive'
      ? type.name
      : '';
}

function recordMembers(type: TypeDeclaration, members: readonly Member[]): Member[] {
  const { components } = type;
  const signature = (parameters: readonly Property[]): string => parameters.map((each) => spelling(each.type)).join();
  const hasCanonical = constructorsIn(members).some(
    ({ form, parameters }) => form === 'compactConstructor' || signature(parameters) === signature(components),
  );
  const accessors = components.map(({ name, type: result }) => {
    const forge = new Forge(name);
    return forge.method(['public'], result, name.text, [], [forge.return(forge.path(`this.${name.text}`))]);
  });
  return [
    ...components.map((each) => ({
      ...new Forge(each).field(['private', 'final'], each),
      annotations: each.annotations,
    })),
    ...(hasCanonical ? [] : [{ ...storingConstructor(type, ['public'], components), parameters: components }]),
    ...unlessDeclared(members, [...accessors, toStringOf(type, components, '[]'), ...equalityOf(type, components)]),
  ];
}

function enumMembers(type: TypeDeclaration, members: readonly Member[]): Member[] {
  const forge = new Forge(type.name);
  const names = members.flatMap((member) => (member.kind === 'enumConstant' ? [member.name.text] : []));
  const array: TypeNode = { ...forge.at, kind: 'array', element: selfType(type) };
  const initializer = {
    ...forge.at,
    kind: 'arrayInitializer',
    elements: names.map((name) => forge.path(name)),
  } as const;
  const values = forge.return({ ...forge.at, kind: 'newArray', type: array, lengths: [], initializer });
  const key = { name: forge.name('$name'), type: forge.type('java.lang.String') };
  const matches = names.map((name) =>
    forge.when(
      forge.call(forge.path('$name'), 'equals', forge.literal('string', name)),
      forge.return(forge.path(name)),
    ),
  );
  const refusal = {
    ...forge.at,
    kind: 'throw',
    value: forge.construct(forge.type('java.lang.IllegalArgumentException')),
  } as const;
  return [
    forge.method(['public', 'static'], array, 'values', [], [values]),
    forge.method(['public', 'static'], selfType(type), 'valueOf', [key], [...matches, refusal]),
  ];
}

/** `members` are those that the class has so far, Lombok's included. */
export function impliedMembers(type: TypeDeclaration, members: readonly Member[]): Member[] {
  if (type.form === 'record') return recordMembers(type, members);
  if (type.form === 'interface' || type.form === 'annotation') return [];
  const constructors = constructorsIn(members).length > 0 ? [] : [storingConstructor(type, ['public'], [])];
  return type.form === 'enum' ? [...constructors, ...enumMembers(type, members)] : constructors;
}
