// Calls, and the arguments that the compiler adds to them.
import { CONSTRUCTOR, INSTANCE_INITIALISER } from '../../flow/classes';
import type { MethodRef, Reg } from '../../flow/code';
import { STRING, UNKNOWN_TYPE, type TypeName } from '../../flow/types';
import { isSourceClass, type ConstantCreation } from '../declarations/model';
import { unresolved } from '../resolve/calls';
import type { ExpressionOf, Invocation, StatementOf } from '../resolve/resolver';
import type { Expression, Range } from '../syntax/tree';
import { isInnerMember } from '../typing/members';
import { at, impliedAt, type At } from './emitter';
import { typeOf, type Lowering } from './lowering';

/** Evaluates one argument, when its turn comes. */
export type Operand = () => Reg;

const operandsOf = (lowering: Lowering, nodes: readonly Expression[]): Operand[] =>
  nodes.map((node) => () => lowering.value(node));

export const invocationAt = ({ facts }: Lowering, node: Parameters<Lowering['facts']['calls']['get']>[0]): Invocation =>
  facts.calls.get(node) ?? unresolved(UNKNOWN_TYPE, '?', 0, 'static');

export function referenceOf({ method, info }: Invocation): MethodRef {
  return info && method.name === CONSTRUCTOR ? { ...method, parameters: info.parameters } : method;
}

/** `elementAt` says which source is behind the store of each element. */
export function filledArray(
  { code }: Lowering,
  type: TypeName,
  elements: readonly Operand[],
  source: At,
  elementAt: (index: number) => At,
): Reg {
  const silent = { ...source, isImplied: true };
  const array = code.value(
    type,
    { op: 'newArray', type, lengths: [code.constant('int', elements.length, silent)] },
    source,
  );
  elements.forEach((element, position) => {
    const index = code.constant('int', position, silent);
    code.emit({ op: 'putElement', array, index, from: element() }, elementAt(position));
  });
  return array;
}

function evaluate(lowering: Lowering, { spread }: Invocation, operands: readonly Operand[], source: At): Reg[] {
  const args = operands.slice(0, spread?.from).map((operand) => operand());
  const silent = { ...source, isImplied: true };
  return spread
    ? [...args, filledArray(lowering, spread.type, operands.slice(spread.from), silent, () => silent)]
    : args;
}

/** `type` is the result's where it is known better than the method declares it. */
export function invoke(
  lowering: Lowering,
  invocation: Invocation,
  receiver: Reg | undefined,
  operands: readonly Operand[],
  source: At,
  type?: TypeName,
): Reg | undefined {
  const { code } = lowering;
  const { method, dispatch } = invocation;
  const args = evaluate(lowering, invocation, operands, source);
  if (method.returns !== 'void')
    return code.value(type ?? method.returns, { op: 'call', dispatch, method, receiver, args }, source);
  code.emit({ op: 'call', dispatch, method, receiver, args }, source);
  return undefined;
}

/** A call whose result is needed, whatever the method turned out to be. */
export function invokeForValue(
  lowering: Lowering,
  invocation: Invocation,
  receiver: Reg,
  operands: readonly Operand[],
  source: At,
  type: TypeName,
): Reg {
  return (
    invoke(lowering, invocation, receiver, operands, source, type) ??
    lowering.code.value(type, { op: 'unknown', operands: [] }, source)
  );
}

export const libraryMethod = (
  owner: TypeName,
  name: string,
  parameters: readonly TypeName[],
  returns: TypeName,
): Invocation => ({
  method: { owner, name, parameters, returns },
  dispatch: name === CONSTRUCTOR ? 'special' : 'virtual',
});

/** The object that a member is taken from. Before a static member an expression is still evaluated. */
export function receiverOf(
  lowering: Lowering,
  target: Expression | undefined,
  member: { isStatic: boolean; holder?: TypeName },
  source: At,
): Reg | undefined {
  const { facts, frame } = lowering;
  if (!target) return member.isStatic ? undefined : frame.instance((type) => type === member.holder, source);
  if (facts.meanings.get(target)?.kind === 'type')
    return member.isStatic
      ? undefined
      : lowering.code.value(typeOf(lowering, target), { op: 'unknown', operands: [] }, source);
  const object = lowering.value(target);
  return member.isStatic ? undefined : object;
}

