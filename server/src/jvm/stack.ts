// The JVM's operand stack and local slots, as registers.
import { memo } from '../base/memo';
import type { Operation, Reg, Register } from '../flow/code';
import { isPrimitive, UNKNOWN_TYPE, type TypeName } from '../flow/types';
import { Malformed } from './bytes';

/** The JVM's five kinds of value, in the order in which its opcodes list them. */
export const KINDS: readonly TypeName[] = ['int', 'long', 'float', 'double', UNKNOWN_TYPE];

const kindOf = (type: TypeName): TypeName => (KINDS.includes(type) ? type : isPrimitive(type) ? 'int' : UNKNOWN_TYPE);

export const widthOf = (type: TypeName): number => (type === 'long' || type === 'double' ? 2 : 1);

const [LOCAL, SCRATCH, SETTLED, TEMPORARY] = [0, 1, 2, 3];

/** A load puts the local's own register on the stack; it is copied only if the local changes while it is there. */
export class OperandStack {
  readonly registers: Register[] = [];
  /** The operations of the instruction that is being lowered. */
  out: Operation[] = [];
  private entries: Reg[] = [];
  private readonly named = new Map<number, Reg>();

  local(slot: number, type: TypeName): Reg {
    return this.register(LOCAL, slot, type);
  }

  /** A register for use within one instruction. */
  scratch(index: number, type: TypeName): Reg {
    return this.register(SCRATCH, index, type);
  }

  push(register: Reg): void {
    this.entries.push(register);
  }

  /** Pushes a register that nothing on the stack uses, for the caller to define. */
  result(type: TypeName): Reg {
    const register = this.free(type);
    this.push(register);
    return register;
  }

  pop(): Reg {
    const register = this.entries.pop();
    if (register === undefined) throw new Malformed('its operand stack runs empty');
    return register;
  }

  /** In the order in which they were pushed. */
  popMany(count: number): Reg[] {
    return Array.from({ length: count }, () => this.pop()).reverse();
  }

  /** The entries that fill the top `width` slots. */
  popSlots(width: number): Reg[] {
    const taken: Reg[] = [];
    for (let left = width; left > 0; left -= widthOf(this.registers[taken[0]].type)) taken.unshift(this.pop());
    return taken;
  }

  /** Called before `register` is written, to save what the stack still holds of it. */
  release(register: Reg): void {
    if (!this.entries.includes(register)) return;
    const copy = this.free(this.registers[register].type);
    this.out.push({ op: 'copy', to: copy, from: register });
    this.entries = this.entries.map((entry) => (entry === register ? copy : entry));
  }

  /** Moves the entries to the registers in which every block expects them, and gives their kinds. */
  settle(): TypeName[] {
    const kinds = this.entries.map((entry) => this.registers[entry].type);
    kinds.forEach((kind, depth) => {
      const to = this.register(SETTLED, depth, kind);
      if (this.entries[depth] === to) return;
      this.release(to);
      this.out.push({ op: 'copy', to, from: this.entries[depth] });
      this.entries[depth] = to;
    });
    return kinds;
  }

  /** Starts a block whose stack holds these kinds. */
  reset(kinds: readonly TypeName[]): readonly Reg[] {
    return (this.entries = kinds.map((kind, depth) => this.register(SETTLED, depth, kind)));
  }

  private free(type: TypeName): Reg {
    for (let index = 0; ; index++) {
      const register = this.register(TEMPORARY, index, type);
      if (!this.entries.includes(register)) return register;
    }
  }

  private register(role: number, index: number, type: TypeName): Reg {
    const kind = kindOf(type);
    return memo(
      this.named,
      (index * 4 + role) * KINDS.length + KINDS.indexOf(kind),
      () => this.registers.push({ type: kind }) - 1,
    );
  }
}
