// Patterns, and the switches that use them.
import type { Scope } from '../declarations/scope';
import type { Expression, Pattern } from '../syntax/tree';
import { Inference } from '../typing/inference';
import { fieldOf } from '../typing/members';
import { erasure, is, isPrimitiveType, primitiveOf, A_STRING, UNKNOWN, type Type } from '../typing/type';
import { impliedCall } from './calls';
import { declare, resolveType, type ExpressionOf, type Resolver, type StatementOf } from './resolver';

/** `Box(var item)` on a `Box<String>` means `Box<String>`. */
function inferred({ relations }: Resolver, type: Type, matched: Type): Type {
  const owner = type.kind === 'named' && relations.isRaw(type) ? relations.classes.classNamed(type.name) : undefined;
  if (!owner) return type;
  const inference = new Inference(relations, relations.variablesOf(owner), new Map());
  const own = inference.adopt(relations.ownType(owner));
  inference.constrain(own, matched, 'to');
  return inference.solved(own);
}

/** Gives the scope in which the pattern has matched. */
export function pattern(resolver: Resolver, node: Pattern, matched: Type, around: Scope): Scope {
  const { facts, relations } = resolver;
  facts.types.set(node, matched);
  if (node.kind === 'anyPattern') return around;
  const type = node.type.kind === 'var' ? matched : resolveType(resolver, node.type, around);
  if (node.kind === 'typePattern') return declare(resolver, around, node.name, type, resolver.end);
  const record = inferred(resolver, type, matched);
  const names = relations.classes.classNamed(erasure(record))?.recordComponents;
  return node.components.reduce((scope, component, index) => {
    const accessor = impliedCall(resolver, record, names?.[index] ?? '?');
    facts.calls.set(component, accessor.invocation);
    return pattern(resolver, component, accessor.type, scope);
  }, around);
}

/** An enum's constants are named without their class. */
function caseConstant(resolver: Resolver, node: Expression, selector: Type, scope: Scope): void {
  const isPlain = isPrimitiveType(selector) || primitiveOf(selector) !== undefined || is(selector, A_STRING);
  if (node.kind !== 'name' || isPlain) return void resolver.expression(node, scope);
  const info = fieldOf(resolver.relations, selector, node.name.text)?.field;
  if (!info && is(selector, UNKNOWN)) return void resolver.expression(node, scope);
  const field = { owner: erasure(selector), name: node.name.text, type: erasure(selector) };
  resolver.facts.meanings.set(node, { kind: 'field', field, isStatic: true, info });
  resolver.facts.types.set(node, selector);
}

export function switchCases(
  resolver: Resolver,
  node: StatementOf<'switch'> | ExpressionOf<'switchExpression'>,
  around: Scope,
): void {
  const selector = resolver.expression(node.selector, around);
  const { end } = resolver;
  let shared = around;
  for (const each of node.cases) {
    resolver.end = each.end;
    for (const constant of each.constants) caseConstant(resolver, constant, selector, shared);
    let scope = each.patterns.reduce((outer, one) => pattern(resolver, one, selector, outer), shared);
    if (each.guard) scope = resolver.condition(each.guard, scope).ifTrue;
    for (const statement of each.body) {
      scope = resolver.statement(statement, scope, each.arrow ? each.end : node.end);
      // A variable that one group declares is in scope in the later ones, unlike those of its patterns.
      for (const { name } of statement.kind === 'local' ? statement.declarators : []) {
        const local = resolver.facts.declarations.get(name);
        if (local) shared = shared.with({ local });
      }
    }
  }
  resolver.end = end;
}
