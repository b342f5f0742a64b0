// The types of expressions.
import type { Scope } from '../declarations/scope';
import type { BinaryOperator, Expression } from '../syntax/tree';
import type { Argument, ValueArgument } from '../typing/overloads';
import {
  A_STRING,
  BOOLEAN,
  boxed,
  elementOf,
  INT,
  intersection,
  is,
  named,
  NULL,
  open,
  primitiveOf,
  promoted,
  UNKNOWN,
  VOID,
  type Type,
} from '../typing/type';
import { call, creation } from './calls';
import { lambda, methodReference } from './functions';
import { self, valueNamed } from './names';
import { pattern, switchCases } from './patterns';
import { resolveType, type Branches, type ExpressionOf, type Resolver } from './resolver';

const TESTS = new Set(['&&', '||', '==', '!=', '<', '<=', '>', '>=']);

export function resultOf(operator: BinaryOperator, left: Type, right: Type): Type {
  if (TESTS.has(operator)) return BOOLEAN;
  if (operator === '+' && (is(left, A_STRING) || is(right, A_STRING))) return A_STRING;
  return operator.includes('<<') || operator.includes('>>') ? promoted(left) : promoted(left, right);
}

/** The first operand of `a + b + c`, then each operation in turn. Generated code has chains too long to recurse on. */
export function chainOf(
  node: Expression,
  isLink: (link: ExpressionOf<'binary'>) => boolean,
): [Expression, ExpressionOf<'binary'>[]] {
  const links: ExpressionOf<'binary'>[] = [];
  let first = node;
  for (; first.kind === 'binary' && isLink(first); first = first.left) links.push(first);
  return [first, links.reverse()];
}

export const isLogical = ({ operator }: ExpressionOf<'binary'>): boolean => operator === '&&' || operator === '||';

export function condition(resolver: Resolver, node: Expression, scope: Scope): Branches {
  if (node.kind === 'unary' && node.operator === '!') {
    const { ifTrue, ifFalse } = condition(resolver, node.operand, scope);
    resolver.facts.types.set(node, BOOLEAN);
    return { ifTrue: ifFalse, ifFalse: ifTrue };
  }
  if (node.kind === 'instanceof') {
    const matched = resolver.expression(node.operand, scope);
    resolveType(resolver, node.type, scope);
    resolver.facts.types.set(node, BOOLEAN);
    return { ifTrue: node.pattern ? pattern(resolver, node.pattern, matched, scope) : scope, ifFalse: scope };
  }
  const [first, links] = chainOf(node, isLogical);
  if (links.length === 0) {
    resolver.expression(node, scope, BOOLEAN);
    return { ifTrue: scope, ifFalse: scope };
  }
  return links.reduce(
    ({ ifTrue, ifFalse }, link) => {
      resolver.facts.types.set(link, BOOLEAN);
      return link.operator === '&&'
        ? { ifTrue: condition(resolver, link.right, ifTrue).ifTrue, ifFalse: scope }
        : { ifTrue: scope, ifFalse: condition(resolver, link.right, ifFalse).ifFalse };
    },
    condition(resolver, first, scope),
  );
}

export function settle({ facts }: Resolver, node: Expression, argument: Argument, target?: Type): Type {
  let type = target ?? UNKNOWN;
  if ('type' in argument) type = argument.settle?.(target) ?? argument.type;
  else argument.settle(type);
  facts.types.set(node, type);
  return type;
}

function conditional(resolver: Resolver, node: ExpressionOf<'conditional'>, scope: Scope): ValueArgument {
  const { ifTrue, ifFalse } = condition(resolver, node.condition, scope);
  const arms = [node.then, node.else];
  const prepared = [resolver.prepare(node.then, ifTrue), resolver.prepare(node.else, ifFalse)];
  // An `int` literal beside a narrower operand takes that operand's type.
  const isNarrow = (type: Type): boolean => ['byte', 'short', 'char'].includes(primitiveOf(type) ?? '');
  const common = (types: readonly Type[]): Type => {
    const literal = arms.findIndex((arm) => arm.kind === 'literal' && arm.type === 'int');
    const other = types[1 - literal];
    return literal >= 0 && isNarrow(other) ? named(primitiveOf(other) ?? INT.name) : resolver.relations.common(types);
  };
  return {
    type: common(prepared.map((arm) => ('type' in arm ? arm.type : open()))),
    settle: (target) => common(arms.map((arm, index) => settle(resolver, arm, prepared[index], target))),
  };
}

