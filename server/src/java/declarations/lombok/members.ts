// A class's members as they are once Lombok has run.
import type { Annotation, Member, MethodDeclaration, Modifier, SyntaxFile, TypeDeclaration } from '../../syntax/tree';
import { Forge, type ImpliedMethod } from '../forge';
import {
  constructorsIn,
  equalityOf,
  selfType,
  storingConstructor,
  toStringOf,
  unlessDeclared,
} from '../impliedMembers';
import { accessOf, capitalised, Lombok, option, type Field } from './annotations';
import { builderMembers, superBuilderMembers } from './builder';

const LOGGERS: Readonly<Record<string, readonly [type: string, factory: string, method: string]>> = {
  Slf4j: ['org.slf4j.Logger', 'org.slf4j.LoggerFactory', 'getLogger'],
  XSlf4j: ['org.slf4j.ext.XLogger', 'org.slf4j.ext.XLoggerFactory', 'getXLogger'],
  Log: ['java.util.logging.Logger', 'java.util.logging.Logger', 'getLogger'],
  Log4j: ['org.apache.log4j.Logger', 'org.apache.log4j.Logger', 'getLogger'],
  Log4j2: ['org.apache.logging.log4j.Logger', 'org.apache.logging.log4j.LogManager', 'getLogger'],
  CommonsLog: ['org.apache.commons.logging.Log', 'org.apache.commons.logging.LogFactory', 'getLog'],
  JBossLog: ['org.jboss.logging.Logger', 'org.jboss.logging.Logger', 'getLogger'],
};

function withoutPrefix(name: string, accessors: Annotation | undefined): string {
  const prefixes =
    accessors?.arguments.find((each) => each.name === 'prefix')?.values.map((each) => each.slice(1, -1)) ?? [];
  const prefix = prefixes.find(
    (each) => name.startsWith(each) && !(/\p{L}$/u.test(each) && /^\p{Ll}/u.test(name.slice(each.length))),
  );
  return prefix ? name.charAt(prefix.length).toLowerCase() + name.slice(prefix.length + 1) : name;
}

function accessorsOf(lombok: Lombok, type: TypeDeclaration, field: Field): ImpliedMethod[] {
  const forge = new Forge(field.name);
  const isStatic = field.modifiers.includes('static');
  const wanted = (name: string, ...shorthands: string[]): Modifier[] | undefined => {
    const annotation = lombok.find(field, name) ?? (isStatic ? undefined : lombok.find(type, name, ...shorthands));
    const access = accessOf(annotation);
    return access && isStatic ? [...access, 'static'] : access;
  };
  const [near, far] = [lombok.find(field, 'Accessors'), lombok.find(type, 'Accessors')];
  const setting = (name: string): string | undefined => option(near, name) ?? option(far, name);
  const isFluent = setting('fluent') === 'true';
  const isChained = !isStatic && (setting('chain') ?? String(isFluent)) === 'true';
  const isBoolean = field.type.kind === 'primitive' && field.type.name === 'boolean';
  const base = withoutPrefix(field.name.text, option(near, 'prefix') ? near : far);
  const stem = capitalised(isBoolean ? base.replace(/^is(?=\P{Ll})/u, '') : base);
  const stored = `${isStatic ? type.name.text : 'this'}.${field.name.text}`;

  const methods: ImpliedMethod[] = [];
  const [getter, setter, wither] = [
    wanted('Getter', 'Data', 'Value'),
    wanted('Setter', 'Data'),
    wanted('With', 'Wither'),
  ];
  if (getter) {
    const name = isFluent ? base : (isBoolean ? 'is' : 'get') + stem;
    methods.push(forge.method(getter, field.type, name, [], [forge.return(forge.path(stored))]));
  }
  if (setter && !field.modifiers.includes('final')) {
    const code = [
      forge.assign(stored, forge.path(field.name.text)),
      ...(isChained ? [forge.return(forge.path('this'))] : []),
    ];
    methods.push(
      forge.method(
        setter,
        isChained ? selfType(type) : forge.primitive('void'),
        isFluent ? base : `set${stem}`,
        [field],
        code,
      ),
    );
  }
  if (wither) {
    const args = lombok
      .assignable(type)
      .map(({ name }) => forge.path(name === field.name ? name.text : `this.${name.text}`));
    methods.push(
      forge.method(
        wither,
        selfType(type),
        `with${stem}`,
        [field],
        [forge.return(forge.construct(selfType(type), args))],
      ),
    );
  }
  return methods;
}

