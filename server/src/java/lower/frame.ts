// Where one body keeps its variables, and how it reaches those of the code around it.
import type { Span } from '../../base/text';
import type { Reg, Variable } from '../../flow/code';
import type { TypeName } from '../../flow/types';
import type { SourceClass } from '../declarations/model';
import type { Local } from '../declarations/scope';
import { erasure } from '../typing/type';
import { impliedAt, type At, type Emitter } from './emitter';

export class Frame {
  /** For a lambda, the variables that it has taken from outside so far. */
  readonly captured: Local[] = [];
  /** A constructor's hidden parameters. */
  hidden: readonly Reg[] = [];
  receiver?: Reg;
  private readonly registers = new Map<Local, Reg>();

  /** A lambda's frame has the frame that makes it as `parent`. */
  constructor(
    private readonly code: Emitter,
    readonly owner: SourceClass,
    private readonly span: Span,
    private readonly isStatic: boolean,
    private readonly parent?: Frame,
  ) {
    if (!isStatic && !parent) this.receiver = code.register(owner.name);
  }

  inner(code: Emitter, span: Span): Frame {
    return new Frame(code, this.owner, span, this.isStatic, this);
  }

  /** Each copy of a `finally` block declares the same variables. */
  declare(local: Local, isCaptured = false): Reg {
    const known = this.registers.get(local);
    if (known !== undefined) return known;
    const { name, end } = local;
    const variable: Variable = {
      name: name.text,
      anchor: this.code.spanOf(name),
      scope: isCaptured ? this.span : this.code.spanOf({ start: name.start, end }),
      kind: isCaptured ? 'captured' : local.isParameter ? 'parameter' : 'local',
    };
    const register = this.code.register(erasure(local.type), variable);
    this.registers.set(local, register);
    return register;
  }

  /** Undefined only in code that does not compile. */
  registerOf(local: Local): Reg | undefined {
    const known = this.registers.get(local);
    if (known !== undefined || this.parent?.registerOf(local) === undefined) return known;
    this.captured.push(local);
    return this.declare(local, true);
  }

  read(local: Local, source: At): Reg {
    const from = this.registerOf(local);
    return this.code.value(
      erasure(local.type),
      from === undefined ? { op: 'unknown', operands: [] } : { op: 'copy', from },
      source,
    );
  }

  self(source: At): Reg {
    if (this.isStatic) return this.code.value(this.owner.name, { op: 'unknown', operands: [] }, source);
    return (this.receiver ??= this.code.register(this.owner.name));
  }

  /** `this` or the nearest enclosing instance whose class is wanted. */
  instance(isWanted: (type: TypeName) => boolean, { span, anchor }: At, skipsOwn = false): Reg {
    const source = impliedAt(span, anchor);
    let [type, object] = [this.owner, this.self(source)];
    for (; !isWanted(type.name) || (skipsOwn && type === this.owner); type = type.around) {
      const field = type.outerField;
      if (!field || !type.around) return this.code.value(type.name, { op: 'unknown', operands: [] }, source);
      object = this.code.value(
        field.type,
        { op: 'getField', object, field: { owner: field.owner, name: field.name, type: field.type } },
        source,
      );
    }
    return object;
  }
}
