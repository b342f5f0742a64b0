// Statements.
import type { Reg } from '../../flow/code';
import { elementType, OBJECT } from '../../flow/types';
import { isImplied } from '../declarations/forge';
import { withCleanups } from '../declarations/lombok/annotations';
import type { StatementOf } from '../resolve/resolver';
import type { Range, Statement } from '../syntax/tree';
import { erasure, UNKNOWN } from '../typing/type';
import { constructorCall, invokeForValue, libraryMethod, throwNew } from './calls';
import { at, impliedAt, lastCharacter, type Mark } from './emitter';
import { attempt, jump } from './exits';
import { enclosed, initialise, typeOf, type Lowering } from './lowering';
import { switchStatement } from './switches';

const ITERATOR = 'java.util.Iterator';
const HAS_NEXT = libraryMethod(ITERATOR, 'hasNext', [], 'boolean');
const NEXT = libraryMethod(ITERATOR, 'next', [], OBJECT);

/** A compound statement up to the parenthesis before its body; any other whole. */
function headerOf({ frame }: Lowering, node: Statement): Range {
  const upTo = (end: number): Range => ({
    start: node.start,
    end: Math.max(node.start, frame.owner.unit.text.content.lastIndexOf(')', end - 1)) + 1,
  });
  switch (node.kind) {
    case 'if':
      return upTo(node.then.start);
    case 'while':
    case 'for':
    case 'forEach':
    case 'synchronized':
      return upTo(node.body.start);
    case 'try':
      return node.resources.length > 0 ? upTo(node.body.start) : { start: node.start, end: node.body.start };
    case 'switch':
      return upTo(node.cases.at(0)?.start ?? node.end);
    case 'do':
      return { start: node.condition.start, end: node.end };
    default:
      return node;
  }
}

function branching(lowering: Lowering, first: StatementOf<'if'>): void {
  const { code } = lowering;
  const end = code.mark();
  let node: Statement | undefined = first;
  for (; node?.kind === 'if'; node = node.else) {
    const { condition } = node;
    const [ifTrue, ifFalse] = [code.mark(), code.mark()];
    code.within(headerOf(lowering, node), () => lowering.branch(condition, ifTrue, ifFalse));
    code.place(ifTrue);
    lowering.statement(node.then);
    if (node.else) code.jump(end, lastCharacter(node.then));
    code.place(ifFalse);
  }
  if (node) lowering.statement(node);
  code.place(end);
}

/** `enter` leaves through its argument when the loop is over; `advance` runs after each turn, and may leave too. */
function repeat(
  lowering: Lowering,
  body: Statement,
  labels: readonly string[],
  enter?: (exit: Mark) => void,
  advance?: (exit: Mark) => void,
): void {
  const { code } = lowering;
  const [top, next, exit] = [code.mark(), code.mark(), code.mark()];
  code.place(top);
  enter?.(exit);
  enclosed(lowering, { kind: 'loop', labels, exit, next }, () => lowering.statement(body));
  code.place(next);
  advance?.(exit);
  code.jump(top, lastCharacter(body));
  code.place(exit);
}

function loop(lowering: Lowering, node: StatementOf<'while' | 'do' | 'for'>, labels: readonly string[]): void {
  const { code } = lowering;
  const check = (exit: Mark): void => {
    const stay = code.mark();
    if (node.condition) lowering.branch(node.condition, stay, exit);
    code.place(stay);
  };
  if (node.kind === 'do') return repeat(lowering, node.body, labels, undefined, check);
  const { init = [], update = [] } = node.kind === 'for' ? node : {};
  for (const each of init) lower(lowering, each, []);
  repeat(lowering, node.body, labels, check, () => update.forEach(lowering.effect));
}

