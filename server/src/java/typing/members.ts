// The fields and methods of a type, with the type's arguments filled in.
import { memo } from '../../base/memo';
import { CONSTRUCTOR, type ClassInfo, type FieldInfo, type MethodInfo } from '../../flow/classes';
import { OBJECT, type TypeName } from '../../flow/types';
import type { Relations } from './relations';
import {
  ANY_OBJECT,
  erasure,
  fromErased,
  substitute,
  upperBounds,
  type Bindings,
  type Named,
  type Type,
  type TypeVariable,
} from './type';

/** A method as one receiver sees it. */
export interface Signature {
  readonly method: MethodInfo;
  /** Still to be inferred. */
  readonly variables: readonly TypeVariable[];
  /** What the bounds of `variables` need filled in. */
  readonly bindings: Bindings;
  /** Without those that the compiler adds. */
  readonly parameters: readonly Type[];
  readonly returns: Type;
}

/** A source class finds its synthetic fields by resolving its code, so resolution must look at the others only. */
type Declaring = ClassInfo & { readonly declaredFields?: readonly FieldInfo[] };

const NO_BINDINGS: Bindings = new Map();
const methodTables = new WeakMap<ClassInfo, Map<string, MethodInfo[]>>();

function declaredMethods(owner: ClassInfo, name: string): readonly MethodInfo[] {
  const table = memo(methodTables, owner, () => {
    const byName = new Map<string, MethodInfo[]>();
    for (const method of owner.methods) if (!method.isSynthetic) memo(byName, method.name, () => []).push(method);
    return byName;
  });
  return table.get(name) ?? [];
}

/** Whether its constructors take an instance of the class around it. */
export const isInnerMember = (type: ClassInfo): boolean =>
  type.outer !== undefined && !type.isStatic && type.kind === 'class';

export function fieldOf(relations: Relations, site: Type, name: string): { field: FieldInfo; type: Type } | undefined {
  let hidden: { field: FieldInfo; type: Type } | undefined;
  for (const bound of upperBounds(site)) {
    const classes: readonly Declaring[] =
      bound.kind === 'named' ? relations.hierarchy.ancestry(bound.name).classes : [];
    for (const owner of classes) {
      const field = (owner.declaredFields ?? owner.fields).find((each) => each.name === name && !each.isSynthetic);
      if (!field) continue;
      const view = field.isStatic ? undefined : relations.asSuper(bound, owner.name);
      const declared = relations.declared(field.genericType, owner);
      const type = !view
        ? declared
        : relations.isRaw(view)
          ? fromErased(field.type)
          : substitute(declared, relations.bindingsOf(view));
      if (field.visibility !== 'private' || owner === classes[0]) return { field, type };
      hidden ??= { field, type };
    }
  }
  return hidden;
}

function signatureOf(relations: Relations, method: MethodInfo, owner: ClassInfo, view?: Named): Signature {
  let parameters = method.genericParameters.map((type) => relations.declared(type, owner, method));
  const takesOuter = method.name === CONSTRUCTOR && owner.origin === 'library' && isInnerMember(owner);
  if (takesOuter && parameters.length === method.parameters.length) parameters = parameters.slice(1);
  const returns = relations.declared(method.genericReturns, owner, method);
  if (view && relations.isRaw(view)) {
    const erase = (type: Type): Type => fromErased(erasure(type));
    return { method, variables: [], bindings: NO_BINDINGS, parameters: parameters.map(erase), returns: erase(returns) };
  }
  const bindings = view ? relations.bindingsOf(view) : NO_BINDINGS;
  return {
    method,
    variables: relations.variablesOf(owner, method),
    bindings,
    parameters: parameters.map((type) => substitute(type, bindings)),
    returns: substitute(returns, bindings),
  };
}

const sameErasures = (a: readonly Type[], b: readonly Type[]): boolean =>
  a.length === b.length && a.every((type, index) => erasure(type) === erasure(b[index]));

