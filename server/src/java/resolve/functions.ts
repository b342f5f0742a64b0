// Lambdas and method references, which take their types from where they are used.
import { lazy } from '../../base/lazy';
import { CONSTRUCTOR } from '../../flow/classes';
import type { Scope } from '../declarations/scope';
import type { Statement } from '../syntax/tree';
import { constructorsOf, functionOf, methodsOf, type Signature } from '../typing/members';
import { apply, choose, takes, type Choice, type FunctionArgument } from '../typing/overloads';
import { erasure, INT, is, mentions, named, UNKNOWN, VOID, type Type } from '../typing/type';
import { invocationOf, unresolved } from './calls';
import { canComplete, substatements } from './completion';
import { isAccessible, qualifier, type Qualifier } from './names';
import { declare, type ExpressionOf, type Resolver } from './resolver';

const STATEMENT_EXPRESSIONS = new Set(['call', 'new', 'assign', 'increment', 'broken']);

const returnsValue = (node: Statement): boolean =>
  node.kind === 'return' ? !!node.value : substatements(node).some(returnsValue);

export function lambda(resolver: Resolver, node: ExpressionOf<'lambda'>, around: Scope): FunctionArgument {
  const { relations, facts } = resolver;
  const { body } = node;
  const written = node.parameters.map(({ type }) => type && around.resolve(type));
  let shape: Signature | undefined;
  const parameters = lazy(() => written.map((type, index) => type ?? shape?.parameters[index] ?? UNKNOWN));
  // The body is resolved once only, so that nested lambdas cost no more than their length.
  const results = lazy((): Type[] => {
    const scope = node.parameters.reduce(
      (outer, { name }, index) => declare(resolver, outer, name, parameters()[index], node.end, true),
      around,
    );
    const { returns, end } = resolver;
    const outlet = (resolver.returns = {
      target: shape && !is(shape.returns, VOID) ? shape.returns : undefined,
      results: [] as Type[],
    });
    resolver.end = node.end;
    if (body.kind === 'block') resolver.statement(body, scope, body.end);
    else outlet.results.push(resolver.expression(body, scope, outlet.target));
    Object.assign(resolver, { returns, end });
    return outlet.results;
  });
  return {
    fits({ parameters: { length }, returns }) {
      if (length !== written.length) return false;
      if (body.kind !== 'block') return !is(returns, VOID) || STATEMENT_EXPRESSIONS.has(body.kind);
      return is(returns, VOID) ? !returnsValue(body) : returnsValue(body) || !canComplete(body);
    },
    gives: () => (written.every(Boolean) && results().length > 0 ? relations.common(results()) : undefined),
    settle(target) {
      shape = functionOf(relations, target);
      const given = results();
      facts.types.set(node, target);
      facts.functions.set(node, {
        parameters: parameters(),
        returns: shape?.returns ?? (given.length > 0 ? UNKNOWN : VOID),
      });
      return { parameters: written.every(Boolean) ? parameters() : [], results: given };
    },
  };
}

export function methodReference(
  resolver: Resolver,
  node: ExpressionOf<'methodReference'>,
  scope: Scope,
): FunctionArgument {
  const { relations, facts } = resolver;
  const { kind, type: site }: Qualifier = node.target
    ? qualifier(resolver, node.target, scope)
    : { kind: 'type', type: node.type ? scope.resolve(node.type) : UNKNOWN };
  const isConstructor = node.name.text === 'new';
  const isRaw = site.kind === 'named' && relations.isRaw(site);
  const candidatesIn = (type: Type): Signature[] =>
    (isConstructor
      ? type.kind === 'named'
        ? constructorsOf(relations, type, isRaw)
        : []
      : methodsOf(relations, type, node.name.text)
    ).filter(({ method }) => isAccessible(resolver, method));
  const candidates = candidatesIn(site);
  const isUnbound = ({ method }: Signature): boolean => kind === 'type' && !isConstructor && !method.isStatic;

  const find = (parameters: readonly Type[]): { choice?: Choice; receiver?: Type } => {
    const args = parameters.map((type) => ({ type }));
    const direct = choose(
      relations,
      candidates.filter((each) => !isUnbound(each)),
      args,
    );
    if (kind !== 'type' || isConstructor || args.length === 0 || !relations.fits(parameters[0], site, false)) {
      if (direct || args.length === 0) return { choice: direct };
    }
    const receiver = (isRaw && relations.asSuper(parameters[0], erasure(site))) || site;
    const unbound = choose(relations, candidatesIn(receiver).filter(isUnbound), args.slice(1));
    return unbound ? { choice: unbound, receiver } : { choice: direct };
  };

  return {
    fits: ({ parameters: { length } }) =>
      candidates.length === 0 ||
      candidates.some((each) =>
        [false, true].some((isSpread) => takes(each, length - Number(isUnbound(each)), isSpread)),
      ),
    gives: () => (candidates.length === 1 ? candidates[0].returns : undefined),
    settle(target) {
      const shape = functionOf(relations, target);
      const [only] = candidates.length === 1 ? candidates : [];
      const own = (signature: Signature): Type[] => [...(isUnbound(signature) ? [site] : []), ...signature.parameters];
      const makesArray = isConstructor && site.kind === 'array';
      const parameters = makesArray ? [INT] : (shape?.parameters ?? (only ? own(only) : []));
      const found = find(parameters);
      const choice = found.choice ?? (only && { signature: only, isSpread: false, rivals: [] });
      const name = isConstructor ? CONSTRUCTOR : node.name.text;
      const isSuper = node.target?.kind === 'super';
      facts.types.set(node, target);
      facts.calls.set(
        node,
        choice
          ? invocationOf(resolver, site, choice, isSuper)
          : unresolved(
              erasure(site),
              name,
              parameters.length,
              isConstructor || isSuper ? 'special' : kind === 'type' ? 'static' : 'virtual',
            ),
      );
      const args = parameters.slice(found.receiver ? 1 : 0).map((type) => ({ type }));
      const copiesArray = site.kind === 'array' && name === 'clone';
      const fallback = isConstructor || copiesArray ? site : UNKNOWN;
      const result =
        found.choice && !copiesArray ? apply(relations, found.choice, args).settle(shape?.returns) : fallback;
      facts.functions.set(node, { parameters, returns: result });
      const isExact = only && !only.method.isVarargs;
      const shown = isExact ? own(only) : found.receiver ? [site] : [];
      const isFixed = (type: Type): boolean =>
        !mentions(type, (part) => only?.variables.some((each) => each === part) ?? false);
      return { parameters: shown.map((type) => (isFixed(type) ? type : named(erasure(type)))), results: [result] };
    },
  };
}
