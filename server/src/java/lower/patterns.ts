// Matching a value against a pattern.
import type { Reg } from '../../flow/code';
import { BOXES, isPrimitive, type TypeName } from '../../flow/types';
import type { Pattern } from '../syntax/tree';
import { invocationAt, invokeForValue } from './calls';
import { impliedAt, type At, type Mark } from './emitter';
import { initialise, typeOf, type Lowering } from './lowering';

/** Whether a primitive fits a narrower type depends on its value, which is left open. */
export function test({ code }: Lowering, from: Reg, type: TypeName, source: At): Reg {
  if (isPrimitive(code.registers[from].type)) return code.value('boolean', { op: 'unknown', operands: [from] }, source);
  return code.value('boolean', { op: 'instanceOf', from, type: BOXES.get(type) ?? type }, source);
}

/** Goes on if the value matches. Where `takesNull`, a pattern of the value's own type matches without a test. */
export function match(lowering: Lowering, node: Pattern, value: Reg, otherwise: Mark, takesNull: boolean): void {
  if (node.kind === 'anyPattern') return;
  const { code, hierarchy } = lowering;
  const source = impliedAt(node, node.type);
  const matched = typeOf(lowering, node);
  const type = node.type.kind === 'var' ? matched : typeOf(lowering, node.type);
  const isTotal =
    node.kind === 'typePattern' && takesNull && (type === matched || hierarchy.isSubtype(matched, type) === true);
  let narrowed = value;
  if (!isTotal) {
    code.require(test(lowering, value, type, source), otherwise, source);
    if (!isPrimitive(type)) narrowed = code.value(type, { op: 'cast', from: value, type }, source);
  }
  if (node.kind === 'typePattern') return initialise(lowering, node.name, narrowed, node);
  for (const component of node.components) {
    const part = invokeForValue(
      lowering,
      invocationAt(lowering, component),
      narrowed,
      [],
      impliedAt(component),
      typeOf(lowering, component),
    );
    match(lowering, component, part, otherwise, true);
  }
}
