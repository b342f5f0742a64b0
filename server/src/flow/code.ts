// The three-address form that source and bytecode are both lowered to.
import type { Span } from '../base/text';
import type { TypeName } from './types';

/** An index into `Body.registers`. */
export type Reg = number;
/** An index into `Body.instructions`. */
export type Label = number;

/** Booleans and chars are numbers, as in the JVM; a `long` is a bigint. */
export type Literal = number | bigint | string | null | { readonly class: TypeName };

/** `owner` is where the search for the member starts: the declaring class or a subtype of it. */
export interface FieldRef {
  readonly owner: TypeName;
  readonly name: string;
  readonly type: TypeName;
}

export interface MethodRef {
  readonly owner: TypeName;
  readonly name: string;
  readonly parameters: readonly TypeName[];
  readonly returns: TypeName;
}

/** `special` has a receiver and no dispatch: constructors, `super.m()` and private methods. */
export type Dispatch = 'static' | 'virtual' | 'special';

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '>>>';
/** `compare` gives -1, 0 or 1. `convert` changes a primitive to the instruction's `type`. */
export type Operator = Comparison | Arithmetic | 'negate' | 'not' | 'compare' | 'convert' | 'concat';

export type Operation =
  | { readonly op: 'const'; readonly to: Reg; readonly value: Literal }
  | { readonly op: 'copy'; readonly to: Reg; readonly from: Reg }
  /** A reference cast. Boxing and unboxing are not spelled out in code lowered from source. */
  | { readonly op: 'cast'; readonly to: Reg; readonly from: Reg; readonly type: TypeName }
  | { readonly op: 'instanceOf'; readonly to: Reg; readonly from: Reg; readonly type: TypeName }
  | {
      readonly op: 'compute';
      readonly to: Reg;
      readonly operator: Operator;
      readonly operands: readonly Reg[];
      readonly type: TypeName;
    }
  /** Allocates only. A `special` call to the constructor follows. */
  | { readonly op: 'new'; readonly to: Reg; readonly type: TypeName }
  /** `type` is the array's own type. An initialiser's elements, and varargs, follow as `putElement`. */
  | { readonly op: 'newArray'; readonly to: Reg; readonly type: TypeName; readonly lengths: readonly Reg[] }
  | { readonly op: 'length'; readonly to: Reg; readonly array: Reg }
  /** No `object` means a static field. */
  | { readonly op: 'getField'; readonly to: Reg; readonly object?: Reg; readonly field: FieldRef }
  | { readonly op: 'putField'; readonly from: Reg; readonly object?: Reg; readonly field: FieldRef }
  | { readonly op: 'getElement'; readonly to: Reg; readonly array: Reg; readonly index: Reg }
  | { readonly op: 'putElement'; readonly from: Reg; readonly array: Reg; readonly index: Reg }
  /** A method that could not be resolved has `UNKNOWN_TYPE` for whatever is not known of it, the owner included. */
  | {
      readonly op: 'call';
      readonly to?: Reg;
      readonly dispatch: Dispatch;
      readonly method: MethodRef;
      readonly receiver?: Reg;
      readonly args: readonly Reg[];
    }
  /**
   * A lambda or method reference of interface `type`. Calling its abstract method calls `target` with `captured`
   * followed by the arguments; unless the dispatch is static, the first of these is the receiver. `construct`
   * allocates `target.owner` first. A source lambda's `target` is its `MethodInfo` itself.
   */
  | {
      readonly op: 'closure';
      readonly to: Reg;
      readonly type: TypeName;
      readonly dispatch: Dispatch | 'construct';
      readonly target: MethodRef;
      readonly captured: readonly Reg[];
    }
  /** The first instruction of a handler. No `types` means any exception. */
  | { readonly op: 'caught'; readonly to: Reg; readonly types: readonly TypeName[] }
  /** Code that has no form here. It may do anything with `operands`. `problem` is a note for the user. */
  | { readonly op: 'unknown'; readonly to?: Reg; readonly operands: readonly Reg[]; readonly problem?: string }
  | { readonly op: 'jump'; readonly target: Label }
  | { readonly op: 'branch'; readonly condition: Reg; readonly ifTrue: Label; readonly ifFalse: Label }
  /** On numbers only; other switches are chains of branches. */
  | {
      readonly op: 'switch';
      readonly from: Reg;
      readonly cases: readonly { readonly value: number; readonly target: Label }[];
      readonly otherwise: Label;
    }
  | { readonly op: 'return'; readonly from?: Reg }
  | { readonly op: 'throw'; readonly from: Reg };

/** The source behind an instruction. */
export interface Origin {
  /** The whole expression: `a.b.put(k, v)`, `x += 1`, `int x = 1`. */
  readonly span: Span;
  /** The token that stands for it: the name of the variable, field or method, the `[`, the `new`, the literal. */
  readonly anchor: Span;
  /** The innermost statement or field declaration; of a compound statement, only its header. */
  readonly statement: Span;
  /** Not spelled out at `anchor`, so never the subject of a question: `this`, a loop's `iterator()`, a `close()`. */
  readonly isImplied?: boolean;
}

export type Instruction = Operation & {
  /** Always present in code lowered from source. */
  readonly origin?: Origin;
  /** The `caught` instructions that an exception here is offered to, innermost first. */
  readonly handlers?: readonly Label[];
};

export type InstructionOf<Op extends Operation['op']> = Extract<Instruction, { op: Op }>;

/**
 * A local variable or parameter of the source. Each has a register of its own. Each read of one is a `copy` from that
 * register and each write a `copy` to it, with the name as anchor, in the order that Java evaluates them.
 */
export interface Variable {
  readonly name: string;
  /** The declared name. For a captured variable it lies in the enclosing method, and identifies the original there. */
  readonly anchor: Span;
  /** Where the name can be used. */
  readonly scope: Span;
  /** A lambda gets a captured variable as a leading parameter; a local class loads it from `val$name` on entry. */
  readonly kind: 'local' | 'parameter' | 'captured';
}

export interface Register {
  readonly type: TypeName;
  readonly variable?: Variable;
}

/** Runs from instruction 0; an instruction that names no target goes on to the next. `finally` blocks are repeated. */
export interface Body {
  readonly receiver?: Reg;
  /** One for each of the method's `parameters`. */
  readonly parameters: readonly Reg[];
  readonly registers: readonly Register[];
  readonly instructions: readonly Instruction[];
}
