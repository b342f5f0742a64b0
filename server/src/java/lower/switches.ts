// Switch statements and expressions.
import type { Reg } from '../../flow/code';
import { OBJECT, STRING } from '../../flow/types';
import { constantValue } from '../resolve/constants';
import type { ExpressionOf, StatementOf } from '../resolve/resolver';
import type { Expression, Range, SwitchCase } from '../syntax/tree';
import { primitiveOf, UNKNOWN } from '../typing/type';
import { invokeForValue, libraryMethod, throwNew } from './calls';
import { at, impliedAt, type Mark } from './emitter';
import { enclosed, typeOf, type Lowering } from './lowering';
import { match } from './patterns';

type Switch = StatementOf<'switch'> | ExpressionOf<'switchExpression'>;

const STRING_EQUALS = libraryMethod(STRING, 'equals', [OBJECT], 'boolean');

const isNull = (node: Expression): boolean => node.kind === 'literal' && node.type === 'null';

/** From `case` to the end of its last label or guard. */
function headerOf(each: SwitchCase): Range {
  const last = each.guard ?? each.patterns.at(-1) ?? each.constants.at(-1);
  return { start: each.start, end: last?.end ?? each.start + 'default'.length };
}

function numericTable(
  { facts }: Lowering,
  node: Switch,
  bodies: readonly Mark[],
): { value: number; target: Mark }[] | undefined {
  const type = primitiveOf(facts.types.get(node.selector) ?? UNKNOWN);
  if (
    !type ||
    !['byte', 'short', 'char', 'int'].includes(type) ||
    node.cases.some(({ patterns }) => patterns.length > 0)
  )
    return undefined;
  const table = node.cases.flatMap(({ constants }, index) =>
    constants.map((each) => ({
      value: Number(constantValue(each, 'int', (name) => facts.meanings.get(name))),
      target: bodies[index],
    })),
  );
  return table.some(({ value }) => Number.isNaN(value)) ? undefined : table;
}

function testConstant(lowering: Lowering, constant: Expression, selector: Reg, header: Range, body: Mark): void {
  const { code } = lowering;
  const source = impliedAt(constant);
  const label = code.within(header, () => lowering.value(constant), true);
  const condition =
    code.registers[label].type === STRING
      ? invokeForValue(lowering, STRING_EQUALS, selector, [() => label], source, 'boolean')
      : code.value('boolean', { op: 'compute', operator: '==', operands: [selector, label], type: 'boolean' }, source);
  const ifFalse = code.mark();
  code.emit({ op: 'branch', condition, ifTrue: body, ifFalse }, source);
  code.place(ifFalse);
}

function testCase(lowering: Lowering, each: SwitchCase, selector: Reg, body: Mark): void {
  const { code } = lowering;
  for (const constant of each.constants)
    if (!isNull(constant)) testConstant(lowering, constant, selector, headerOf(each), body);
  for (const pattern of each.patterns) {
    const next = code.mark();
    match(lowering, pattern, selector, next, true);
    if (each.guard) lowering.branch(each.guard, body, next);
    else code.jump(body, pattern);
    code.place(next);
  }
}

/** `exit` is where the cases lead. The enclosure that `break` or `yield` needs is the caller's to make. */
function dispatch(lowering: Lowering, node: Switch, selector: Reg, exit: Mark): void {
  const { code } = lowering;
  const { cases } = node;
  const bodies = cases.map(() => code.mark());
  const fallback = cases.findIndex(({ isDefault }) => isDefault);
  const nullCase = cases.findIndex(({ constants }) => constants.some(isNull));
  const isExhaustive =
    node.kind === 'switchExpression' || nullCase >= 0 || cases.some(({ patterns }) => patterns.length > 0);
  const otherwise = fallback >= 0 ? bodies[fallback] : isExhaustive ? code.mark() : exit;
  if (nullCase < 0) code.dereference(selector, at(node.selector));
  const table = nullCase < 0 ? numericTable(lowering, node, bodies) : undefined;
  if (table) code.emit({ op: 'switch', from: selector, cases: table, otherwise }, at(node.selector));
  else {
    for (const label of cases[nullCase]?.constants.filter(isNull) ?? [])
      testConstant(lowering, label, selector, headerOf(cases[nullCase]), bodies[nullCase]);
    cases.forEach((each, index) =>
      code.within(headerOf(each), () => testCase(lowering, each, selector, bodies[index])),
    );
    code.jump(otherwise, node.selector);
  }
  if (fallback < 0 && isExhaustive) {
    code.place(otherwise);
    throwNew(lowering, 'java.lang.IncompatibleClassChangeError', node.selector);
  }
  cases.forEach((each, index) => {
    code.place(bodies[index]);
    each.body.forEach(lowering.statement);
    if (each.arrow) code.jump(exit, { start: each.end - 1, end: each.end });
  });
  code.place(exit);
}

export function switchStatement(lowering: Lowering, node: StatementOf<'switch'>, labels: readonly string[]): void {
  const selector = lowering.value(node.selector);
  const exit = lowering.code.mark();
  enclosed(lowering, { kind: 'switch', labels, exit }, () => dispatch(lowering, node, selector, exit));
}

export function switchExpression(lowering: Lowering, node: ExpressionOf<'switchExpression'>): Reg {
  const selector = lowering.value(node.selector);
  const [exit, result] = [lowering.code.mark(), lowering.code.register(typeOf(lowering, node))];
  enclosed(lowering, { kind: 'switchExpression', exit, result }, () => dispatch(lowering, node, selector, exit));
  return result;
}
