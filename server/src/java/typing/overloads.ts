// Which overload a call means, and what it returns.
import { UNKNOWN_TYPE } from '../../flow/types';
import { Inference } from './inference';
import { functionOf, type Signature } from './members';
import type { Relations } from './relations';
import { ANY_OBJECT, elementOf, erasure, is, isOpen, isPrimitiveType, UNKNOWN, VOID, type Type } from './type';

/** An expression with a type of its own, which `settle` may sharpen once it is known where the value goes. */
export interface ValueArgument {
  readonly type: Type;
  settle?(target?: Type): Type;
}

/** A lambda or method reference. */
export interface FunctionArgument {
  fits(shape: Signature): boolean;
  /** What it gives, where that can be told before an overload is chosen. */
  gives(shape: Signature): Type | undefined;
  /** Called once. An open parameter type in `target` comes back as whatever the function itself shows. */
  settle(target: Type): { readonly parameters: readonly Type[]; readonly results: readonly Type[] };
}

export type Argument = ValueArgument | FunctionArgument;

export interface Choice {
  readonly signature: Signature;
  /** The last arguments are packed into an array. */
  readonly isSpread: boolean;
  /** Overloads that fit as well, because the type of an argument is not known. */
  readonly rivals: readonly Signature[];
}

const PHASES = [
  { mayBox: false, isSpread: false },
  { mayBox: true, isSpread: false },
  { mayBox: true, isSpread: true },
];

function formalAt({ parameters }: Signature, index: number, isSpread: boolean): Type {
  const last = parameters.length - 1;
  return isSpread && index >= last ? (elementOf(parameters[last]) ?? UNKNOWN) : parameters[index];
}

export const takes = ({ parameters, method }: Signature, count: number, isSpread: boolean): boolean =>
  isSpread ? method.isVarargs && count >= parameters.length - 1 : count === parameters.length;

function accepts(
  relations: Relations,
  signature: Signature,
  formal: Type,
  argument: Argument,
  mayBox: boolean,
): boolean {
  if ('type' in argument) return relations.fits(argument.type, formal, mayBox);
  const shape = functionOf(relations, formal);
  if (shape) return argument.fits(shape);
  if (formal.kind === 'variable') return signature.variables.includes(formal);
  return (
    isOpen(formal) ||
    (formal.kind === 'named' && !isPrimitiveType(formal) && !relations.hierarchy.ancestry(formal.name).complete)
  );
}

function suitsBetter(relations: Relations, one: Type, other: Type, argument: Argument | undefined): boolean {
  if (relations.isSubtype(one, erasure(other), false) || erasure(one) === erasure(other)) return true;
  if (!argument || 'type' in argument) return false;
  const [first, second] = [functionOf(relations, one), functionOf(relations, other)];
  if (!first || !second) return false;
  const result = argument.gives(first);
  if (is(first.returns, VOID) || is(second.returns, VOID))
    return is(first.returns, VOID) === (result !== undefined && is(result, VOID));
  if (!result) return false;
  if (!relations.fits(result, second.returns, true)) return true;
  if (!relations.fits(result, first.returns, true)) return false;
  if (isPrimitiveType(first.returns) !== isPrimitiveType(second.returns))
    return isPrimitiveType(first.returns) === isPrimitiveType(result);
  return relations.isSubtype(first.returns, erasure(second.returns), false);
}

export function choose(
  relations: Relations,
  candidates: readonly Signature[],
  args: readonly Argument[],
): Choice | undefined {
  for (const { mayBox, isSpread } of PHASES) {
    const fitting = candidates.filter(
      (each) =>
        takes(each, args.length, isSpread) &&
        args.every((argument, index) => accepts(relations, each, formalAt(each, index, isSpread), argument, mayBox)),
    );
    if (fitting.length === 0) continue;
    // A type variable takes a function only if inference makes it a functional interface, which is the rarer reading.
    const shaped = fitting.filter((each) =>
      args.every((argument, index) => 'type' in argument || functionOf(relations, formalAt(each, index, isSpread))),
    );
    const applicable = shaped.length > 0 ? shaped : fitting;
    const isUnknown = (argument: Argument): boolean => 'type' in argument && erasure(argument.type) === UNKNOWN_TYPE;
    const beats = (one: Signature, other: Signature): boolean =>
      Array.from({ length: Math.max(args.length, one.parameters.length, other.parameters.length) }).every(
        (_, index) => {
          const [first, second] = [formalAt(one, index, isSpread), formalAt(other, index, isSpread)];
          // What could not be resolved is most often of a missing class, which only `Object` is sure to take.
          if (index < args.length && isUnknown(args[index]))
            return is(first, ANY_OBJECT) || erasure(first) === erasure(second);
          return suitsBetter(relations, first, second, args[index]);
        },
      );
    const best = applicable.find((one) => applicable.every((other) => one === other || beats(one, other)));
    const signature = best ?? applicable[0];
    const isGuess = !best || args.some(isUnknown);
    return { signature, isSpread, rivals: isGuess ? applicable.filter((other) => other !== signature) : [] };
  }
  return undefined;
}

/** Lets the arguments that wait for a target have one. With `UNKNOWN`, for a call that was not resolved. */
export function settleAll(args: readonly Argument[], target: Type = UNKNOWN): void {
  for (const argument of args) argument.settle?.(target);
}

/** The call's own type, inferred from the arguments at once and from the target when it is settled. */
export function apply(
  relations: Relations,
  { signature, isSpread }: Choice,
  args: readonly Argument[],
  typeArguments: readonly Type[] = [],
): Required<ValueArgument> {
  const inference = new Inference(relations, signature.variables, signature.bindings);
  const formals = args.map((_, index) => inference.adopt(formalAt(signature, index, isSpread)));
  const returns = inference.adopt(signature.returns);
  signature.variables.forEach((variable, index) => {
    if (typeArguments[index]) inference.constrain(inference.adopt(variable), typeArguments[index], 'same');
  });
  args.forEach((argument, index) => 'type' in argument && inference.constrain(formals[index], argument.type, 'from'));

  const settleArgument = (index: number): void => {
    const [argument, formal] = [args[index], formals[index]];
    const target = inference.solved(formal);
    if ('type' in argument) return inference.constrain(formal, argument.settle?.(target) ?? argument.type, 'from');
    const { parameters, results } = argument.settle(target);
    const shape = functionOf(relations, formal);
    shape?.parameters.forEach(
      (type, at) => parameters[at] && inference.isUnsettled(type) && inference.constrain(type, parameters[at], 'to'),
    );
    if (shape) for (const result of results) inference.constrain(shape.returns, result, 'from');
  };
  const isReady = (index: number): boolean =>
    'type' in args[index] ||
    !functionOf(relations, formals[index])?.parameters.some((type) => inference.isUnsettled(type));

  return {
    type: inference.solved(returns),
    settle(target) {
      if (target && !is(target, UNKNOWN) && !isPrimitiveType(target)) inference.constrain(returns, target, 'to');
      const waiting = [...args.keys()].filter((index) => args[index].settle);
      while (waiting.length > 0) settleArgument(waiting.splice(Math.max(0, waiting.findIndex(isReady)), 1)[0]);
      return inference.solved(returns);
    },
  };
}
