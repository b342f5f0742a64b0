// What resolving a method finds out, and how the parts of the resolver reach each other.
import type { FieldInfo, MethodInfo } from '../../flow/classes';
import type { Dispatch, FieldRef, MethodRef } from '../../flow/code';
import type { TypeName } from '../../flow/types';
import type { SourceClass, SourceMethod } from '../declarations/model';
import type { Local, Scope } from '../declarations/scope';
import type { Expression, Name, Pattern, Statement, TypeNode } from '../syntax/tree';
import type { Argument } from '../typing/overloads';
import type { Relations } from '../typing/relations';
import type { Type } from '../typing/type';

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

/** What a name, a `select`, a `this` or a `super` stands for. A `holder` is the enclosing class whose instance is meant. */
export type Meaning =
  | { readonly kind: 'local'; readonly local: Local }
  | {
      readonly kind: 'field';
      readonly field: FieldRef;
      readonly isStatic: boolean;
      readonly holder?: TypeName;
      readonly info?: FieldInfo;
    }
  | { readonly kind: 'length' }
  | { readonly kind: 'self'; readonly holder: TypeName }
  | { readonly kind: 'type' };

export interface Invocation {
  /** Of a constructor that was found, only `owner` and `name` count: `info` has the rest. */
  readonly method: MethodRef;
  readonly info?: MethodInfo;
  readonly dispatch: Dispatch;
  readonly holder?: TypeName;
  /** The arguments from this index on go into an array of this type. */
  readonly spread?: { readonly from: number; readonly type: TypeName };
}

/** A lambda or a method reference as its target types it. */
export interface FunctionFacts {
  readonly parameters: readonly Type[];
  readonly returns: Type;
}

export class Facts {
  /** Of a type too, and of a pattern the type of what it is matched against. */
  readonly types = new Map<Expression | TypeNode | Pattern, Type>();
  readonly meanings = new Map<Expression, Meaning>();
  /** Of a record pattern's component, its accessor. */
  readonly calls = new Map<Expression | Statement | Pattern, Invocation>();
  /** Of a resource, its `close`; of a loop, its `iterator`. */
  readonly impliedCalls = new Map<Expression | Statement, Invocation>();
  readonly functions = new Map<Expression, FunctionFacts>();
  readonly declarations = new Map<Name, Local>();
  /** The variables that code which did not parse names. */
  readonly mentioned = new Map<Expression, readonly Local[]>();
  readonly used = new Set<Local>();
  /** Source classes whose constructors the code calls. */
  readonly constructed = new Set<SourceClass>();
  readonly classes: SourceClass[] = [];

  /** Frees what only lowering needs. */
  release(): void {
    for (const table of [this.types, this.meanings, this.calls, this.impliedCalls, this.functions, this.declarations])
      table.clear();
  }
}

/** Where `return` or `yield` sends its values. */
export interface Outlet {
  readonly target?: Type;
  readonly results: Type[];
}

/** A condition's pattern variables are in scope on one side of it only. */
export interface Branches {
  readonly ifTrue: Scope;
  readonly ifFalse: Scope;
}

export interface Resolver {
  readonly relations: Relations;
  readonly method: SourceMethod;
  readonly facts: Facts;
  /** The end of the statement that is being resolved. */
  end: number;
  returns: Outlet;
  yields: Outlet;
  /** Whoever takes the result must settle it, once. */
  prepare(node: Expression, scope: Scope): Argument;
  expression(node: Expression, scope: Scope, target?: Type): Type;
  condition(node: Expression, scope: Scope): Branches;
  /** Gives the scope of the statements after it. */
  statement(node: Statement, scope: Scope, blockEnd: number): Scope;
}

export function declare(
  resolver: Resolver,
  scope: Scope,
  name: Name,
  type: Type,
  end: number,
  isParameter = false,
): Scope {
  const local = { name, type, isParameter, owner: resolver.method.owner, end };
  resolver.facts.declarations.set(name, local);
  return scope.with({ local });
}

export function resolveType({ facts }: Resolver, node: TypeNode, scope: Scope): Type {
  const type = scope.resolve(node);
  facts.types.set(node, type);
  return type;
}