function constructorsOf(lombok: Lombok, type: TypeDeclaration): ImpliedMethod[] {
  const all = lombok.assignable(type);
  const required = all.filter(
    (field) => !field.isInitialised && (field.modifiers.includes('final') || lombok.find(field, 'NonNull')),
  );
  const make = (annotation: Annotation | undefined, fields: readonly Field[]): ImpliedMethod[] => {
    const access = accessOf(annotation, 'access');
    const factory = option(annotation, 'staticName') ?? option(annotation, 'staticConstructor');
    if (!annotation || !access) return [];
    const forge = new Forge(annotation);
    const constructor = storingConstructor(type, access, fields);
    const creation = forge.construct(
      selfType(type),
      fields.map(({ name }) => forge.path(name.text)),
    );
    const method =
      factory && forge.method([...access, 'static'], selfType(type), factory, fields, [forge.return(creation)]);
    return method ? [constructor, { ...method, typeParameters: type.typeParameters }] : [constructor];
  };
  const asked = [
    ...make(lombok.find(type, 'NoArgsConstructor'), []),
    ...make(lombok.find(type, 'RequiredArgsConstructor'), required),
    ...make(lombok.find(type, 'AllArgsConstructor'), all),
  ];
  if (asked.length > 0 || type.form === 'record' || constructorsIn(type.body.members).length > 0) return asked;
  const withAll = lombok.find(type, 'Value', 'Builder');
  return withAll ? make(withAll, all) : make(lombok.find(type, 'Data'), required);
}

function loggersOf(lombok: Lombok, type: TypeDeclaration): Member[] {
  return Object.entries(LOGGERS).flatMap(([name, [logger, factory, method]]) => {
    const annotation = lombok.find(type, name);
    if (!annotation) return [];
    const forge = new Forge(annotation);
    const value = forge.call(forge.path(factory), method, forge.literal('string', type.name.text));
    return [forge.field(['private', 'static', 'final'], { name: forge.name('log'), type: forge.type(logger) }, value)];
  });
}

/** The initialiser of a `@Builder.Default` field, as the method that the builder falls back on. */
function defaultsOf(lombok: Lombok, type: TypeDeclaration, syntax: SyntaxFile): ImpliedMethod[] {
  return type.body.members.flatMap((member) =>
    (member.kind === 'field' && lombok.find(member, 'Default') ? member.declarators : []).flatMap(
      ({ name, type: result, initializer }) => {
        const forge = new Forge(name);
        const code = initializer && [forge.return(structuredClone(syntax.initializer(initializer).tree))];
        return code ? [forge.method(['private', 'static'], result, `$default$${name.text}`, [], code)] : [];
      },
    ),
  );
}

export function withLombok(type: TypeDeclaration, syntax: SyntaxFile): readonly Member[] {
  const declared = type.body.members;
  const { imports } = syntax.unit;
  const isNamed = ({ name }: { name: string }): boolean => name.startsWith('lombok');
  const annotated = [type, ...declared.filter((member) => 'annotations' in member)];
  if (!imports.some(isNamed) && !annotated.some(({ annotations }) => annotations.some(isNamed))) return declared;

  const lombok = new Lombok(imports);
  const fields = lombok.fieldsOf(type);
  const state = fields.filter(({ modifiers }) => !modifiers.includes('static'));
  const makers = declared.filter((member): member is MethodDeclaration => member.kind === 'method');
  const builders = [undefined, ...makers].flatMap((maker) => {
    const annotation = lombok.find(maker ?? type, 'Builder');
    return annotation
      ? builderMembers(lombok, type, annotation, maker?.form === 'compactConstructor' ? undefined : maker)
      : [];
  });
  const inherited = lombok.find(type, 'SuperBuilder');
  if (inherited) builders.push(...superBuilderMembers(lombok, type, inherited));
  const isUtility = lombok.find(type, 'UtilityClass') !== undefined;
  const kept = declared
    .filter(
      (member) => member.kind !== 'type' || !builders.some((each) => each.kind === 'type' && each.name === member.name),
    )
    .map((member): Member => {
      if (isUtility && 'modifiers' in member) return { ...member, modifiers: [...member.modifiers, 'static'] };
      return member.kind === 'field' ? { ...member, modifiers: lombok.modifiersOf(type, member) } : member;
    });
  return [
    ...loggersOf(lombok, type),
    ...kept,
    ...builders,
    ...constructorsOf(lombok, type),
    ...defaultsOf(lombok, type, syntax),
    ...unlessDeclared(declared, [
      ...fields.flatMap((field) => accessorsOf(lombok, type, field)),
      ...(lombok.find(type, 'ToString', 'Data', 'Value') ? [toStringOf(type, state, '()')] : []),
      ...(lombok.find(type, 'EqualsAndHashCode', 'Data', 'Value') ? equalityOf(type, state) : []),
    ]),
  ];
}
