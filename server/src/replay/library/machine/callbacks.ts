// When library code calls into the application, the recording says what came back.
import { CONSTRUCTOR, STATIC_INITIALISER } from '../../../flow/classes';
import type { MethodRef } from '../../../flow/code';
import { OBJECT } from '../../../flow/types';
import type { RecordedMethod } from '../../../trace/sites';
import type { Step, TraceEvent } from '../../../trace/trace';
import { lambdaHost } from '../classes';
import { CALLBACK_ROUTE, Instance, Stuck, Thrown, UNKNOWN, type Datum, type Tracked } from './heap';
import type { Callbacks } from './interpreter';
import type { Transaction } from './transaction';
import type { World } from './world';

/** The JVM and reflection run these, in place of code that the interpreter answers itself. */
const isAside = ({ name, isStatic }: RecordedMethod): boolean =>
  name === STATIC_INITIALISER || name === 'loadClass' || (isStatic && name === 'values');

function nameOf(datum: Datum): string {
  if (!(datum instanceof Instance)) return String(datum);
  return datum.isValue ? `${datum.type}:${datum.text ?? datum.boxed}` : `#${datum.id ?? -datum.serial}`;
}

/**
 * The latest result of each callback, by receiver and arguments. It answers the `hashCode`, `equals` and comparisons of
 * calls that are run again on another state, and so never happened.
 */
export class CallbackResults {
  private readonly results = new Map<string, Tracked>();

  readonly recall: Callbacks = (method, receiver, args) => {
    const result = this.results.get(this.keyOf(method, receiver, args));
    if (!result) throw new Stuck(`it calls ${method.name} on code that can be neither read nor found in the recording`);
    return result;
  };

  /** As `recall`, but two objects that were never compared are guessed to be equal if their hash codes were. */
  estimate(transaction: Transaction): Callbacks {
    const hashOf = (datum: Datum): Datum => this.results.get(`hashCode ${nameOf(datum)}`)?.datum;
    return (method, receiver, args) => {
      const hashes = [receiver, args[0]?.datum].map(hashOf);
      if (
        method.name !== 'equals' ||
        hashes.includes(undefined) ||
        this.results.has(this.keyOf(method, receiver, args))
      )
        return this.recall(method, receiver, args);
      transaction.hasEstimated ||= hashes[0] === hashes[1];
      return { datum: Number(hashes[0] === hashes[1]) };
    };
  }

  remember(method: MethodRef, receiver: Instance | undefined, args: readonly Tracked[], result: Tracked): void {
    this.results.set(this.keyOf(method, receiver, args), result);
  }

  private keyOf({ name }: MethodRef, receiver: Instance | undefined, args: readonly Tracked[]): string {
    return [name, nameOf(receiver), ...args.map(({ datum }) => nameOf(datum))].join(' ');
  }
}

function isFrameOf(
  world: World,
  frame: TraceEvent,
  method: MethodRef,
  receiver: Instance | undefined,
  args: readonly Tracked[],
): boolean {
  const isLambda = receiver !== undefined && lambdaHost(receiver.type) !== undefined;
  if (!isLambda && (frame.site.method.name !== method.name || (receiver && !world.matches(receiver, frame.target))))
    return false;
  const passed = frame.target ? [frame.target, ...frame.args] : frame.args;
  const skipped = passed.length - args.length;
  return skipped >= 0 && args.every(({ datum }, position) => world.matches(datum, passed[skipped + position]));
}

/** Answers from the frames that ran under a call, in their order. `onFrame` hears of each before its result is used. */
export function recordedCallbacks(
  world: World,
  call: Step,
  results: CallbackResults,
  onFrame: (frame: Step, args: readonly Tracked[], exit: Step) => void,
): Callbacks {
  const { trace } = world.log;
  const frames = trace.entered(call)[Symbol.iterator]();
  const advance = (): TraceEvent | undefined => {
    for (let next = frames.next(); !next.done; next = frames.next())
      if (!isAside(trace.siteAt(next.value).method)) return trace.event(next.value);
    return undefined;
  };
  let upcoming: TraceEvent | undefined;
  return (method, receiver, args) => {
    const frame = (upcoming ??= advance());
    if (!frame || !isFrameOf(world, frame, method, receiver, args)) return results.recall(method, receiver, args);
    upcoming = undefined;
    for (const { datum } of args) if (datum instanceof Instance) world.expose(datum);
    const exit = trace.exit(frame.step);
    onFrame(frame.step, args, exit ?? trace.steps);
    if (exit === undefined) throw new Stuck('the recording ends inside it');
    const { site, value } = trace.event(exit);
    const returned = site.kind === 'return' && site.method.name === CONSTRUCTOR ? frame.target : value;
    const datum = returned && world.datumOf(returned);
    if (site.kind === 'unwind' && datum instanceof Instance) throw new Thrown(datum);
    const type = returned?.kind === 'primitive' ? returned.type : OBJECT;
    const result = returned
      ? world.coerce({ datum, route: CALLBACK_ROUTE, isGiven: true, returnedAt: exit }, type, method.returns)
      : UNKNOWN;
    results.remember(method, receiver, args, result);
    return result;
  };
}
