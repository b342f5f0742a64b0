// The ways out of a statement: jumps, exceptions, and the `finally` code that runs on each.
import { UNKNOWN_TYPE, OBJECT } from '../../flow/types';
import { unresolved } from '../resolve/calls';
import type { StatementOf } from '../resolve/resolver';
import type { Range } from '../syntax/tree';
import { invoke } from './calls';
import { at, impliedAt, lastCharacter } from './emitter';
import { enclosed, initialise, typeOf, type Enclosure, type Lowering } from './lowering';

/** Runs the `finally` code of every enclosure from the innermost to the one at `depth`, then does `last` out there. */
function leave(lowering: Lowering, depth: number, last: () => void): void {
  const { code, enclosures } = lowering;
  const { handlers } = code;
  for (let index = enclosures.length - 1; index >= depth && code.isLive; index--) {
    const each = enclosures[index];
    if (each.kind !== 'finally') continue;
    lowering.enclosures = enclosures.slice(0, index);
    code.handlers = each.handlers;
    each.run();
  }
  last();
  lowering.enclosures = enclosures;
  code.handlers = handlers;
}

export function jump(lowering: Lowering, node: StatementOf<'break' | 'continue' | 'yield' | 'return'>): void {
  const { code, enclosures } = lowering;
  const from = (node.kind === 'return' || node.kind === 'yield') && node.value ? lowering.value(node.value) : undefined;
  if (node.kind === 'return') return leave(lowering, 0, () => code.emit({ op: 'return', from }, at(node)));
  const isTarget = (each: Enclosure): boolean => {
    if (node.kind === 'yield' || !('labels' in each)) return node.kind === 'yield' && each.kind === 'switchExpression';
    if (node.kind === 'continue' && each.kind !== 'loop') return false;
    return node.label ? each.labels.includes(node.label.text) : each.kind !== 'labeled';
  };
  const depth = enclosures.findLastIndex(isTarget);
  const target: Enclosure | undefined = enclosures[depth];
  if (!target || target.kind === 'finally') return;
  if (target.kind === 'switchExpression' && from !== undefined)
    code.emit({ op: 'copy', to: target.result, from }, impliedAt(node));
  leave(lowering, depth, () =>
    code.jump(node.kind === 'continue' && target.kind === 'loop' ? target.next : target.exit, node),
  );
}

/** Runs `run` after `work` however that ends. `end` is the source that stands for the rethrow. */
function finishing(lowering: Lowering, work: () => void, run: () => void, end: Range): void {
  const { code } = lowering;
  const { handlers } = code;
  const [handler, after] = [code.mark(), code.mark()];
  code.handlers = [handler, ...handlers];
  enclosed(lowering, { kind: 'finally', handlers, run }, work);
  code.handlers = handlers;
  if (code.isLive) run();
  code.jump(after, end);
  code.place(handler);
  const from = code.within(end, () => code.value('java.lang.Throwable', { op: 'caught', types: [] }, impliedAt(end)));
  run();
  if (code.isLive) code.within(end, () => code.emit({ op: 'throw', from }, impliedAt(end)));
  code.place(after);
}

function withResources(lowering: Lowering, node: StatementOf<'try'>, index: number): void {
  const { code, facts, frame } = lowering;
  const resource = node.resources.at(index);
  if (!resource) return lowering.statement(node.body);
  const declarator = resource.kind === 'local' ? resource.declarators[0] : undefined;
  if (resource.kind === 'local') lowering.statement(resource);
  const local = declarator && facts.declarations.get(declarator.name);
  const held = resource.kind !== 'local' ? lowering.value(resource) : local && frame.read(local, impliedAt(resource));
  const end = lastCharacter(node.body);
  const close = (): void => {
    const source = impliedAt(end);
    const closed = code.mark();
    if (held !== undefined && declarator?.initializer?.kind !== 'new') {
      const operands = [held, code.constant(OBJECT, null, source)];
      code.require(
        code.value('boolean', { op: 'compute', operator: '!=', operands, type: 'boolean' }, source),
        closed,
        source,
      );
    }
    invoke(
      lowering,
      facts.impliedCalls.get(resource) ?? unresolved(UNKNOWN_TYPE, 'close', 0, 'virtual'),
      held,
      [],
      source,
    );
    code.place(closed);
  };
  finishing(
    lowering,
    () => withResources(lowering, node, index + 1),
    () => code.within(end, close),
    end,
  );
}

function withCatches(lowering: Lowering, node: StatementOf<'try'>): void {
  const { code } = lowering;
  const { handlers } = code;
  const marks = node.catches.map(() => code.mark());
  const after = code.mark();
  code.handlers = [...marks, ...handlers];
  withResources(lowering, node, 0);
  code.handlers = handlers;
  node.catches.forEach((clause, index) => {
    code.jump(after, lastCharacter(node.catches[index - 1] ?? node.body));
    code.place(marks[index]);
    const header = { start: clause.start, end: clause.name.end };
    const types = clause.types.map((type) => typeOf(lowering, type));
    const type = types.length === 1 ? types[0] : 'java.lang.Throwable';
    code.within(header, () =>
      initialise(lowering, clause.name, code.value(type, { op: 'caught', types }, at(header, clause.name)), header),
    );
    lowering.statement(clause.body);
  });
  code.place(after);
}

export function attempt(lowering: Lowering, node: StatementOf<'try'>): void {
  const last = node.finally;
  if (last)
    finishing(
      lowering,
      () => withCatches(lowering, node),
      () => lowering.statement(last),
      lastCharacter(last),
    );
  else withCatches(lowering, node);
}
