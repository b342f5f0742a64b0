// The scopes that statements make.
import { declareClass } from '../declarations/classes';
import { localName } from '../declarations/localNames';
import { Lombok, withCleanups } from '../declarations/lombok/annotations';
import type { Scope } from '../declarations/scope';
import type { LocalDeclaration, Statement, TypeDeclaration, TypeNode } from '../syntax/tree';
import { ANY_OBJECT, elementOf, erasure, is, named, NULL, UNKNOWN, type Type } from '../typing/type';
import { constructorCall, impliedCall } from './calls';
import { canComplete, isBrokenOutOf } from './completion';
import { noteBroken } from './expressions';
import { switchCases } from './patterns';
import { declare, resolveType, type Resolver, type StatementOf } from './resolver';

/** `var`, or Lombok's `val`. */
function isInferred({ method }: Resolver, type: TypeNode): boolean {
  if (type.kind !== 'named' || type.parts.at(-1)?.name.text !== 'val') return type.kind === 'var';
  return new Lombok(method.declaring.unit.syntax.unit.imports).owns(type.parts[0].name.text);
}

function locals(resolver: Resolver, node: LocalDeclaration, around: Scope, end: number): Scope {
  return node.declarators.reduce((scope, { name, type, initializer }) => {
    if (isInferred(resolver, type)) {
      const given = initializer ? resolver.expression(initializer, scope) : UNKNOWN;
      return declare(resolver, scope, name, is(given, NULL) ? ANY_OBJECT : given, end);
    }
    const written = scope.resolve(type);
    const inner = declare(resolver, scope, name, written, end);
    if (initializer) resolver.expression(initializer, inner, written);
    return inner;
  }, around);
}

function localClass({ method, facts }: Resolver, node: TypeDeclaration, outside: Scope): Scope {
  const around = method.declaring;
  const name = localName(around, node.body, node.name.text);
  const scope = outside.with({ typeName: node.name.text, type: named(name) });
  facts.classes.push(declareClass(node, { unit: around.unit, name, scope, around, enclosing: method }));
  return scope;
}

/** Keeps the pattern variables that `inner` has beyond `outer` in scope to the end of the block. */
function extended(inner: Scope, outer: Scope, blockEnd: number): Scope {
  for (let scope: Scope | undefined = inner; scope && scope !== outer; scope = scope.parent)
    if (scope.entry && 'local' in scope.entry) scope.entry.local.end = blockEnd;
  return inner;
}

function branching(resolver: Resolver, first: StatementOf<'if'>, around: Scope, blockEnd: number): Scope {
  let after: Scope | undefined;
  let [node, scope]: [Statement | undefined, Scope] = [first, around];
  // An `else if` chain can be of any length.
  for (; node?.kind === 'if'; node = node.else) {
    const { ifTrue, ifFalse } = resolver.condition(node.condition, scope);
    resolver.statement(node.then, ifTrue, node.then.end);
    if (node === first && ifFalse !== scope && !canComplete(node.then)) after = ifFalse;
    else if (node === first && ifTrue !== scope && node.else && !canComplete(node.else)) after = ifTrue;
    scope = ifFalse;
  }
  if (node) resolver.statement(node, scope, node.end);
  return extended(after ?? around, around, blockEnd);
}

function loop(resolver: Resolver, node: StatementOf<'while' | 'do' | 'for'>, around: Scope, blockEnd: number): Scope {
  const header = (node.kind === 'for' ? node.init : []).reduce(
    (scope, each) => resolver.statement(each, scope, node.end),
    around,
  );
  const { ifTrue, ifFalse } = node.condition
    ? resolver.condition(node.condition, header)
    : { ifTrue: header, ifFalse: header };
  resolver.statement(node.body, node.kind === 'do' ? header : ifTrue, node.end);
  for (const each of node.kind === 'for' ? node.update : []) resolver.expression(each, ifTrue);
  if (ifFalse === header || isBrokenOutOf(node)) return around;
  let after = around;
  for (let scope: Scope | undefined = ifFalse; scope?.entry && scope !== header; scope = scope.parent)
    after = after.with(scope.entry);
  return extended(after, around, blockEnd);
}

