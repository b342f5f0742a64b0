import { lazy } from '../../base/lazy';
import { OBJECT, STRING, type TypeName } from '../../flow/types';
import type { ClassBody, Member, Range, Statement, TypeDeclaration } from '../syntax/tree';
import { erasure, named, type Type } from '../typing/type';
import { fieldsOf, syntheticField } from './fields';
import { Forge } from './forge';
import { impliedMembers } from './impliedMembers';
import { withLombok } from './lombok/members';
import { DeclaredMethod, initialisersOf } from './methods';
import { declared, isInterfaceKind, type SourceClass, type SourceMethod, type Unit } from './model';
import type { Scope } from './scope';

/** Where a class is declared. */
export interface Place {
  readonly unit: Unit;
  readonly name: TypeName;
  readonly scope: Scope;
  readonly around?: SourceClass;
  /** For a local or anonymous class. */
  readonly enclosing?: SourceMethod;
}

/** What an anonymous class takes from the `new` that declares it. */
export interface Creation {
  readonly supertype: Type;
  /** Those of the superclass's constructor, after the enclosing instance if the `new` names one. */
  readonly parameters: readonly Type[];
  readonly namesOuter: boolean;
}

function supertypesOf(node: TypeDeclaration, { unit, name }: Place, header: Scope, creation?: Creation): Type[] {
  if (creation) {
    const isInterface = unit.imports.classes.classNamed(erasure(creation.supertype))?.kind === 'interface';
    return isInterface ? [named(OBJECT), creation.supertype] : [creation.supertype];
  }
  const implied =
    node.form === 'enum'
      ? named('java.lang.Enum', [named(name)])
      : named(node.form === 'record' ? 'java.lang.Record' : OBJECT);
  const marker = node.form === 'annotation' ? [named('java.lang.annotation.Annotation')] : [];
  if (name === OBJECT) return [];
  return [
    node.superclass ? header.resolve(node.superclass) : implied,
    ...marker,
    ...node.interfaces.map((each) => header.resolve(each)),
  ];
}

function forwardingConstructor(owner: SourceClass, { parameters, namesOuter }: Creation): SourceMethod {
  const forge = new Forge(owner.anchor);
  const scope = parameters.reduce((outer, type, index) => outer.with({ typeName: `$${index}`, type }), owner.scope);
  const own = parameters.map((_, index) => ({ name: forge.name(`$${index}`), type: forge.type(`$${index}`) }));
  const args = own.map(({ name }) => forge.path(name.text));
  const outer = namesOuter ? args.shift() : undefined;
  const call: Statement = {
    ...forge.at,
    kind: 'constructorCall',
    keyword: forge.name('super'),
    outer,
    arguments: args,
  };
  return new DeclaredMethod(owner, forge.method([], undefined, '', own, [call]), scope);
}

const depthOf = ({ outerField, around }: SourceClass): number => (outerField && around ? 1 + depthOf(around) : 0);

/** Registers the class with its unit. Nothing of it is resolved until it is used. */
export function declareClass(node: TypeDeclaration, place: Place, creation?: Creation): SourceClass {
  const { unit, name, around, enclosing } = place;
  const isInInterface = !enclosing && isInterfaceKind(around?.kind);
  const words = declared(unit, node, node.name, isInInterface);
  const isStatic = around !== undefined && (words.isStatic || node.form !== 'class' || isInInterface);
  const header = (isStatic ? place.scope.with({ isStatic }) : place.scope).declaring(node.typeParameters);
  const supertypes = lazy(() => supertypesOf(node, place, header.scope, creation), []);
  const members = lazy((): readonly Member[] => {
    const written = withLombok(node, unit.syntax);
    return creation ? written : [...written, ...impliedMembers(node, written)];
  });
  // The type variables come again inside the members, since they hide inherited classes of their name.
  const scope = lazy(() =>
    header.variables.reduce(
      (outer, type) => outer.with({ typeName: type.name, type }),
      header.scope.with({ members: self }),
    ),
  );
  const nested = lazy(() =>
    members()
      .filter((member) => member.kind === 'type')
      .map((member) =>
        declareClass(member, { unit, name: `${name}$${member.name.text}`, scope: scope(), around: self }),
      ),
  );
  const memberClasses = lazy(() => new Map(nested().map((each) => [each.name.slice(name.length + 1), each.name])));
  const methods = lazy(() => [
    ...members().flatMap((member) =>
      member.kind === 'method'
        ? [
            new DeclaredMethod(
              self,
              member.form === 'compactConstructor' ? { ...member, parameters: node.components } : member,
              scope(),
            ),
          ]
        : [],
    ),
    ...(creation ? [forwardingConstructor(self, creation)] : []),
    ...initialisersOf(self),
  ]);
  const declaredFields = lazy(() => fieldsOf(self));
  const hasOuter = around && !isStatic && place.scope.hasInstance;
  const outerField = lazy(() =>
    hasOuter ? syntheticField(self, `this$${depthOf(around)}`, named(around.name)) : undefined,
  );
  const captured = lazy(() =>
    unit
      .capturedBy(self)
      .map((local) => ({ local, field: syntheticField(self, `val$${local.name.text}`, local.type) })),
  );
  const fields = lazy(() => [
    ...declaredFields(),
    ...[outerField() ?? []].flat(),
    ...captured().map(({ field }) => field),
  ]);
  const isEnumBody = creation !== undefined && around?.kind === 'enum' && erasure(creation.supertype) === around.name;
  const hasBodies = node.body.members.some((member) => member.kind === 'enumConstant' && member.body);

  const self: SourceClass = {
    ...words,
    unit,
    name,
    origin: 'source',
    kind: node.form,
    isStatic,
    isFinal: words.isFinal || node.form === 'record' || (node.form === 'enum' && !hasBodies) || creation !== undefined,
    isAbstract: node.modifiers.includes('abstract') || isInterfaceKind(node.form),
    typeParameters: header.variables,
    outer: around?.name,
    around,
    enclosing,
    body: node.body,
    recordComponents: node.form === 'record' ? node.components.map((each) => each.name.text) : undefined,
    hiddenParameters: node.form === 'enum' || isEnumBody ? [STRING, 'int'] : hasOuter ? [around.name] : [],
    get genericSupertypes() {
      return supertypes();
    },
    get superclass() {
      return isInterfaceKind(node.form) ? undefined : supertypes().map(erasure).at(0);
    },
    get interfaces() {
      return supertypes().slice(1).map(erasure);
    },
    get members() {
      return members();
    },
    get scope() {
      return scope();
    },
    get nested() {
      return nested();
    },
    get memberClasses() {
      return memberClasses();
    },
    get methods() {
      return methods();
    },
    get declaredFields() {
      return declaredFields();
    },
    get outerField() {
      return outerField();
    },
    get captured() {
      return captured();
    },
    get fields() {
      return fields();
    },
  };
  unit.register(self);
  return self;
}

export function declareAnonymous(body: ClassBody, keyword: Range, place: Place, creation: Creation): SourceClass {
  const name = new Forge(keyword).name('');
  const nothing = { modifiers: [], annotations: [], typeParameters: [], interfaces: [], components: [] };
  return declareClass(
    { ...nothing, kind: 'type', form: 'class', start: keyword.start, end: body.end, name, body },
    place,
    creation,
  );
}

/** The class and the member classes inside it, outermost first. */
export const withNested = (type: SourceClass): SourceClass[] => [type, ...type.nested.flatMap(withNested)];

export const topLevelOf = (type: SourceClass): SourceClass => (type.around ? topLevelOf(type.around) : type);
