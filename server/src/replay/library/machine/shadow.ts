// Runs a family's library calls again, in order, and so learns which call wrote each slot.
import { CURSORS } from '../../../contracts/containers';
import type { Task } from '../../../base/task';
import { canChange } from '../../../contracts/contract';
import type { MethodRef } from '../../../flow/code';
import { OBJECT } from '../../../flow/types';
import type { Call, Step } from '../../../trace/trace';
import { objectOf, valueKey, type ObjectId } from '../../../trace/values';
import { isConstruction, operandsOf, type CallLog } from '../log';
import { snapshotAt, type Snapshot } from '../../../trace/snapshot';
import { CallbackResults, recordedCallbacks } from './callbacks';
import type { Family } from './family';
import {
  fieldKey,
  Instance,
  isSame,
  NEVER,
  STATIC_ROUTE,
  Stuck,
  Thrown,
  type Cell,
  type Route,
  type Tracked,
} from './heap';
import { Interpreter, type Callbacks } from './interpreter';
import { reconcile, type Blame } from './reconcile';
import { Threads } from './threads';
import { Transaction } from './transaction';
import { World } from './world';

// Instructions. Every call may run the first amount; long ones draw on a pool that lasts about two seconds.
const CALL_FUEL = 2_000;
const MAX_CALL_FUEL = 600_000;
const POOL_FUEL = 6_000_000;
// A slice measures work in checkpoints, so a long call has many.
const FUEL_A_CHECKPOINT = 200;

/** What is known of one call. */
export interface Outcome {
  readonly call: Call;
  /** When it took effect: its step, or its end if it had to wait. */
  readonly at: Step;
  /** Which of the interpreter's two guesses led to the recorded result. */
  readonly guess: boolean;
  /** It was followed with a clock that stood still, and may have gone another way. */
  readonly hasAssumed: boolean;
  /** Why its code could not be followed to the recorded result. */
  readonly stuck?: string;
  readonly stuckIn?: readonly string[];
  readonly result?: Tracked;
  readonly isResultStored?: boolean;
  readonly reads: ReadonlyMap<Cell, Route | undefined>;
  readonly cells: readonly Cell[];
  /** The objects whose changes a snapshot shows, where the call got stuck. */
  readonly covered?: ReadonlySet<ObjectId>;
}

/** The calls that ran at the same time as one of another thread. Their snapshots mix the effects of both. */
function overlapping(calls: readonly Call[]): Set<Call> {
  const found = new Set<Call>();
  let open: Call[] = [];
  for (const call of calls) {
    open = open.filter(({ end = Infinity }) => end > call.step);
    for (const other of open) if (other.thread !== call.thread) found.add(other).add(call);
    open.push(call);
  }
  return found;
}

export class Shadow {
  readonly world: World;
  readonly outcomes = new Map<Step, Outcome>();
  /** For each callback's frame, what the library passed to it and the call under which it did. */
  readonly passed = new Map<Step, { readonly args: readonly Tracked[]; readonly call: Call }>();
  /** In order, the calls that got stuck and may have changed something. */
  readonly unexplained: Outcome[] = [];
  readonly results = new CallbackResults();
  private readonly threads: Threads;
  /** The calls that are being followed, or were to their end. What was observed under one is no news. */
  private readonly followed = new Set<Step>();
  /** Calls that had to wait for another thread, and take effect at their end. */
  private readonly waiting: Call[] = [];
  private readonly shared: ReadonlySet<Call>;
  private handedOver?: Step;
  private next = 0;
  private pool = POOL_FUEL;

  constructor(
    readonly log: CallLog,
    readonly family: Family,
    task: Task,
  ) {
    this.world = new World(log, family.start, (owner, name) => {
      const interpreter = this.interpreter(
        new Transaction(NEVER, this.world.loader, CALL_FUEL),
        undefined,
        this.results.recall,
      );
      return interpreter.transaction.load(interpreter.staticsOf(owner), STATIC_ROUTE, fieldKey({ owner, name }), owner)
        .datum;
    });
    this.threads = new Threads(this.world);
    this.shared = overlapping(family.calls);
    for (let reported = this.pool; this.advance(Infinity); reported = this.pool)
      for (let fuel = reported - this.pool; fuel >= 0; fuel -= FUEL_A_CHECKPOINT) task.checkpoint();
  }

  interpreter(transaction: Transaction, call: Call | undefined, callbacks: Callbacks, guess?: boolean): Interpreter {
    return new Interpreter(this.world, transaction, call && this.threads.of(call.thread.id), callbacks, guess);
  }