function forEach(resolver: Resolver, node: StatementOf<'forEach'>, scope: Scope): void {
  const { relations, facts } = resolver;
  const iterable = resolver.expression(node.iterable, scope);
  let element = elementOf(iterable);
  if (!element) {
    const { invocation, type } = impliedCall(resolver, iterable, 'iterator');
    facts.impliedCalls.set(node, invocation);
    const iterator = relations.asSuper(type, 'java.util.Iterator');
    element = iterator ? impliedCall(resolver, iterator, 'next').type : UNKNOWN;
  }
  const { name, type } = node.variable;
  const inner = declare(resolver, scope, name, isInferred(resolver, type) ? element : scope.resolve(type), node.end);
  resolver.statement(node.body, inner, node.end);
}

function attempt(resolver: Resolver, node: StatementOf<'try'>, around: Scope): void {
  const { facts, relations } = resolver;
  const inner = node.resources.reduce((scope, resource) => {
    const next = resource.kind === 'local' ? locals(resolver, resource, scope, node.body.end) : scope;
    const type: Type | undefined =
      resource.kind === 'local'
        ? facts.declarations.get(resource.declarators[0].name)?.type
        : resolver.expression(resource, scope);
    facts.impliedCalls.set(resource, impliedCall(resolver, type ?? UNKNOWN, 'close').invocation);
    return next;
  }, around);
  resolver.statement(node.body, inner, node.body.end);
  for (const { types, name, body, end } of node.catches) {
    const caught = types.map((each) => resolveType(resolver, each, around));
    const isKnown = caught.every((each) => relations.classes.classNamed(erasure(each)));
    const type = isKnown || caught.length === 1 ? relations.leastUpperBound(caught) : named('java.lang.Throwable');
    resolver.statement(body, declare(resolver, around, name, type, end), end);
  }
  if (node.finally) resolver.statement(node.finally, around, node.end);
}

function plain(resolver: Resolver, node: Statement, scope: Scope): void {
  switch (node.kind) {
    case 'block':
      withCleanups(node.statements, resolver.method.declaring.unit.syntax.unit.imports).reduce(
        (inner, each) => resolver.statement(each, inner, node.end),
        scope,
      );
      break;
    case 'expression':
      resolver.expression(node.expression, scope);
      break;
    case 'constructorCall':
      constructorCall(resolver, node, scope);
      break;
    case 'forEach':
      forEach(resolver, node, scope);
      break;
    case 'switch':
      switchCases(resolver, node, scope);
      break;
    case 'return':
    case 'yield': {
      const outlet = node.kind === 'return' ? resolver.returns : resolver.yields;
      if (node.value) outlet.results.push(resolver.expression(node.value, scope, outlet.target));
      break;
    }
    case 'throw':
      resolver.expression(node.value, scope);
      break;
    case 'assert': {
      const { ifFalse } = resolver.condition(node.condition, scope);
      if (node.message) resolver.expression(node.message, ifFalse);
      break;
    }
    case 'synchronized':
      resolver.expression(node.lock, scope);
      resolver.statement(node.body, scope, node.end);
      break;
    case 'try':
      attempt(resolver, node, scope);
      break;
    case 'broken':
      noteBroken(resolver, node, scope);
      break;
    default:
  }
}

export function statement(resolver: Resolver, node: Statement, scope: Scope, blockEnd: number): Scope {
  switch (node.kind) {
    case 'local':
      return locals(resolver, node, scope, blockEnd);
    case 'type':
      return localClass(resolver, node, scope);
    case 'if':
      return branching(resolver, node, scope, blockEnd);
    case 'while':
    case 'do':
    case 'for':
      return loop(resolver, node, scope, blockEnd);
    case 'labeled':
      return resolver.statement(node.body, scope, blockEnd);
    default:
      plain(resolver, node, scope);
      return scope;
  }
}
