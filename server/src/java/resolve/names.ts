// Simple and qualified names: variables, fields, classes and packages.
import type { ClassInfo, FieldInfo } from '../../flow/classes';
import { packageOf, UNKNOWN_TYPE, type TypeName } from '../../flow/types';
import { topLevelOf } from '../declarations/classes';
import { isSourceClass } from '../declarations/model';
import { memberClass, type Scope } from '../declarations/scope';
import type { Expression } from '../syntax/tree';
import { fieldOf } from '../typing/members';
import { ANY_OBJECT, elementOf, erasure, INT, named, UNKNOWN, type Type } from '../typing/type';
import type { ExpressionOf, Meaning, Resolver } from './resolver';

/** What stands before a dot. */
export type Qualifier = { readonly kind: 'value' | 'type'; readonly type: Type };
type Prefix = Qualifier | { readonly kind: 'package'; readonly name: string };

/** Where nothing is found, convention is all there is to tell `Order` from `order` and `ORDER`. */
const looksLikeClass = (name: string): boolean => /^\p{Lu}.*\p{Ll}/u.test(name);

export function isAccessible(
  { relations, method }: Resolver,
  member: Pick<FieldInfo, 'owner' | 'visibility'>,
): boolean {
  const here = method.declaring;
  if (member.visibility === 'private') {
    const owner = relations.classes.classNamed(member.owner);
    return isSourceClass(owner) && topLevelOf(owner).name === topLevelOf(here).name;
  }
  if (member.visibility === 'public' || packageOf(member.owner) === packageOf(here.name)) return true;
  const inherits = (type: typeof here | undefined): boolean =>
    type !== undefined && (relations.hierarchy.isSubtype(type.name, member.owner) !== false || inherits(type.around));
  return member.visibility === 'protected' && inherits(here);
}

/** Whether a simple name inside `holder` can mean the member. */
export const isMemberOf = (
  resolver: Resolver,
  holder: ClassInfo,
  member: Pick<FieldInfo, 'owner' | 'visibility'>,
): boolean => member.owner === holder.name || (member.visibility !== 'private' && isAccessible(resolver, member));

/** The class at which the search for a member starts: the receiver's if that leads to the member. */
export function startOf({ relations }: Resolver, site: Type, declaring: TypeName): TypeName {
  const name = erasure(site);
  return relations.hierarchy.isSubtype(name, declaring) ? name : declaring;
}

/** The innermost class around `scope` that has an instance there and a missing supertype, which may declare anything. */
export function openHolder({ relations }: Resolver, scope: Scope): TypeName | undefined {
  for (const entry of scope.entries()) {
    if ('isStatic' in entry) break;
    if ('members' in entry && !relations.hierarchy.ancestry(entry.members.name).complete) return entry.members.name;
  }
  return undefined;
}

function mean({ facts }: Resolver, node: Expression, meaning: Meaning, type: Type): Qualifier {
  facts.meanings.set(node, meaning);
  facts.types.set(node, type);
  return { kind: meaning.kind === 'type' ? 'type' : 'value', type };
}

function meanField(
  resolver: Resolver,
  node: Expression,
  site: Type,
  { field: info, type }: { field: FieldInfo; type: Type },
  holder?: TypeName,
): Qualifier {
  const field = { owner: startOf(resolver, site, info.owner), name: info.name, type: info.type };
  return mean(resolver, node, { kind: 'field', field, isStatic: info.isStatic, holder, info }, type);
}

function meanMissing(
  resolver: Resolver,
  node: ExpressionOf<'name' | 'select'>,
  owner: TypeName,
  isStatic: boolean,
  holder?: TypeName,
): Qualifier {
  const field = { owner, name: node.name.text, type: UNKNOWN_TYPE };
  return mean(resolver, node, { kind: 'field', field, isStatic, holder }, UNKNOWN);
}

function variable(resolver: Resolver, node: ExpressionOf<'name'>, scope: Scope): Qualifier | undefined {
  const { relations, facts, method } = resolver;
  const name = node.name.text;
  for (const entry of scope.entries()) {
    if ('local' in entry && entry.local.name.text === name) {
      facts.used.add(entry.local);
      return mean(resolver, node, { kind: 'local', local: entry.local }, entry.local.type);
    }
    if (!('members' in entry)) continue;
    const site = relations.ownType(entry.members);
    const found = fieldOf(relations, site, name);
    if (found && isMemberOf(resolver, entry.members, found.field))
      return meanField(resolver, node, site, found, site.name);
  }
  const [single, starred] = method.declaring.unit.imports.staticOwners(name);
  for (const owner of [...single, ...starred]) {
    const found = fieldOf(relations, named(owner), name);
    if (found?.field.isStatic && isAccessible(resolver, found.field))
      return meanField(resolver, node, named(owner), found);
  }
  return undefined;
}

