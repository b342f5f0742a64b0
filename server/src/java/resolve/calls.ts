// Calls of methods and constructors.
import { CONSTRUCTOR, isSignaturePolymorphic } from '../../flow/classes';
import type { Dispatch } from '../../flow/code';
import { isArray, OBJECT, UNKNOWN_TYPE, type TypeName } from '../../flow/types';
import { declareAnonymous } from '../declarations/classes';
import { localName } from '../declarations/localNames';
import { isSourceClass } from '../declarations/model';
import { memberClass, type Scope } from '../declarations/scope';
import type { Expression } from '../syntax/tree';
import { constructorsOf, methodsOf, type Signature } from '../typing/members';
import { apply, choose, settleAll, takes, type Argument, type Choice, type ValueArgument } from '../typing/overloads';
import {
  elementOf,
  erasure,
  fromErased,
  is,
  isOpen,
  named,
  UNKNOWN,
  VOID,
  type Named,
  type Type,
} from '../typing/type';
import { isAccessible, isMemberOf, openHolder, qualifier, startOf } from './names';
import type { ExpressionOf, Invocation, Resolver, StatementOf } from './resolver';

const typeOf = (argument: Argument): Type => ('type' in argument ? argument.type : UNKNOWN);

function argumentsOf(resolver: Resolver, nodes: readonly Expression[], scope: Scope): Argument[] {
  return nodes.map((node) => {
    const argument = resolver.prepare(node, scope);
    // A result that is a bare type variable says nothing about overloads until its own arguments are settled.
    const isBare = node.kind === 'call' && 'type' in argument && isOpen(argument.type) && argument.settle;
    return isBare ? { type: isBare() } : argument;
  });
}

/** Code that is being typed often has one wrong argument, so the only overload of the right length is taken anyway. */
export function pick(
  resolver: Resolver,
  site: Type,
  candidates: readonly Signature[],
  args: readonly Argument[],
): Choice | undefined {
  const { relations } = resolver;
  const accessible = candidates.filter(({ method }) => isAccessible(resolver, method));
  const chosen =
    choose(relations, accessible, args) ??
    (accessible.length < candidates.length ? choose(relations, candidates, args) : undefined);
  if (chosen || !relations.hierarchy.ancestry(erasure(site)).complete) return chosen;
  const [signature, ...rivals] = candidates.filter((each) => takes(each, args.length, each.method.isVarargs));
  return signature && { signature, isSpread: signature.method.isVarargs, rivals };
}

export function unresolved(
  owner: TypeName,
  name: string,
  count: number,
  dispatch: Dispatch,
  holder?: TypeName,
): Invocation {
  const returns = name === CONSTRUCTOR ? VOID.name : UNKNOWN_TYPE;
  return {
    method: { owner, name, parameters: new Array<TypeName>(count).fill(UNKNOWN_TYPE), returns },
    dispatch,
    holder,
  };
}

export function invocationOf(
  resolver: Resolver,
  site: Type,
  choice: Choice,
  isSuper = false,
  holder?: TypeName,
): Invocation {
  const { signature, isSpread, rivals } = choice;
  const { method: info } = signature;
  const { name } = info;
  const isSpecial = isSuper || name === CONSTRUCTOR || info.visibility === 'private';
  const dispatch = info.isStatic ? 'static' : isSpecial ? 'special' : 'virtual';
  const last = signature.parameters.length - 1;
  const element = isSpread ? elementOf(signature.parameters[last]) : undefined;
  const spread = element && { from: last, type: `${erasure(element)}[]` };
  const owner =
    name === CONSTRUCTOR ? info.owner : isArray(erasure(site)) ? OBJECT : startOf(resolver, site, info.owner);
  if (name === CONSTRUCTOR) {
    const constructed = resolver.relations.classes.classNamed(owner);
    if (isSourceClass(constructed)) resolver.facts.constructed.add(constructed);
    return { method: { owner, name, parameters: [], returns: VOID.name }, info, dispatch, spread };
  }
  // Among the application's overloads a guess could name the wrong writer, so what they differ in stays unknown.
  const isOwn = isSourceClass(resolver.relations.classes.classNamed(info.owner));
  const parameters = info.parameters.map((type, index) =>
    isOwn && rivals.some(({ method }) => method.parameters[index] !== type) ? UNKNOWN_TYPE : type,
  );
  return { method: { owner, name, parameters, returns: info.returns }, info, dispatch, holder, spread };
}

