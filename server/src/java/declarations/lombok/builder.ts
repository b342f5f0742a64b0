// What `@Builder` generates.
import type {
  Annotation,
  Expression,
  Member,
  MethodDeclaration,
  Statement,
  TypeDeclaration,
  TypeNode,
} from '../../syntax/tree';
import { Forge, type ImpliedMethod } from '../forge';
import { selfType, unlessDeclared } from '../impliedMembers';
import { capitalised, option, type Field, type Lombok } from './annotations';

/** The methods that fill one of the builder's fields, an item at a time for `@Singular`. */
function fillers(
  lombok: Lombok,
  field: Field,
  builder: TypeNode,
  prefix: string | undefined,
): { methods: ImpliedMethod[]; empty?: Expression } {
  const forge = new Forge(field.name);
  const name = field.name.text;
  const chained = (called: string, parameters: Parameters<Forge['method']>[3], ...work: Statement[]): ImpliedMethod =>
    forge.method(['public'], builder, called, parameters, [...work, forge.return(forge.path('this'))]);
  const prefixed = (text: string): string => (prefix ? prefix + capitalised(text) : text);
  const singular = lombok.find(field, 'Singular');
  const collection = field.type.kind === 'named' ? field.type.parts[field.type.parts.length - 1] : undefined;
  if (!singular || !collection) {
    const flag = lombok.find(field, 'Default')
      ? [forge.assign(`this.${name}$set`, forge.literal('boolean', 'true'))]
      : [];
    return { methods: [chained(prefixed(name), [field], forge.store(field), ...flag)] };
  }
  const isMap = collection.name.text.endsWith('Map');
  const items = (isMap ? ['key', 'value'] : ['item']).map((text, index) => ({
    name: forge.name(text),
    type: collection.typeArguments?.[index] ?? forge.type('java.lang.Object'),
  }));
  const change = (method: string, ...args: string[]): Statement =>
    forge.run(forge.call(forge.path(`this.${name}`), method, ...args.map((each) => forge.path(each))));
  const one = option(singular, 'value') ?? name.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh|us)es$|(?<!s)s$/, '');
  const many = { name: field.name, type: forge.type(isMap ? 'java.util.Map' : 'java.util.Collection') };
  const store = isMap ? 'LinkedHashMap' : collection.name.text.endsWith('Set') ? 'LinkedHashSet' : 'ArrayList';
  return {
    empty: forge.construct(forge.type(`java.util.${store}`)),
    methods: [
      chained(prefixed(one), items, change(isMap ? 'put' : 'add', ...items.map((each) => each.name.text))),
      chained(prefixed(name), [many], change(isMap ? 'putAll' : 'addAll', name)),
      chained(`clear${capitalised(name)}`, [], change('clear')),
    ],
  };
}

/** The statements of `build()`. A `@Builder.Default` field keeps its initialiser's value unless it was set. */
function building(
  lombok: Lombok,
  type: TypeDeclaration,
  fields: readonly Field[],
  maker?: MethodDeclaration,
): Statement[] {
  const forge = new Forge(type.name);
  const valueOf = ({ name }: Field): Expression => new Forge(name).path(`this.${name.text}`);
  if (maker?.form === 'method')
    return [forge.return(forge.call(forge.path(type.name.text), maker.name.text, ...fields.map(valueOf)))];
  const defaults = maker ? [] : fields.filter((field) => lombok.find(field, 'Default'));
  const orDefault = (field: Field): Expression => {
    const at = new Forge(field.name);
    if (!defaults.includes(field)) return valueOf(field);
    const [condition, fallback] = [
      at.path(`this.${field.name.text}$set`),
      at.call(undefined, `$default$${field.name.text}`),
    ];
    return { ...at.at, kind: 'conditional', condition, then: valueOf(field), else: fallback };
  };
  return [forge.return(forge.construct(selfType(type), fields.map(orDefault)))];
}

/** The builder class, merged with one that the user began, and the methods that give a builder. */
export function builderMembers(
  lombok: Lombok,
  type: TypeDeclaration,
  annotation: Annotation,
  maker?: MethodDeclaration,
): Member[] {
  const forge = new Forge(annotation);
  const fields = maker ? maker.parameters.map((each) => ({ ...each, isInitialised: false })) : lombok.assignable(type);
  const name = forge.name(option(annotation, 'builderClassName') ?? `${type.name.text}Builder`);
  const { typeParameters } = maker?.form === 'method' ? maker : type;
  const builder = selfType({ name, typeParameters });
  const begun = type.body.members
    .filter((member) => member.kind === 'type')
    .find((member) => member.name.text === name.text);
  const own = begun?.body.members ?? [];
  const build = forge.method(
    ['public'],
    maker?.result ?? selfType(type),
    option(annotation, 'buildMethodName') ?? 'build',
    [],
    building(lombok, type, fields, maker),
  );

  const members = fields.flatMap((field): Member[] => {
    const at = new Forge(field.name);
    const { methods, empty } = fillers(lombok, field, builder, option(annotation, 'setterPrefix'));
    const flag = { name: at.name(`${field.name.text}$set`), type: at.primitive('boolean') };
    const isDeclared = own.some(
      (each) => each.kind === 'field' && each.declarators.some((one) => one.name.text === field.name.text),
    );
    return [
      ...(isDeclared ? [] : [at.field(['private'], field, empty)]),
      ...(lombok.find(field, 'Default') ? [at.field(['private'], flag)] : []),
      ...unlessDeclared(own, methods),
    ];
  });
  const declaration: TypeDeclaration = {
    ...(begun ?? {
      ...forge.at,
      kind: 'type',
      form: 'class',
      name,
      modifiers: ['public', 'static'],
      annotations: [],
      typeParameters,
      interfaces: [],
      components: [],
    }),
    body: { ...(begun?.body ?? forge.at), members: [...own, ...members, ...unlessDeclared(own, [build])] },
  };

  const start = forge.method(
    ['public', 'static'],
    builder,
    option(annotation, 'builderMethodName') ?? 'builder',
    [],
    [forge.return(forge.construct(builder))],
  );
  const prefix = option(annotation, 'setterPrefix');
  const copy = fields.reduce<Expression>(
    (so, { name: { text } }) => forge.call(so, prefix ? prefix + capitalised(text) : text, forge.path(`this.${text}`)),
    forge.construct(builder),
  );
  const again =
    option(annotation, 'toBuilder') === 'true'
      ? [forge.method(['public'], builder, 'toBuilder', [], [forge.return(copy)])]
      : [];
  return [declaration, ...unlessDeclared(type.body.members, [{ ...start, typeParameters }, ...again])];
}
