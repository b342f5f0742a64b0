// Lambdas and method references.
import { memo } from '../../base/memo';
import { CONSTRUCTOR, type MethodInfo } from '../../flow/classes';
import type { Body, Reg } from '../../flow/code';
import { isArray, type TypeName } from '../../flow/types';
import type { ExpressionOf, FunctionFacts } from '../resolve/resolver';
import type { Range } from '../syntax/tree';
import { erasure, fromErased, is, UNKNOWN, VOID } from '../typing/type';
import { instantiate, invocationAt, invoke, referenceOf, takesHiddenArguments } from './calls';
import { at, impliedAt } from './emitter';
import { typeOf, type Lambda, type Lowering } from './lowering';

type FunctionNode = ExpressionOf<'lambda' | 'methodReference'>;

const NO_FACTS: FunctionFacts = { parameters: [], returns: UNKNOWN };

/** `fill` emits the body and gives its own parameters. Only then is it known what the body captures. */
function synthesise(lowering: Lowering, node: FunctionNode, anchor: Range, fill: (inner: Lowering) => Reg[]): Lambda {
  const { code, facts, lambdas } = lowering;
  return memo(lambdas, node, () => {
    const { returns } = facts.functions.get(node) ?? NO_FACTS;
    const span = code.spanOf(node);
    const parameters: TypeName[] = [];
    const method = {
      owner: lowering.frame.owner.name,
      name: `lambda$${lowering.memberName}$${node.start}`,
      parameters,
      returns: erasure(returns),
      visibility: 'private',
      isStatic: true as boolean,
      isFinal: false,
      isSynthetic: true,
      isAbstract: false,
      isNative: false,
      isVarargs: false,
      isImplied: node.kind === 'methodReference',
      typeParameters: [],
      get genericParameters() {
        return parameters.map(fromErased);
      },
      genericReturns: returns,
      anchor: code.spanOf(anchor),
      span,
      enclosing: lowering.method,
      body: () => body,
    } satisfies MethodInfo;
    const inner = lowering.inner(method, span);
    const own = fill(inner);
    const { captured, receiver } = inner.frame;
    const body: Body = inner.code.finish(receiver, [...captured.map((local) => inner.frame.declare(local)), ...own]);
    parameters.push(...body.parameters.map((register) => body.registers[register].type));
    method.isStatic = receiver === undefined;
    return { method, captured };
  });
}

function close(
  lowering: Lowering,
  node: FunctionNode,
  anchor: Range,
  { method: target, captured }: Lambda,
  bound: readonly Reg[] = [],
): Reg {
  const { code, frame } = lowering;
  const silent = impliedAt(node, anchor);
  const type = typeOf(lowering, node);
  const values = [
    ...(target.isStatic ? [] : [frame.self(silent)]),
    ...captured.map((local) => frame.read(local, silent)),
    ...bound,
  ];
  return code.value(
    type,
    { op: 'closure', type, dispatch: target.isStatic ? 'static' : 'special', target, captured: values },
    at(node, anchor),
  );
}

export function lambda(lowering: Lowering, node: ExpressionOf<'lambda'>): Reg {
  const { facts } = lowering;
  const { body, arrow } = node;
  const made = synthesise(lowering, node, arrow, (inner) => {
    const own = node.parameters
      .flatMap(({ name }) => facts.declarations.get(name) ?? [])
      .map((local) => inner.frame.declare(local));
    const givesNothing =
      body.kind !== 'block' &&
      [facts.functions.get(node)?.returns, facts.types.get(body)].some((type) => type && is(type, VOID));
    const { start, end } = body;
    if (body.kind === 'block') inner.statement(body);
    else
      inner.statement(
        givesNothing
          ? { kind: 'expression', start, end, expression: body }
          : { kind: 'return', start, end, value: body },
      );
    return own;
  });
  return close(lowering, node, arrow, made);
}

export function methodReference(lowering: Lowering, node: ExpressionOf<'methodReference'>): Reg {
  const { code, facts } = lowering;
  const invocation = invocationAt(lowering, node);
  const { target, name } = node;
  const bound = target && facts.meanings.get(target)?.kind !== 'type' ? [lowering.value(target)] : [];
  const { owner } = invocation.method;
  const constructs = invocation.method.name === CONSTRUCTOR;
  if (!invocation.spread && !(constructs && (isArray(owner) || takesHiddenArguments(lowering, owner)))) {
    const type = typeOf(lowering, node);
    const dispatch = constructs ? 'construct' : invocation.dispatch;
    const captured = dispatch === 'static' ? [] : bound;
    return code.value(
      type,
      { op: 'closure', type, dispatch, target: referenceOf(invocation), captured },
      at(node, name),
    );
  }
  // The arguments need adapting, which takes a method, as it does for javac.
  const bridge = synthesise(lowering, node, name, (inner) => {
    const source = impliedAt(node, name);
    const types = [
      ...bound.map((each) => code.registers[each].type),
      ...(facts.functions.get(node) ?? NO_FACTS).parameters.map(erasure),
    ];
    const own = types.map((type) => inner.code.register(type));
    const takesReceiver = !constructs && invocation.dispatch !== 'static';
    const operands = own.slice(Number(takesReceiver)).map((register) => () => register);
    let from: Reg | undefined;
    if (!constructs) from = invoke(inner, invocation, takesReceiver ? own[0] : undefined, operands, source);
    else if (isArray(owner)) from = inner.code.value(owner, { op: 'newArray', type: owner, lengths: own }, source);
    else from = instantiate(inner, invocation, operands, source);
    inner.code.emit({ op: 'return', from }, source);
    return own;
  });
  return close(lowering, node, name, bridge, bound);
}
