// A derived result was written by the last call across which it changed. Running the read again on earlier states of
// the heap finds that call, whatever the class and however it computes its result.
import type { MethodRef } from '../../../flow/code';
import { elementType, OBJECT, type TypeName } from '../../../flow/types';
import type { Call, Step } from '../../../trace/trace';
import { Instance, NEVER, Stuck, Thrown, type Cell, type Route, type Tracked } from './heap';
import type { Interpreter } from './interpreter';
import type { Outcome, Shadow } from './shadow';
import { Transaction } from './transaction';

// Instructions for all the probes of one question: about a third of a second.
const PROBE_FUEL = 1_500_000;
// Results that differ only deeper than this count as equal.
const PRINT_DEPTH = 4;
// Calls after the last change that are tried for having stored the same result again.
const MAX_REPEATS = 8;

// An older object that is merely iterable, such as a node of a JSON tree, is more than its elements.
const WALKED = ['java.util.Map', 'java.util.Collection', 'java.util.Iterator'];

const method = (owner: TypeName, name: string, returns: TypeName): MethodRef => ({
  owner,
  name,
  parameters: [],
  returns,
});
const ENTRY_SET = method('java.util.Map', 'entrySet', 'java.util.Set');
const ITERATOR = method('java.lang.Iterable', 'iterator', 'java.util.Iterator');
const HAS_NEXT = method('java.util.Iterator', 'hasNext', 'boolean');
const NEXT = method('java.util.Iterator', 'next', OBJECT);
const ENTRY_PARTS = ['getKey', 'getValue'].map((name) => method('java.util.Map$Entry', name, OBJECT));

interface Sample {
  readonly print: string;
  readonly result?: Tracked;
  /** Of the cells that it read, the one stored last. */
  readonly latest?: Cell;
  readonly transaction: Transaction;
}

export interface Change {
  /** The cell by which the last change showed. Absent if the result was always the same. */
  readonly cell?: Cell;
  /** False where an earlier state could not be tried, and `cell` is only the last that the read depends on. */
  readonly isSure: boolean;
  /** The later calls that stored something that the read uses, latest first. */
  readonly passed: readonly Step[];
}

/** The content of a result as text: equal for equal results. */
function printOf(interpreter: Interpreter, value: Tracked, depth: number): string {
  const { datum } = value;
  const { transaction, world } = interpreter;
  if (datum === undefined) throw new Stuck('its result is not known');
  if (!(datum instanceof Instance)) return String(datum);
  if (datum.isValue) return JSON.stringify(String(datum.text ?? datum.boxed));
  const isFresh = datum.born === transaction.step;
  const identity = isFresh ? datum.type : `#${datum.id ?? -datum.serial}`;
  if (depth === 0 || (value.isGiven && !isFresh) || world.isApplication(datum.type)) return identity;
  const ask = (what: MethodRef, of: Tracked): Tracked => interpreter.call('virtual', what, of, []);
  const { names } = world.hierarchy.ancestry(datum.type);
  const parts: Tracked[] = [];
  if (datum.length !== undefined)
    for (let index = 0; index < datum.length; index++) {
      transaction.spend(1);
      parts.push(transaction.load(datum, value.route, index, elementType(datum.type)));
    }
  else if (names.has('java.util.Map$Entry')) parts.push(...ENTRY_PARTS.map((part) => ask(part, value)));
  else if (WALKED.some((name) => names.has(name)) || (isFresh && names.has('java.lang.Iterable'))) {
    const iterable = names.has('java.util.Map') ? ask(ENTRY_SET, value) : value;
    const cursor = names.has('java.util.Iterator') ? value : ask(ITERATOR, iterable);
    while (ask(HAS_NEXT, cursor).datum) parts.push(ask(NEXT, cursor));
  } else if (isFresh)
    for (const key of transaction.keysOf(datum)) parts.push(transaction.load(datum, undefined, key, OBJECT));
  else return identity;
  return `[${parts.map((part) => printOf(interpreter, part, depth - 1)).join()}]`;
}

export class Probe {
  private fuel = PROBE_FUEL;
  private readonly call: Call;

  constructor(
    private readonly shadow: Shadow,
    private readonly outcome: Outcome,
    /** Whether to compare who wrote the result, and not its content. */
    private readonly byWriter = false,
  ) {
    this.call = outcome.call;
  }