interface Site {
  readonly type: Type;
  readonly candidates: readonly Signature[];
  readonly isStatic: boolean;
  readonly holder?: TypeName;
}

/** Where a method that is called by its simple name is. */
function siteInScope(resolver: Resolver, name: string, scope: Scope): Site {
  const { relations } = resolver;
  for (const entry of scope.entries()) {
    if (!('members' in entry)) continue;
    const type = relations.ownType(entry.members);
    const candidates = methodsOf(relations, type, name).filter(({ method }) =>
      isMemberOf(resolver, entry.members, method),
    );
    if (candidates.length > 0) return { type, candidates, isStatic: false, holder: type.name };
  }
  const [single, starred] = resolver.method.declaring.unit.imports.staticOwners(name);
  for (const owners of [single, starred]) {
    const candidates = owners
      .flatMap((owner) => methodsOf(relations, named(owner), name))
      .filter(({ method }) => method.isStatic);
    if (candidates.length > 0) return { type: named(candidates[0].method.owner), candidates, isStatic: true };
  }
  const holder = single.length > 0 ? undefined : openHolder(resolver, scope);
  return { type: named(single[0] ?? holder ?? UNKNOWN_TYPE), candidates: [], isStatic: holder === undefined, holder };
}

function siteOf(resolver: Resolver, node: ExpressionOf<'call'>, scope: Scope): Site {
  if (!node.target) return siteInScope(resolver, node.name.text, scope);
  const { kind, type } = qualifier(resolver, node.target, scope);
  const candidates = is(type, UNKNOWN) && kind === 'type' ? [] : methodsOf(resolver.relations, type, node.name.text);
  return { type, candidates, isStatic: kind === 'type' };
}

export function call(resolver: Resolver, node: ExpressionOf<'call'>, scope: Scope): ValueArgument {
  const { relations, facts } = resolver;
  const name = node.name.text;
  const site = siteOf(resolver, node, scope);
  const args = argumentsOf(resolver, node.arguments, scope);
  const choice = pick(resolver, site.type, site.candidates, args);
  const isSuper = node.target?.kind === 'super';
  if (!choice) {
    const dispatch = site.isStatic ? 'static' : isSuper ? 'special' : 'virtual';
    facts.calls.set(node, unresolved(erasure(site.type), name, args.length, dispatch, site.holder));
    settleAll(args);
    return { type: UNKNOWN };
  }
  const invocation = invocationOf(resolver, site.type, choice, isSuper, site.holder);
  const { method } = choice.signature;
  const applied = apply(
    relations,
    choice,
    args,
    node.typeArguments.map((each) => scope.resolve(each)),
  );
  const receiver = erasure(site.type);
  if (isSignaturePolymorphic(method)) {
    const parameters = args.map((each) => erasure(typeOf(each)));
    facts.calls.set(node, { ...invocation, method: { ...invocation.method, parameters }, spread: undefined });
  } else if (name === 'clone' && isArray(receiver)) {
    facts.calls.set(node, { ...invocation, method: { ...invocation.method, owner: receiver } });
    return { type: site.type };
  } else facts.calls.set(node, invocation);
  if (name === 'getClass' && args.length === 0)
    return { type: named(method.returns, [{ kind: 'wildcard', upper: fromErased(receiver) }]) };
  const isGuess = choice.rivals.some((rival) => rival.method.returns !== method.returns);
  return isGuess ? { type: UNKNOWN, settle: () => (applied.settle(), UNKNOWN) } : applied;
}

/** A call without arguments that the language makes: `iterator()`, `close()`, a record's accessor. */
export function impliedCall(resolver: Resolver, site: Type, name: string): { invocation: Invocation; type: Type } {
  const choice = choose(resolver.relations, methodsOf(resolver.relations, site, name), []);
  if (!choice) return { invocation: unresolved(erasure(site), name, 0, 'virtual'), type: UNKNOWN };
  return { invocation: invocationOf(resolver, site, choice), type: choice.signature.returns };
}

