// How the parts of the lowering reach each other.
import { basename } from 'node:path';
import type { MethodInfo } from '../../flow/classes';
import type { Reg } from '../../flow/code';
import type { Hierarchy } from '../../flow/hierarchy';
import type { TypeName } from '../../flow/types';
import type { SourceText, Span } from '../../base/text';
import type { Local } from '../declarations/scope';
import type { Facts } from '../resolve/resolver';
import type { Expression, Name, Problem, Range, Statement } from '../syntax/tree';
import { erasure, UNKNOWN } from '../typing/type';
import { at, type Emitter, type Mark } from './emitter';
import type { Frame } from './frame';

/** A statement that a jump can leave. */
export type Enclosure =
  | { readonly kind: 'loop'; readonly labels: readonly string[]; readonly exit: Mark; readonly next: Mark }
  | { readonly kind: 'switch' | 'labeled'; readonly labels: readonly string[]; readonly exit: Mark }
  | { readonly kind: 'switchExpression'; readonly exit: Mark; readonly result: Reg }
  /** `handlers` are those in force outside the `try`. */
  | { readonly kind: 'finally'; readonly handlers: readonly Mark[]; readonly run: () => void };

export interface Lambda {
  readonly method: MethodInfo;
  readonly captured: readonly Local[];
}

/** What a method shares with its lambdas. */
export interface Shared {
  readonly hierarchy: Hierarchy;
  readonly facts: Facts;
  readonly lambdas: Map<Expression, Lambda>;
  /** The part of a lambda's name that says which member it is in. */
  readonly memberName: string;
}

export interface Lowering extends Shared {
  readonly method: MethodInfo;
  readonly code: Emitter;
  readonly frame: Frame;
  /** Outermost first. */
  enclosures: readonly Enclosure[];
  value(node: Expression): Reg;
  /** Evaluates it for its effects. */
  effect(node: Expression): void;
  branch(node: Expression, ifTrue: Mark, ifFalse: Mark): void;
  statement(node: Statement): void;
  /** Starts the body of a lambda. */
  inner(method: MethodInfo, span: Span): Lowering;
}

export const typeOf = ({ facts }: Lowering, node: Parameters<Facts['types']['get']>[0]): TypeName =>
  erasure(facts.types.get(node) ?? UNKNOWN);

/** Declares the variable of that name and gives it its first value. */
export function initialise({ facts, frame, code }: Lowering, name: Name, from: Reg, span: Range): void {
  const local = facts.declarations.get(name);
  if (local)
    code.emit({ op: 'copy', to: frame.declare(local), from }, { ...at(span, name), isImplied: name.text === '_' });
}

/** Runs `work` inside one more enclosure. */
export function enclosed(lowering: Lowering, enclosure: Enclosure, work: () => void): void {
  const { enclosures } = lowering;
  lowering.enclosures = [...enclosures, enclosure];
  work();
  lowering.enclosures = enclosures;
}

export function noteOn(text: SourceText, { start, reason }: Problem): string {
  return `Line ${text.positionAt(start).line + 1} of ${basename(text.file)} was skipped: ${reason}.`;
}