  /** Makes the call, or with `method` another one on its receiver. */
  invoke(interpreter: Interpreter, call: Call, method?: MethodRef): Tracked {
    const operands = operandsOf(call).map((value, route) => ({
      datum: this.world.datumOf(value),
      route,
      isGiven: true,
    }));
    const { dispatch } = call.site;
    const named = method ?? this.log.calleeOf(call).method;
    if (dispatch === 'static') return interpreter.call('static', named, undefined, operands);
    if (isConstruction(call) && !call.result) throw new Stuck('it threw');
    return interpreter.call(
      dispatch === 'virtual' ? dispatch : 'special',
      named,
      operands[0],
      method ? [] : operands.slice(1),
    );
  }

  /** Runs the next call that takes effect before a step. */
  private advance(before: Step): boolean {
    const upcoming = this.family.calls[this.next];
    const [resumed] = this.waiting;
    const resumesAt = resumed?.end ?? Infinity;
    if (resumed && resumesAt < before && (!upcoming || resumesAt < upcoming.step)) {
      this.waiting.shift();
      this.run(resumed, resumesAt);
    } else if (upcoming && upcoming.step < before) {
      this.next++;
      this.run(upcoming, upcoming.step);
    } else return false;
    return true;
  }

  private run(call: Call, now: Step): void {
    const { trace } = this.log;
    const around = this.log.callAround(call);
    // The application's own `logger.setLevel(level)` has a stand-in too.
    const isRepeated =
      around?.site.member?.name === call.site.member?.name &&
      objectOf(around?.target)?.id === objectOf(call.target)?.id;
    if (around && (isRepeated || this.followed.has(around.step))) return;
    this.followed.add(call.step);
    const isShared = this.shared.has(call);
    const [before, after] = [call.step, call.end].map((step) =>
      snapshotAt(trace, this.family.isSample ? undefined : step),
    );
    const made = isConstruction(call) ? this.begin(call) : undefined;
    for (const operand of operandsOf(call)) this.world.datumOf(operand);
    if (!isShared) reconcile(this.world, before, call.step - 1, this.unknownBlame());
    let attempt = this.attempt(call, now, true);
    if (attempt.mayRetry && attempt.hasGuessed) attempt = this.attempt(call, now, false);
    if (attempt.mayRetry && isShared && now === call.step && call.end !== undefined) {
      this.waiting.push(call);
      this.waiting.sort((a, b) => (a.end ?? 0) - (b.end ?? 0));
      return;
    }
    const { outcome } = attempt;
    if (outcome.stuck === undefined) {
      this.outcomes.set(call.step, outcome);
      // Only a snapshot that shows a slot change, or a value that the call was handed, bears out an assumed path.
      for (const cell of outcome.hasAssumed ? outcome.cells : [])
        if (
          cell.origin === call.step &&
          !(after.size > 0 && (cell.isGiven || !isSame(cell.datum, cell.previous?.datum)))
        )
          cell.isSure = false;
      if (outcome.hasAssumed && after.size === 0 && !this.onlyReads(call))
        this.unexplained.push({ ...outcome, stuck: 'what it does depends on the time' });
      if (call.end !== undefined && !isShared) reconcile(this.world, after, call.end, this.blame(call, false), before);
      return;
    }
    this.followed.delete(call.step);
    if (made) Object.assign(made, { isBlank: false, sources: call.args.map((arg) => this.world.datumOf(arg)) });
    while (this.advance(call.end ?? Infinity));
    this.settleStuck(outcome, before, after, isShared);
  }

  private settleStuck(outcome: Outcome, before: Snapshot, after: Snapshot, isShared: boolean): void {
    const { call } = outcome;
    const isSeen = !isShared && after.size > 0;
    const result = objectOf(call.result);
    if (result) this.world.datumOf(result);
    const isReader = this.onlyReads(call);
    const blame =
      isReader && (!result || this.log.producerOf(result.id)?.step !== call.step || result.text !== undefined)
        ? this.unknownBlame()
        : // What a cursor or entry holds, the call only handed over.
          this.blame(call, isSeen && !(isReader && this.handsOver(call, 0)));
    const cells = call.end === undefined ? [] : reconcile(this.world, after, call.end, blame, before);
    const whole = [...after.values()].filter(
      ({ object, slots }) => slots.size > 0 && slots.size >= (object.length ?? 0),
    );
    const covered = new Set(isSeen ? whole.map(({ object }) => object.id) : []);
    const settled = { ...outcome, cells: [...outcome.cells, ...cells], covered };
    this.outcomes.set(call.step, settled);
    if (!isReader) this.unexplained.push(settled);
    if (call.args.some((arg) => arg.kind === 'object' && this.world.known(arg.id)?.closure))
      this.handedOver = call.step;
  }

