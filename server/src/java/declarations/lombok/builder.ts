// What `@Builder` and `@SuperBuilder` generate.
import type {
  Annotation,
  Expression,
  Member,
  MethodDeclaration,
  Name,
  NamedType,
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

/** A field's value in `builder`. A `@Builder.Default` field that was not set has its initialiser's. */
function valueIn(lombok: Lombok, builder: string, field: Field): Expression {
  const forge = new Forge(field.name);
  const value = forge.path(`${builder}.${field.name.text}`);
  if (!lombok.find(field, 'Default')) return value;
  const condition = forge.path(`${builder}.${field.name.text}$set`);
  return {
    ...forge.at,
    kind: 'conditional',
    condition,
    then: value,
    else: forge.call(undefined, `$default$${field.name.text}`),
  };
}

type Header = Pick<TypeDeclaration, 'name' | 'typeParameters' | 'superclass'>;

const staticClass = ({ at }: Forge, header: Header, members: readonly Member[]): TypeDeclaration => ({
  ...at,
  ...header,
  kind: 'type',
  form: 'class',
  modifiers: ['public', 'static'],
  annotations: [],
  interfaces: [],
  components: [],
  body: { ...at, members },
});

/** One use of either annotation. */
class Builder {
  readonly forge: Forge;
  readonly name: Name;

  constructor(
    private readonly lombok: Lombok,
    private readonly type: TypeDeclaration,
    private readonly annotation: Annotation,
    private readonly fields: readonly Field[],
    built: string = type.name.text,
  ) {
    this.forge = new Forge(annotation);
    this.name = this.forge.name(option(annotation, 'builderClassName') ?? `${built}Builder`);
  }

  /** The builder class, merged with one that the user began. Its fillers return a `chained`. */
  declaration(header: Omit<Header, 'name'>, chained: TypeNode, methods: readonly ImpliedMethod[]): TypeDeclaration {
    const { lombok, forge, name } = this;
    const begun = this.type.body.members
      .filter((member) => member.kind === 'type')
      .find((member) => member.name.text === name.text);
    const own = begun?.body.members ?? [];
    const declaredFields = own.flatMap((member) =>
      member.kind === 'field' ? member.declarators.map((each) => each.name.text) : [],
    );
    const generated = this.fields.flatMap((field): Member[] => {
      const filling = fillers(lombok, field, chained, option(this.annotation, 'setterPrefix'));
      const flag = { name: forge.name(`${field.name.text}$set`), type: forge.primitive('boolean') };
      return [
        ...(declaredFields.includes(field.name.text)
          ? []
          : [forge.field(['private'], { ...field, name: forge.name(field.name.text) }, filling.empty)]),
        ...(lombok.find(field, 'Default') ? [forge.field(['private'], flag)] : []),
        ...unlessDeclared(own, filling.methods),
      ];
    });
    const members = [...own, ...generated, ...unlessDeclared(own, methods)];
    if (!begun) return staticClass(forge, { ...header, name }, members);
    return { ...begun, ...header, body: { ...begun.body, members } };
  }

  build(result: TypeNode, value: Expression): ImpliedMethod {
    return this.forge.method(
      ['public'],
      result,
      option(this.annotation, 'buildMethodName') ?? 'build',
      [],
      [this.forge.return(value)],
    );
  }

  /** Gives `builder` the fields of `source`. */
  filled(builder: Expression, source: string, fields = this.fields): Expression {
    const prefix = option(this.annotation, 'setterPrefix');
    return fields.reduce(
      (chain, { name: { text } }) =>
        this.forge.call(chain, prefix ? prefix + capitalised(text) : text, this.forge.path(`${source}.${text}`)),
      builder,
    );
  }

  /** `builder()`, and `toBuilder()` if it is asked for. */
  starters(
    made: NamedType,
    typeParameters: Header['typeParameters'],
    fill: (fresh: Expression) => Expression,
  ): ImpliedMethod[] {
    const { forge, annotation } = this;
    const name = option(annotation, 'builderMethodName') ?? 'builder';
    const start = forge.method(['public', 'static'], made, name, [], [forge.return(forge.construct(made))]);
    const again = forge.method(['public'], made, 'toBuilder', [], [forge.return(fill(forge.construct(made)))]);
    return unlessDeclared(this.type.body.members, [
      { ...start, typeParameters },
      ...(option(annotation, 'toBuilder') === 'true' ? [again] : []),
    ]);
  }
}

/** `maker` is the constructor or static method that the annotation is on, if it is not on the class. */
export function builderMembers(
  lombok: Lombok,
  type: TypeDeclaration,
  annotation: Annotation,
  maker?: MethodDeclaration,
): Member[] {
  const fields = maker ? maker.parameters.map((each) => ({ ...each, isInitialised: false })) : lombok.assignable(type);
  const result = maker?.result?.kind === 'named' ? maker.result.parts.at(-1)?.name.text : undefined;
  const builder = new Builder(lombok, type, annotation, fields, result);
  const { forge, name } = builder;
  const { typeParameters } = maker?.form === 'method' ? maker : type;
  const own = selfType({ name, typeParameters });
  const args = fields.map((field) => valueIn(lombok, 'this', field));
  const made =
    maker?.form === 'method'
      ? forge.call(forge.path(type.name.text), maker.name.text, ...args)
      : forge.construct(selfType(type), args);
  return [
    builder.declaration({ typeParameters }, own, [builder.build(maker?.result ?? selfType(type), made)]),
    ...builder.starters(own, typeParameters, (fresh) => builder.filled(fresh, 'this')),
  ];
}

/** Builders that extend each other as their classes do. `$C` is the class that is built and `$B` the last builder. */
export function superBuilderMembers(lombok: Lombok, type: TypeDeclaration, annotation: Annotation): Member[] {
  const fields = lombok.assignable(type);
  const builder = new Builder(lombok, type, annotation, fields);
  const { forge, name } = builder;
  const [built, chained] = [forge.type('$C'), forge.type('$B')];
  const variables = type.typeParameters.map((each) => forge.type(each.name.text));
  const extra = [
    { name: forge.name('$C'), bounds: [selfType(type)] },
    { name: forge.name('$B'), bounds: [forge.type(name.text, [...variables, built, chained])] },
  ];
  const parts = type.superclass?.parts ?? [];
  const parent = parts.at(-1);
  const path = [...parts.map((part) => part.name.text), `${parent?.name.text}Builder`].join('.');
  const superclass = parent && forge.type(path, [...(parent.typeArguments ?? []), built, chained]);

  const inherited = parent
    ? [forge.run(forge.call({ ...forge.at, kind: 'super' }, '$fillValuesFrom', forge.path('from')))]
    : [];
  const copies = fields.map((field) => forge.run(builder.filled(forge.path('this'), 'from', [field])));
  const fill = forge.method(
    ['public'],
    chained,
    '$fillValuesFrom',
    [{ name: forge.name('from'), type: built }],
    [...inherited, ...copies, forge.return(forge.path('this'))],
  );
  const base = builder.declaration({ typeParameters: [...type.typeParameters, ...extra], superclass }, chained, [
    fill,
    builder.build(built, forge.literal('null', 'null')),
  ]);

  const superCall: Statement = {
    ...forge.at,
    kind: 'constructorCall',
    keyword: forge.name('super'),
    arguments: parent ? [forge.path('from')] : [],
  };
  const stores = fields.map((field) =>
    new Forge(field.name).assign(`this.${field.name.text}`, valueIn(lombok, 'from', field)),
  );
  const constructor = forge.method(
    ['protected'],
    undefined,
    type.name.text,
    [{ name: forge.name('from'), type: forge.type(name.text) }],
    [superCall, ...stores],
  );
  if (type.modifiers.includes('abstract')) return [base, constructor];

  const last = { name: forge.name(`${name.text}Impl`), typeParameters: type.typeParameters };
  const build = builder.build(selfType(type), forge.construct(selfType(type), [forge.path('this')]));
  return [
    base,
    constructor,
    staticClass(forge, { ...last, superclass: forge.type(name.text, [...variables, selfType(type), selfType(last)]) }, [
      build,
    ]),
    ...builder.starters(selfType(last), type.typeParameters, (fresh) =>
      forge.call(fresh, '$fillValuesFrom', forge.path('this')),
    ),
  ];
}
