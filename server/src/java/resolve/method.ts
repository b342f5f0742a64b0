import type { SourceMethod } from '../declarations/model';
import type { Relations } from '../typing/relations';
import { condition, prepare, settle } from './expressions';
import { Facts, type Resolver } from './resolver';
import { statement } from './statements';

/** Resolves every name in a method and its lambdas. The classes that it declares are left for when they are needed. */
export function resolveMethod(relations: Relations, method: SourceMethod): Facts {
  const resolver: Resolver = {
    relations,
    method,
    facts: new Facts(),
    end: method.span.end,
    returns: { target: method.genericReturns, results: [] },
    yields: { results: [] },
    prepare: (node, scope) => prepare(resolver, node, scope),
    expression: (node, scope, target) => settle(resolver, node, prepare(resolver, node, scope, target), target),
    condition: (node, scope) => condition(resolver, node, scope),
    statement(node, scope, blockEnd) {
      const { end } = resolver;
      resolver.end = node.end;
      const after = statement(resolver, node, scope, blockEnd);
      resolver.end = end;
      return after;
    },
  };
  const scope = method.declaredParameters.reduce((outer, local) => outer.with({ local }), method.scope);
  method.code().tree.reduce((inner, node) => resolver.statement(node, inner, method.span.end), scope);
  return resolver.facts;
}