function switchExpression(
  resolver: Resolver,
  node: ExpressionOf<'switchExpression'>,
  scope: Scope,
  target?: Type,
): Type {
  const { yields } = resolver;
  const outlet = (resolver.yields = { target, results: [] as Type[] });
  switchCases(resolver, node, scope);
  resolver.yields = yields;
  return resolver.relations.common(outlet.results);
}

function standalone(resolver: Resolver, node: Expression, scope: Scope, target?: Type): Type {
  const typeOf = (part: Expression, wanted?: Type): Type => resolver.expression(part, scope, wanted);
  switch (node.kind) {
    case 'literal':
      return node.type === 'string' ? A_STRING : node.type === 'null' ? NULL : named(node.type);
    case 'name':
    case 'select':
      return valueNamed(resolver, node, scope);
    case 'this':
    case 'super':
      return self(resolver, node, scope);
    case 'classLiteral': {
      const type = resolveType(resolver, node.type, scope);
      return named('java.lang.Class', [is(type, VOID) ? named('java.lang.Void') : boxed(type)]);
    }
    case 'element': {
      const array = typeOf(node.array);
      typeOf(node.index, INT);
      return elementOf(array) ?? UNKNOWN;
    }
    case 'newArray': {
      const type = scope.resolve(node.type);
      for (const length of node.lengths) typeOf(length, INT);
      if (node.initializer) typeOf(node.initializer, type);
      return type;
    }
    case 'arrayInitializer': {
      const element = (target && elementOf(target)) ?? UNKNOWN;
      for (const each of node.elements) typeOf(each, element);
      return { kind: 'array', element };
    }
    case 'unary':
      if (node.operator !== '!') return promoted(typeOf(node.operand));
      condition(resolver, node, scope);
      return BOOLEAN;
    case 'increment':
      return typeOf(node.operand);
    case 'instanceof':
      condition(resolver, node, scope);
      return BOOLEAN;
    case 'binary': {
      if (isLogical(node)) return (condition(resolver, node, scope), BOOLEAN);
      const [first, links] = chainOf(node, (link) => !isLogical(link));
      return links.reduce((left, link) => {
        const type = resultOf(link.operator, left, typeOf(link.right));
        resolver.facts.types.set(link, type);
        return type;
      }, typeOf(first));
    }
    case 'assign': {
      const type = typeOf(node.target);
      typeOf(node.value, node.operator ? undefined : type);
      return type;
    }
    case 'cast': {
      const type = intersection(node.types.map((each) => scope.resolve(each)));
      typeOf(node.operand, node.operand.kind === 'call' ? undefined : type);
      return type;
    }
    case 'switchExpression':
      return switchExpression(resolver, node, scope, target);
    case 'broken':
      noteBroken(resolver, node, scope);
      return UNKNOWN;
    default:
      return UNKNOWN;
  }
}

/** Code that did not parse may use any variable that it names. */
export function noteBroken({ facts, method }: Resolver, node: ExpressionOf<'broken'>, scope: Scope): void {
  const words = new Set(method.declaring.unit.text.content.slice(node.start, node.end).match(/[\p{L}\p{N}_$]+/gu));
  const locals = [...scope.entries()].flatMap((entry) =>
    'local' in entry && words.delete(entry.local.name.text) ? [entry.local] : [],
  );
  for (const local of locals) facts.used.add(local);
  facts.mentioned.set(node, locals);
}

/** `target` serves only the expressions that cannot wait for one. */
export function prepare(resolver: Resolver, node: Expression, scope: Scope, target?: Type): Argument {
  if (node.kind === 'lambda') return lambda(resolver, node, scope);
  if (node.kind === 'methodReference') return methodReference(resolver, node, scope);
  let value: ValueArgument;
  if (node.kind === 'call') value = call(resolver, node, scope);
  else if (node.kind === 'new') value = creation(resolver, node, scope);
  else if (node.kind === 'conditional') value = conditional(resolver, node, scope);
  else value = { type: standalone(resolver, node, scope, target) };
  resolver.facts.types.set(node, value.type);
  return value.settle ? { type: value.type, settle: (wanted?: Type) => settle(resolver, node, value, wanted) } : value;
}
