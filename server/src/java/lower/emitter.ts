// Collects one body's registers and instructions.
import { memo } from '../../base/memo';
import type { Span } from '../../base/text';
import type { Body, Instruction, Label, Literal, Operation, Reg, Register, Variable } from '../../flow/code';
import { isPrimitive, OBJECT, type TypeName } from '../../flow/types';
import type { Range } from '../syntax/tree';

// Several times what fits in the JVM's 64 KB. Only `finally` blocks nested in each other, which multiply, come near.
const MAX_INSTRUCTIONS = 200_000;

const GET_CLASS = { owner: OBJECT, name: 'getClass', parameters: [], returns: 'java.lang.Class' };

export class TooLarge extends Error {
  override readonly message = `it comes to more than ${MAX_INSTRUCTIONS} instructions`;
}

/** A place in the code that can be jumped to before it is known. It stands for a `Label` until the body is finished. */
export type Mark = number;

/** The source behind an instruction, but for its statement. */
export interface At {
  readonly span: Range;
  readonly anchor: Range;
  readonly isImplied?: boolean;
}

export const at = (span: Range, anchor: Range = span): At => ({ span, anchor });
export const impliedAt = (span: Range, anchor: Range = span): At => ({ span, anchor, isImplied: true });
export const lastCharacter = ({ end }: Range): Range => ({ start: end - 1, end });

type Valued<Each = Operation> = Each extends { to?: Reg }
  ? 'to' extends keyof Each
    ? Omit<Each, 'to'>
    : never
  : never;

export class Emitter {
  readonly registers: Register[] = [];
  handlers: readonly Mark[] = [];
  /** False after a jump, until a mark that something jumps to. */
  isLive = true;
  private readonly instructions: Instruction[] = [];
  private readonly places: Label[] = [];
  private readonly targets = new Set<Mark>();
  private statement: Span;

  constructor(
    private readonly whole: Span,
    private isImplied: boolean,
  ) {
    this.statement = whole;
  }

  spanOf({ start, end }: Range): Span {
    return { file: this.whole.file, start, end };
  }

  register(type: TypeName, variable?: Variable): Reg {
    return this.registers.push(variable ? { type, variable } : { type }) - 1;
  }

  mark(): Mark {
    return this.places.push(-1) - 1;
  }

  place(mark: Mark): void {
    this.places[mark] = this.instructions.length;
    this.isLive ||= this.targets.has(mark);
  }

  /** Does `work` as part of another statement. */
  within<Result>(statement: Range, work: () => Result, isImplied = false): Result {
    const before = { statement: this.statement, isImplied: this.isImplied };
    this.statement = this.spanOf(statement);
    this.isImplied ||= isImplied;
    const result = work();
    Object.assign(this, before);
    return result;
  }

  /** Unboxing, locking and switching throw on null, and may be all that leads to a `catch` in this body. */
  dereference(receiver: Reg, source: At): void {
    if (this.handlers.length === 0 || isPrimitive(this.registers[receiver].type)) return;
    this.value(
      GET_CLASS.returns,
      { op: 'call', dispatch: 'virtual', method: GET_CLASS, receiver, args: [] },
      { ...source, isImplied: true },
    );
  }

  emit(operation: Operation, source: At): void {
    const { span, anchor, isImplied } = source;
    const unboxed = this.handlers.length > 0 ? this.unboxedBy(operation) : undefined;
    if (unboxed !== undefined) this.dereference(unboxed, source);
    if (this.instructions.length >= MAX_INSTRUCTIONS) throw new TooLarge();
    const whole = this.spanOf(span);
    const origin = {
      span: whole,
      anchor: anchor === span ? whole : this.spanOf(anchor),
      statement: this.statement,
      isImplied: isImplied === true || this.isImplied,
    };
    this.instructions.push(
      Object.assign(operation, { origin, handlers: this.handlers.length > 0 ? this.handlers : undefined }),
    );
    const { op } = operation;
    if (op === 'caught') this.isLive = true;
    if (op === 'jump') this.targets.add(operation.target);
    else if (op === 'branch') this.targets.add(operation.ifTrue).add(operation.ifFalse);
    else if (op === 'switch')
      [...operation.cases, { target: operation.otherwise }].forEach(({ target }) => this.targets.add(target));
    else if (op !== 'return' && op !== 'throw') return;
    this.isLive = false;
  }

  /** Emits an instruction that gives a value, into a new register. */
  value(type: TypeName, operation: Valued, source: At): Reg {
    const to = this.register(type);
    this.emit(Object.assign(operation, { to }), source);
    return to;
  }

  constant(type: TypeName, value: Literal, source: At): Reg {
    return this.value(type, { op: 'const', value }, source);
  }

  jump(target: Mark, source: Range): void {
    if (this.isLive) this.emit({ op: 'jump', target }, impliedAt(source));
  }

  /** Goes on to the next instruction if `condition` holds. */
  require(condition: Reg, ifFalse: Mark, source: At): void {
    const ifTrue = this.mark();
    this.emit({ op: 'branch', condition, ifTrue, ifFalse }, source);
    this.place(ifTrue);
  }

  finish(receiver: Reg | undefined, parameters: readonly Reg[]): Body {
    const { instructions, places, registers } = this;
    const last = instructions.at(-1)?.op;
    if ((last !== 'return' && last !== 'throw') || (places.includes(instructions.length) && this.isLive)) {
      const end = lastCharacter(this.whole);
      this.within(end, () => this.emit({ op: 'return' }, impliedAt(end)));
    }
    const lists = new Map<readonly Mark[], Label[]>();
    for (const each of instructions) {
      const { handlers } = each;
      if (handlers)
        Object.assign(each, { handlers: memo(lists, handlers, () => handlers.map((mark) => places[mark])) });
      if (each.op === 'jump') Object.assign(each, { target: places[each.target] });
      else if (each.op === 'branch')
        Object.assign(each, { ifTrue: places[each.ifTrue], ifFalse: places[each.ifFalse] });
      else if (each.op === 'switch') {
        const cases = each.cases.map(({ value, target }) => ({ value, target: places[target] }));
        Object.assign(each, { cases, otherwise: places[each.otherwise] });
      }
    }
    return { receiver, parameters, registers, instructions };
  }

  /** The operand that must be a primitive, of an instruction that could not otherwise throw. */
  private unboxedBy(operation: Operation): Reg | undefined {
    if (operation.op === 'branch') return operation.condition;
    if (operation.op === 'copy') return isPrimitive(this.registers[operation.to].type) ? operation.from : undefined;
    return operation.op === 'putField' && isPrimitive(operation.field.type) ? operation.from : undefined;
  }
}