  /** The read on the state before a step, after `prelude` has worked on that state. Undefined if it cannot be followed. */
  sample(before: Step, prelude?: (interpreter: Interpreter) => unknown): Sample | undefined {
    const { shadow, call } = this;
    // What the call's own arguments hold belongs to the question, not to the state that it is asked of.
    const routes = (route: Route | undefined): boolean => !call.target || (route !== undefined && route <= 0);
    const transaction = new Transaction(shadow.log.trace.steps, shadow.world.loader, this.fuel, {
      step: before,
      routes,
    });
    transaction.now = this.outcome.at - 1;
    const interpreter = shadow.interpreter(transaction, call, shadow.results.estimate(transaction), this.outcome.guess);
    let print: string;
    let result: Tracked | undefined;
    try {
      prelude?.(interpreter);
      result = shadow.invoke(interpreter, call);
      print = this.byWriter ? String(result.source?.origin) : this.print(interpreter, result);
    } catch (stop) {
      if (stop instanceof Stuck) return undefined;
      if (!(stop instanceof Thrown)) throw stop;
      print = 'thrown';
    } finally {
      this.fuel = transaction.fuel;
    }
    let latest: Cell | undefined;
    for (const [cell, route] of transaction.reads)
      if (routes(route) && cell.at < before && cell.stored < before && cell.stored > (latest?.stored ?? NEVER))
        latest = cell;
    return { print, result, latest, transaction };
  }

  /** Undefined where the read cannot even be repeated on the state that it had. */
  lastChange(notBefore: Step = NEVER): Change | undefined {
    const actual = this.sample(this.outcome.at);
    if (!actual) return undefined;
    const passed: Step[] = [];
    let isSure = !actual.transaction.hasEstimated;
    for (let cell = actual.latest; cell && cell.stored > notBefore;) {
      const earlier = this.sample(cell.stored);
      isSure &&= earlier?.transaction.hasEstimated === false;
      if (earlier?.print !== actual.print) return { cell, isSure: isSure && cell.isSure, passed };
      passed.push(cell.stored);
      cell = earlier.latest;
    }
    return { isSure, passed };
  }

  /** Whether another number in a cell would give another result. Undefined where that cannot be tried. */
  dependsOn({ holder, key, datum }: Cell): boolean | undefined {
    if (typeof datum !== 'number' && typeof datum !== 'bigint') return undefined;
    const other = this.sample(this.outcome.at, ({ transaction }) =>
      transaction.store(holder, 0, key, { datum: typeof datum === 'number' ? datum ^ 1 : datum ^ 1n }),
    );
    return other && other.print !== this.sample(this.outcome.at)?.print;
  }

  /** The last of some calls that would have given the read its result had it been the one to change it. */
  repeatOf(change: Step, passed: readonly Step[]): Step | undefined {
    const actual = this.sample(this.outcome.at);
    return passed.slice(0, MAX_REPEATS).find((step) => {
      const other = this.shadow.outcomes.get(step)?.call;
      return (
        other && this.sample(change, (interpreter) => this.shadow.invoke(interpreter, other))?.print === actual?.print
      );
    });
  }

  /**
   * Whether making the call a second time stores nothing and gives the same: then what it stored is a cache. Undefined
   * if it cannot be followed.
   */
  isIdempotent(): boolean | undefined {
    const { call, shadow } = this;
    const again = this.sample((call.end ?? this.outcome.at) + 1);
    if (!again) return undefined;
    if (!again.result || again.transaction.hasStores()) return false;
    return shadow.world.matches(again.result.datum, call.result) || again.print === this.sample(this.outcome.at)?.print;
  }

  /**
   * A yes or no about a whole object is written by whatever changes the numbers behind it: for emptiness, the size. A word
   * is no such number: `readLock().lock()` changes the one behind `isWriteLocked()`.
   */
  private print(interpreter: Interpreter, result: Tracked): string {
    const { shadow, call } = this;
    const own = printOf(interpreter, result, PRINT_DEPTH);
    if (
      call.args.length > 0 ||
      call.result?.kind !== 'primitive' ||
      call.result.type !== 'boolean' ||
      call.target?.kind !== 'object'
    )
      return own;
    const { type } = call.target;
    const count = ['size', 'length']
      .map((name) => method(type, name, 'int'))
      .find((each) => shadow.log.hierarchy.method(each));
    if (count && shadow.log.calleeOf(call).convention === 'counts')
      return `${own} ${printOf(interpreter, shadow.invoke(interpreter, call, count), 0)}`;
    const numbers = [...interpreter.transaction.reads.keys()].filter(
      ({ key, datum }) => typeof key === 'string' && typeof datum !== 'object' && !shadow.world.words.has(key),
    );
    return [own, ...numbers.map(({ datum }) => datum)].join(' ');
  }
}