  /** Whether what is written down about the method rules out that it changes an operand. */
  onlyReads(call: Call): boolean {
    const { contract, model } = this.log.calleeOf(call);
    // What changes while a future is awaited is another thread's doing.
    if (this.log.partInFuture(call.site) === 'awaits') return true;
    if (model?.is === 'inert' || (model?.is === 'observer' && !call.target)) return true;
    if (!contract || isConstruction(call) || contract.effects.some(({ does }) => does === 'visit')) return false;
    return !canChange(contract, 'this') && call.args.every((_, position) => !canChange(contract, position));
  }

  /** The object under construction starts with every field at its default. */
  private begin(call: Call): Instance | undefined {
    const reference = objectOf(call.result);
    const made = reference && this.world.datumOf(reference);
    return made instanceof Instance && !made.isValue
      ? Object.assign(made, { born: call.step, isBlank: true, isSure: true })
      : undefined;
  }

  private attempt(call: Call, now: Step, guess: boolean): { outcome: Outcome; mayRetry: boolean; hasGuessed: boolean } {
    const fuel = Math.min(MAX_CALL_FUEL, CALL_FUEL + this.pool);
    const transaction = new Transaction(call.step, this.world.loader, fuel);
    transaction.now = now;
    let hasFlushed = false;
    const callbacks = recordedCallbacks(this.world, call.step, this.results, (frame, args, exit) => {
      this.passed.set(frame, { args, call });
      if ((this.family.calls[this.next]?.step ?? Infinity) < exit) {
        transaction.flush();
        hasFlushed = true;
        while (this.advance(exit));
      }
      transaction.now = Math.max(transaction.now, exit);
    });
    const { result, stuck, stuckIn } = this.verified(call, this.interpreter(transaction, call, callbacks, guess));
    this.pool = Math.max(0, this.pool - Math.max(0, fuel - transaction.fuel - CALL_FUEL));
    const cells = stuck === undefined || hasFlushed ? transaction.commit((route) => this.handsOver(call, route)) : [];
    const outcome = {
      call,
      at: now,
      guess,
      hasAssumed: transaction.hasAssumed,
      stuck,
      stuckIn,
      result,
      isResultStored: transaction.hasStored(result),
      reads: transaction.reads,
      cells,
    };
    return { outcome, mayRetry: stuck !== undefined && !hasFlushed, hasGuessed: transaction.hasGuessed };
  }

  /** An interpretation counts only if it ends as the call did. */
  private verified(call: Call, interpreter: Interpreter): Pick<Outcome, 'result' | 'stuck' | 'stuckIn'> {
    const differs = { stuck: 'following its code gives another result than the run had' };
    try {
      const result = this.invoke(interpreter, call);
      if (call.thrown) return differs;
      if (!call.result || isConstruction(call)) return {};
      if (!this.world.matches(result.datum, call.result)) return differs;
      const datum = this.world.datumOf(call.result);
      if (result.datum === undefined && result.source) result.source.datum = datum;
      return { result };
    } catch (stop) {
      if (stop instanceof Stuck) return { stuck: stop.why, stuckIn: stop.stack };
      if (!(stop instanceof Thrown)) throw stop;
      return call.thrown ? {} : differs;
    }
  }

  /** Whether a value that goes from an operand into the result keeps its writer: a cursor's does, and a builder's. */
  private handsOver(call: Call, route: Route | undefined): boolean {
    const { contract, convention } = this.log.calleeOf(call);
    if (route === 0 && call.target && convention === 'builds') return true;
    if (contract?.effects.some(({ does }) => does === 'view' || does === 'read')) return true;
    const { names } = this.log.hierarchy.ancestry(objectOf(call.result)?.type ?? OBJECT);
    return route === 0 && call.target !== undefined && CURSORS.some((cursor) => names.has(cursor));
  }

  private blame(call: Call, isSure: boolean): Blame {
    const { contract } = this.log.calleeOf(call);
    const copies = isConstruction(call) || contract?.effects.some(({ does }) => does === 'copy');
    return { step: call.step, isSure, given: new Set(call.args.map(valueKey)), moves: !copies };
  }

  /**
   * For a change that happened outside any call that could be followed, the likeliest cause is the last that could not.
   * One that handed over a reference to a library's method comes first: another thread may have run that since.
   */
  private unknownBlame(): Blame {
    return {
      step: this.handedOver ?? this.unexplained.at(-1)?.call.step ?? NEVER,
      isSure: false,
      given: new Set(),
      moves: false,
    };
  }
}