export function call(lowering: Lowering, node: ExpressionOf<'call'>): Reg | undefined {
  const invocation = invocationAt(lowering, node);
  const source = at(node, node.name);
  const receiver = receiverOf(
    lowering,
    node.target,
    { isStatic: invocation.dispatch === 'static', holder: invocation.holder },
    source,
  );
  return invoke(lowering, invocation, receiver, operandsOf(lowering, node.arguments), source, typeOf(lowering, node));
}

interface Construction {
  /** The hidden arguments, where the source gives them. */
  readonly leading?: readonly Reg[];
  /** It is `this(…)` or `super(…)`, whose own object is not an enclosing instance. */
  readonly isChained?: boolean;
}

/** Whether the class's constructors take more than the source passes them. */
export function takesHiddenArguments({ hierarchy }: Lowering, type: TypeName): boolean {
  const created = hierarchy.classes.classNamed(type);
  return isSourceClass(created)
    ? created.hiddenParameters.length + created.captured.length > 0
    : !!created && isInnerMember(created);
}

function runConstructor(
  lowering: Lowering,
  invocation: Invocation,
  receiver: Reg,
  operands: readonly Operand[],
  source: At,
  { leading, isChained }: Construction,
): void {
  const { hierarchy, frame, code } = lowering;
  const created = invocation.info && hierarchy.classes.classNamed(invocation.method.owner);
  const outer =
    created && (isSourceClass(created) ? created.outerField?.type : isInnerMember(created) ? created.outer : undefined);
  const isOuter = (type: TypeName): boolean =>
    type === outer || (!created?.enclosing && hierarchy.isSubtype(type, outer ?? '') === true);
  const before = leading ?? (outer ? [frame.instance(isOuter, source, isChained)] : []);
  const args = evaluate(lowering, invocation, operands, source);
  const after = isSourceClass(created)
    ? created.captured.map(({ local }) => frame.read(local, { ...source, isImplied: true }))
    : [];
  const all = created ? [...before, ...args, ...after] : args;
  code.emit({ op: 'call', dispatch: 'special', method: referenceOf(invocation), receiver, args: all }, source);
}

export function instantiate(
  lowering: Lowering,
  invocation: Invocation,
  operands: readonly Operand[],
  source: At,
  leading?: () => Reg[],
): Reg {
  const type = invocation.method.owner;
  const object = lowering.code.value(type, { op: 'new', type }, source);
  runConstructor(lowering, invocation, object, operands, source, { leading: leading?.() });
  return object;
}

export function creation(lowering: Lowering, node: ExpressionOf<'new'> | ConstantCreation): Reg {
  const { code } = lowering;
  const { outer, body, keyword } = node;
  const silent = impliedAt(node, keyword);
  let leading: (() => Reg[]) | undefined;
  if ('constant' in node)
    leading = () => [
      code.constant(STRING, node.constant.name, silent),
      code.constant('int', node.constant.ordinal, silent),
    ];
  else if (outer && !body) leading = () => [lowering.value(outer)];
  const args = outer && body ? [outer, ...node.arguments] : node.arguments;
  return instantiate(lowering, invocationAt(lowering, node), operandsOf(lowering, args), at(node, keyword), leading);
}

export function constructorCall(lowering: Lowering, node: StatementOf<'constructorCall'>): void {
  const { frame, code } = lowering;
  const { owner, hidden } = frame;
  const source = at(node, node.keyword);
  const isThis = node.keyword.text === 'this';
  const passesHidden = isThis || hidden.length > 1;
  const leading = passesHidden ? hidden : node.outer && [lowering.value(node.outer)];
  const receiver = frame.self(source);
  runConstructor(lowering, invocationAt(lowering, node), receiver, operandsOf(lowering, node.arguments), source, {
    leading,
    isChained: true,
  });
  if (isThis || !owner.methods.some(({ name }) => name === INSTANCE_INITIALISER)) return;
  const method = { owner: owner.name, name: INSTANCE_INITIALISER, parameters: [], returns: 'void' };
  code.emit({ op: 'call', dispatch: 'special', method, receiver, args: [] }, { ...source, isImplied: true });
}

/** Throws what the language throws on the code's behalf. */
export function throwNew(lowering: Lowering, type: TypeName, span: Range, detail?: Operand): void {
  const source = impliedAt(span);
  const constructor = libraryMethod(type, CONSTRUCTOR, detail ? ['java.lang.Object'] : [], 'void');
  lowering.code.emit({ op: 'throw', from: instantiate(lowering, constructor, detail ? [detail] : [], source) }, source);
}