/** Every method of that name which the type has or inherits; of those that override each other, the nearest. */
export function methodsOf(relations: Relations, site: Type, name: string): Signature[] {
  const found: Signature[] = [];
  const { hierarchy } = relations;
  for (const bound of upperBounds(site)) {
    const start = bound.kind === 'named' ? bound : ANY_OBJECT;
    const { classes } = hierarchy.ancestry(start.name);
    for (const owner of classes.length > 0 ? classes : hierarchy.ancestry(OBJECT).classes) {
      for (const method of declaredMethods(owner, name)) {
        if (method.isStatic && owner.kind === 'interface' && owner !== classes[0]) continue;
        const view = method.isStatic ? undefined : relations.asSuper(start, owner.name);
        const signature = signatureOf(relations, method, owner, view);
        const twin = found.findIndex(
          (other) =>
            other.method.owner !== owner.name &&
            (sameErasures(other.parameters, signature.parameters) || hierarchy.overrides(other.method, method)),
        );
        if (twin < 0) found.push(signature);
        else if (supersedes(relations, signature, found[twin], classes[0])) found[twin] = signature;
      }
    }
  }
  return found;
}

/** Interfaces are met in no useful order, so a later one can hold the nearer declaration. */
function supersedes(relations: Relations, later: Signature, earlier: Signature, site: ClassInfo): boolean {
  const first = earlier.method;
  if (first.owner === OBJECT) return site.kind === 'interface';
  if (!first.isAbstract && relations.classes.classNamed(first.owner)?.kind !== 'interface')
    return first.visibility === 'private' && first.owner !== site.name;
  if (relations.hierarchy.isSubtype(later.method.owner, first.owner)) return true;
  const returns = erasure(earlier.returns);
  return erasure(later.returns) !== returns && relations.isSubtype(later.returns, returns, false);
}

/** With `isDiamond` the class's own variables are among those to infer. */
export function constructorsOf(relations: Relations, type: Named, isDiamond: boolean): Signature[] {
  const owner = relations.classes.classNamed(type.name);
  if (!owner) return [];
  return declaredMethods(owner, CONSTRUCTOR).map((method) => {
    const signature = signatureOf(relations, method, owner, isDiamond ? undefined : type);
    if (!isDiamond) return { ...signature, returns: type };
    const variables = [...signature.variables, ...relations.variablesOf(owner)];
    return { ...signature, variables, returns: relations.ownType(owner) };
  });
}

const abstractNames = new WeakMap<Relations, Map<TypeName, readonly string[]>>();

/** The one abstract method of a functional interface, as a lambda of that type must implement it. */
export function functionOf(relations: Relations, type: Type): Signature | undefined {
  const declaredByObject = ({ method, parameters }: Signature): boolean =>
    methodsOf(relations, ANY_OBJECT, method.name).some(
      (other) => other.method.visibility === 'public' && sameErasures(other.parameters, parameters),
    );
  const abstractIn = (site: Type, name: string): Signature | undefined =>
    methodsOf(relations, site, name).find((each) => each.method.isAbstract && !declaredByObject(each));
  for (const bound of upperBounds(type.kind === 'variable' ? (type.lower ?? type) : type)) {
    if (bound.kind !== 'named' || relations.classes.classNamed(bound.name)?.kind !== 'interface') continue;
    const names = memo(
      memo(abstractNames, relations, () => new Map()),
      bound.name,
      () => {
        const methods = relations.hierarchy.ancestry(bound.name).classes.flatMap((owner) => owner.methods);
        const all = new Set(methods.filter(({ isAbstract }) => isAbstract).map(({ name }) => name));
        return [...all].filter((name) => abstractIn(bound, name));
      },
    );
    if (names.length !== 1) continue;
    const args = bound.args.map((each) => (each.kind === 'wildcard' ? (each.lower ?? each.upper ?? each) : each));
    return abstractIn({ ...bound, args }, names[0]);
  }
  return undefined;
}