function forEach(lowering: Lowering, node: StatementOf<'forEach'>, labels: readonly string[]): void {
  const { code, facts } = lowering;
  const { variable, iterable } = node;
  const source = impliedAt(iterable);
  const header = { start: variable.start, end: iterable.end };
  const whole = lowering.value(iterable);
  const start = facts.impliedCalls.get(node);
  if (start) {
    const iterator = invokeForValue(lowering, start, whole, [], source, start.info ? start.method.returns : ITERATOR);
    const type = erasure(facts.declarations.get(variable.name)?.type ?? UNKNOWN);
    return repeat(lowering, node.body, labels, (exit) => {
      code.require(invokeForValue(lowering, HAS_NEXT, iterator, [], source, 'boolean'), exit, source);
      initialise(lowering, variable.name, invokeForValue(lowering, NEXT, iterator, [], source, type), header);
    });
  }
  const length = code.value('int', { op: 'length', array: whole }, source);
  const index: Reg = code.constant('int', 0, source);
  const enter = (exit: Mark): void => {
    code.require(
      code.value('boolean', { op: 'compute', operator: '<', operands: [index, length], type: 'boolean' }, source),
      exit,
      source,
    );
    const element = code.value(
      elementType(typeOf(lowering, iterable)),
      { op: 'getElement', array: whole, index },
      source,
    );
    initialise(lowering, variable.name, element, header);
  };
  repeat(lowering, node.body, labels, enter, () =>
    code.emit(
      { op: 'compute', to: index, operator: '+', operands: [index, code.constant('int', 1, source)], type: 'int' },
      source,
    ),
  );
}

function assertion(lowering: Lowering, node: StatementOf<'assert'>): void {
  const { code } = lowering;
  const { message } = node;
  const [holds, fails] = [code.mark(), code.mark()];
  const areEnabled = code.value('boolean', { op: 'unknown', operands: [] }, impliedAt(node));
  code.require(areEnabled, holds, impliedAt(node));
  lowering.branch(node.condition, holds, fails);
  code.place(fails);
  throwNew(lowering, 'java.lang.AssertionError', node, message && (() => lowering.value(message)));
  code.place(holds);
}

function lower(lowering: Lowering, node: Statement, labels: readonly string[]): void {
  const { code, facts, frame } = lowering;
  switch (node.kind) {
    case 'block':
      return withCleanups(node.statements, frame.owner.unit.syntax.unit.imports).forEach(lowering.statement);
    case 'local':
      return node.declarators.forEach((each) => {
        const local = facts.declarations.get(each.name);
        if (local) frame.declare(local);
        if (each.initializer) initialise(lowering, each.name, lowering.value(each.initializer), each);
      });
    case 'expression':
      return lowering.effect(node.expression);
    case 'broken':
      return lowering.effect(node);
    case 'constructorCall':
      return constructorCall(lowering, node);
    case 'if':
      return branching(lowering, node);
    case 'while':
    case 'do':
    case 'for':
      return loop(lowering, node, labels);
    case 'forEach':
      return forEach(lowering, node, labels);
    case 'switch':
      return switchStatement(lowering, node, labels);
    case 'labeled': {
      const [exit, all] = [code.mark(), [...labels, node.label.text]];
      enclosed(lowering, { kind: 'labeled', labels: all, exit }, () => statement(lowering, node.body, all));
      return code.place(exit);
    }
    case 'break':
    case 'continue':
    case 'return':
    case 'yield':
      return jump(lowering, node);
    case 'throw':
      return code.emit({ op: 'throw', from: lowering.value(node.value) }, at(node));
    case 'assert':
      return assertion(lowering, node);
    case 'synchronized':
      code.dereference(lowering.value(node.lock), at(node.lock));
      return lowering.statement(node.body);
    case 'try':
      return attempt(lowering, node);
    case 'type':
    case 'empty':
  }
}

export function statement(lowering: Lowering, node: Statement, labels: readonly string[] = []): void {
  lowering.code.within(headerOf(lowering, node), () => lower(lowering, node, labels), isImplied(node));
}