export function construction(
  resolver: Resolver,
  type: Type,
  isDiamond: boolean,
  args: readonly Argument[],
): { choice?: Choice; invocation: Invocation } {
  const candidates = type.kind === 'named' ? constructorsOf(resolver.relations, type, isDiamond) : [];
  const choice = pick(resolver, named(OBJECT), candidates, args);
  return {
    choice,
    invocation: choice
      ? invocationOf(resolver, type, choice)
      : unresolved(erasure(type), CONSTRUCTOR, args.length, 'special'),
  };
}

function createdType(resolver: Resolver, node: ExpressionOf<'new'>, scope: Scope, outer?: Type): Type {
  if ('constant' in node) return named(resolver.method.owner);
  if (!outer) return scope.resolve(node.type);
  const { relations } = resolver;
  const [{ name, typeArguments = [] }] = node.type.parts;
  const member = memberClass(relations.classes, erasure(outer), name.text);
  const view = member && relations.asSuper(outer, relations.classes.classNamed(member)?.outer ?? OBJECT);
  const type: Named = named(
    member ?? UNKNOWN_TYPE,
    typeArguments.map((each) => scope.resolve(each)),
  );
  return view ? { ...type, outer: relations.bindingsOf(view) } : type;
}

export function creation(resolver: Resolver, node: ExpressionOf<'new'>, scope: Scope): ValueArgument {
  const { relations, facts, method } = resolver;
  const outer = node.outer && resolver.expression(node.outer, scope);
  const type = createdType(resolver, node, scope, outer);
  const isDiamond = node.type.parts.at(-1)?.typeArguments?.length === 0;
  const args = argumentsOf(resolver, node.arguments, scope);
  const created = relations.classes.classNamed(erasure(type));
  const { choice, invocation } = construction(resolver, type, isDiamond, args);
  facts.calls.set(node, invocation);
  let applied: ValueArgument = { type, settle: () => (settleAll(args), type) };
  if (choice) applied = apply(relations, choice, args);
  else if (created?.kind === 'interface' && isDiamond) {
    const signature = {
      method,
      variables: relations.variablesOf(created),
      bindings: new Map(),
      parameters: [],
      returns: relations.ownType(created),
    };
    if (args.length === 0) applied = apply(relations, { signature, isSpread: false, rivals: [] }, args);
  }
  const { body } = node;
  if (!body) return applied;

  const settle = (target?: Type): Type => {
    const supertype = applied.settle?.(target) ?? type;
    const own = choice ? choice.signature.parameters.map((each) => fromErased(erasure(each))) : args.map(typeOf);
    const around = method.declaring;
    const place = { unit: around.unit, name: localName(around, body, ''), scope, around, enclosing: method };
    const declared = declareAnonymous(body, node.keyword, place, {
      supertype,
      parameters: outer ? [outer, ...own] : own,
      namesOuter: !!outer,
    });
    facts.classes.push(declared);
    facts.constructed.add(declared);
    const info = declared.methods.find(({ name }) => name === CONSTRUCTOR);
    const spread = invocation.spread && { ...invocation.spread, from: invocation.spread.from + (outer ? 1 : 0) };
    facts.calls.set(node, { ...invocation, method: { ...invocation.method, owner: declared.name }, info, spread });
    return named(declared.name);
  };
  return isDiamond ? { type: applied.type, settle } : { type: settle() };
}

/** `this(…)` and `super(…)`. */
export function constructorCall(resolver: Resolver, node: StatementOf<'constructorCall'>, scope: Scope): void {
  const { relations, facts } = resolver;
  const owner = resolver.method.declaring;
  if (node.outer) resolver.expression(node.outer, scope);
  const own = relations.ownType(owner);
  const parent = owner.superclass ?? OBJECT;
  const type = node.keyword.text === 'this' ? own : (relations.asSuper(own, parent) ?? named(parent));
  const args = argumentsOf(resolver, node.arguments, scope);
  const takesName = owner.kind === 'enum' && type !== own;
  const given: Argument[] = takesName ? owner.hiddenParameters.map((each) => ({ type: named(each) })) : args;
  const { choice, invocation } = construction(resolver, type, false, given);
  facts.calls.set(node, invocation);
  if (choice && !takesName) apply(relations, choice, args).settle();
  else settleAll(args);
}