/** Takes a name that led nowhere for a field of a missing class. */
function missingVariable(resolver: Resolver, node: ExpressionOf<'name' | 'select'>, scope: Scope): Qualifier {
  if (node.kind === 'select') {
    const { target } = node;
    if (target.kind === 'name' || target.kind === 'select') missingVariable(resolver, target, scope);
    return meanMissing(resolver, node, UNKNOWN_TYPE, false);
  }
  const [imported] = resolver.method.declaring.unit.imports.staticOwners(node.name.text)[0];
  const holder = imported ? undefined : openHolder(resolver, scope);
  return meanMissing(resolver, node, imported ?? holder ?? UNKNOWN_TYPE, holder === undefined, holder);
}

function selection(resolver: Resolver, node: ExpressionOf<'select'>, scope: Scope, mayBeType: boolean): Prefix {
  const { relations } = resolver;
  const name = node.name.text;
  const before = prefix(resolver, node.target, scope);
  if (before.kind === 'package') {
    const dotted = `${before.name}.${name}`;
    const isClass = relations.classes.classNamed(dotted) !== undefined || (mayBeType && looksLikeClass(name));
    return isClass ? mean(resolver, node, { kind: 'type' }, named(dotted)) : { kind: 'package', name: dotted };
  }
  if (name === 'length' && before.kind === 'value' && elementOf(before.type))
    return mean(resolver, node, { kind: 'length' }, INT);
  const found = fieldOf(relations, before.type, name);
  if (found) return meanField(resolver, node, before.type, found);
  const owner = erasure(before.type);
  if (before.kind === 'type' && mayBeType) {
    const member = memberClass(relations.classes, owner, name);
    const guess = owner === UNKNOWN_TYPE ? owner : `${owner}$${name}`;
    if (member || looksLikeClass(name)) return mean(resolver, node, { kind: 'type' }, named(member ?? guess));
  }
  return meanMissing(resolver, node, owner, before.kind === 'type');
}

function prefix(resolver: Resolver, node: Expression, scope: Scope): Prefix {
  if (node.kind === 'select') return selection(resolver, node, scope, true);
  if (node.kind !== 'name') return { kind: 'value', type: resolver.expression(node, scope) };
  const found = variable(resolver, node, scope);
  if (found) return found;
  const name = node.name.text;
  const type = scope.typeNamed(name) ?? (looksLikeClass(name) ? UNKNOWN : undefined);
  return type ? mean(resolver, node, { kind: 'type' }, type) : { kind: 'package', name };
}

export function qualifier(resolver: Resolver, node: Expression, scope: Scope): Qualifier {
  const found = prefix(resolver, node, scope);
  return found.kind === 'package' ? missingVariable(resolver, node as ExpressionOf<'name' | 'select'>, scope) : found;
}

/** A name that must be a value. */
export function valueNamed(resolver: Resolver, node: ExpressionOf<'name' | 'select'>, scope: Scope): Type {
  const found = node.kind === 'name' ? variable(resolver, node, scope) : selection(resolver, node, scope, false);
  return (found?.kind === 'value' ? found : missingVariable(resolver, node, scope)).type;
}

/** `this`, `Outer.this`, `super`, `Outer.super` and `Interface.super`. */
export function self(resolver: Resolver, node: ExpressionOf<'this' | 'super'>, scope: Scope): Type {
  const { relations, method } = resolver;
  const name = node.qualifier && erasure(scope.resolve(node.qualifier));
  let holder = method.declaring;
  const isInterface = node.kind === 'super' && name !== undefined && holder.interfaces.includes(name);
  while (name && !isInterface && holder.name !== name && holder.around) holder = holder.around;
  const own = relations.ownType(holder);
  const parent = isInterface ? name : (holder.superclass ?? ANY_OBJECT.name);
  const type = node.kind === 'this' ? own : (relations.asSuper(own, parent) ?? named(parent));
  return mean(resolver, node, { kind: 'self', holder: holder.name }, type).type;
}
