// The values of compile-time constant expressions.
import type { Literal } from '../../flow/code';
import { isPrimitive, STRING, type TypeName } from '../../flow/types';
import type { BinaryOperator, Expression } from '../syntax/tree';
import { named } from '../typing/type';
import { chainOf, resultOf } from './expressions';
import type { ExpressionOf, Meaning } from './resolver';

/** Integers, chars and booleans are bigints, so that one arithmetic serves all widths. */
interface Constant {
  readonly type: TypeName;
  readonly value: bigint | number | string;
}

const BITS: Readonly<Record<TypeName, number>> = { byte: 8, short: 16, int: 32, long: 64 };

export function literalValue({ type, value }: ExpressionOf<'literal'>): Literal {
  if (type === 'null' || type === 'string') return type === 'null' ? null : value;
  if (type === 'boolean') return Number(value === 'true');
  if (type === 'float') return Math.fround(Number(value));
  return type === 'char' ? value.charCodeAt(0) : type === 'long' ? BigInt(value) : Number(value);
}

function converted(value: Literal | undefined, type: TypeName): Constant | undefined {
  if (typeof value === 'string') return type === STRING ? { type, value } : undefined;
  if (value === undefined || typeof value === 'object' || !isPrimitive(type)) return undefined;
  if (type === 'double' || type === 'float')
    return { type, value: type === 'float' ? Math.fround(Number(value)) : Number(value) };
  if (typeof value === 'number' && !(Math.abs(value) <= 2 ** 31)) return undefined;
  const whole = typeof value === 'number' ? BigInt(Math.trunc(value)) : value;
  return { type, value: type in BITS ? BigInt.asIntN(BITS[type], whole) : BigInt.asUintN(16, whole) };
}

function spelled({ type, value }: Constant): string | undefined {
  if (type === 'char') return String.fromCharCode(Number(value));
  if (type === 'boolean') return String(value !== 0n);
  // Java and JavaScript print fractions differently.
  return typeof value === 'number' ? undefined : String(value);
}

function integral(operator: BinaryOperator, a: bigint, b: bigint, bits: number): bigint | undefined {
  const shift = b & BigInt(bits - 1);
  const results: Partial<Record<BinaryOperator, () => bigint | undefined>> = {
    '+': () => a + b,
    '-': () => a - b,
    '*': () => a * b,
    '/': () => (b === 0n ? undefined : a / b),
    '%': () => (b === 0n ? undefined : a % b),
    '&': () => a & b,
    '&&': () => a & b,
    '|': () => a | b,
    '||': () => a | b,
    '^': () => a ^ b,
    '<<': () => a << shift,
    '>>': () => a >> shift,
    '>>>': () => BigInt.asUintN(bits, a) >> shift,
  };
  return results[operator]?.();
}

function operate(operator: BinaryOperator, left: Constant, right: Constant): Constant | undefined {
  const result = resultOf(operator, named(left.type), named(right.type));
  const type = result.kind === 'named' ? result.name : STRING;
  if (type === STRING) {
    const parts = [spelled(left), spelled(right)];
    return parts.includes(undefined) ? undefined : { type, value: parts.join('') };
  }
  const [a, b] = [left.value, right.value];
  const tests: Partial<Record<BinaryOperator, boolean>> = {
    '==': a == b,
    '!=': a != b,
    '<': a < b,
    '<=': a <= b,
    '>': a > b,
    '>=': a >= b,
  };
  if (operator in tests) return converted(Number(tests[operator]), type);
  if (typeof a === 'bigint' && typeof b === 'bigint') return converted(integral(operator, a, b, BITS[type] ?? 1), type);
  const [x, y] = [Number(a), Number(b)];
  const sums: Partial<Record<BinaryOperator, number>> = { '+': x + y, '-': x - y, '*': x * y, '/': x / y, '%': x % y };
  return converted(sums[operator], type);
}

function evaluate(node: Expression, meaningOf: (name: Expression) => Meaning | undefined): Constant | undefined {
  switch (node.kind) {
    case 'literal':
      return converted(literalValue(node), node.type === 'string' ? STRING : node.type);
    case 'name':
    case 'select': {
      const meaning = meaningOf(node);
      return meaning?.kind === 'field' ? converted(meaning.info?.constant, meaning.field.type) : undefined;
    }
    case 'cast': {
      const [type] = node.types;
      return converted(evaluate(node.operand, meaningOf)?.value, type.kind === 'primitive' ? type.name : STRING);
    }
    case 'unary': {
      const operand = evaluate(node.operand, meaningOf);
      if (node.operator === '!') return operand && operate('^', operand, { type: 'boolean', value: 1n });
      return (
        operand &&
        operate(node.operator === '~' ? '^' : '*', operand, { type: 'int', value: node.operator === '+' ? 1n : -1n })
      );
    }
    case 'binary': {
      const [first, links] = chainOf(node, () => true);
      return links.reduce(
        (left, link) => {
          const right = left && evaluate(link.right, meaningOf);
          return left && right && operate(link.operator, left, right);
        },
        evaluate(first, meaningOf),
      );
    }
    case 'conditional': {
      const [test, ifTrue, ifFalse] = [node.condition, node.then, node.else].map((each) => evaluate(each, meaningOf));
      return test && ifTrue && ifFalse && (test.value ? ifTrue : ifFalse);
    }
    default:
      return undefined;
  }
}

/** The expression's value as a `type`. `meaningOf` is asked only about names that the value needs. */
export function constantValue(
  node: Expression,
  type: TypeName,
  meaningOf: (name: Expression) => Meaning | undefined,
): Literal | undefined {
  const value = converted(evaluate(node, meaningOf)?.value, type)?.value;
  return typeof value === 'bigint' && type !== 'long' ? Number(value) : value;
}
