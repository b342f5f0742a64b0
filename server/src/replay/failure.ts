// From an exception to the value that is to blame for it.
import type { Site } from '../trace/sites';
import type { Call, Step, Trace } from '../trace/trace';
import { isArray } from '../flow/types';
import { controllerOf } from './control';
import { isSameValue } from './races';
import { producerOf, referenceOf, type Run } from './run';

export interface Blame {
  /** Where the exception was raised. */
  readonly site: Site;
  /** The event that gave the wrong value, or the nearest one. */
  readonly culprit: Step;
  /** The `catch` or `unwind` that the exception first reached. */
  readonly raised: Step;
}

type Fault = NonNullable<ReturnType<Trace['faultOf']>>;

const ACTUAL_FIRST = /^org\.testng\./;
const MESSAGE_FIRST = /^(org\.junit\.Assert|junit\.framework\.\w+)$/;
const COMPARES = /^assert(Not|Array|Iterable)?(Equals|Same)$|^assertLinesMatch$|^assertInstanceOf$/;
const OPENS_CHAIN = /^(assertThat\w*|then\w*|that)$/;

/** The step at which a rethrown or wrapped exception was raised, one stage nearer to its origin. */
function stageBefore({ trace }: Run, raised: Step, { site, step }: Fault): Step | undefined {
  if (step === undefined) return undefined;
  const { value, frame } = trace.event(raised);
  if (site.kind === 'call') {
    const exits = [...trace.entered(step)].flatMap((enter) => trace.exit(enter) ?? []);
    const thrown = exits.filter((exit) => trace.siteAt(exit).kind === 'unwind');
    // `assertAll` reports its parts' failures under an exception of its own.
    return thrown.findLast((exit) => isSameValue(trace.event(exit).value, value)) ?? thrown[0];
  }
  const made = value?.kind === 'object' ? trace.first({ object: value.id, frame, before: step }) : undefined;
  const causes = made !== undefined && trace.siteAt(made).dispatch === 'new' ? trace.call(made).args : [];
  const sites = site.method.sites.flatMap(({ id, kind }) => (kind === 'catch' ? [id] : []));
  const caught = sites.length > 0 ? trace.first({ sites, frame, before: step, backward: true }) : undefined;
  const held = caught === undefined ? undefined : trace.event(caught).value;
  return held && [value, ...causes].some((each) => isSameValue(each, held)) ? caught : undefined;
}

const isLiteral = ({ trace }: Run, step: Step | undefined): boolean =>
  step === undefined || trace.siteAt(step).kind === 'constant';

/** The operand of an assertion that holds the actual value. Undefined for any other call. */
function actualOf(run: Run, { step, site }: Call): number | undefined {
  const { owner = '', name = '', descriptor = '' } = site.member ?? {};
  if (site.dispatch !== 'static' || !/^assert[A-Z]/.test(name)) return undefined;
  const count = site.operands.length;
  const isWorded = descriptor.startsWith('(Ljava/lang/String;');
  if (!COMPARES.test(name)) {
    if (name === 'assertThat') return isWorded && count > 1 && (count === 3 || descriptor.endsWith('Z)V')) ? 1 : 0;
    if (name.startsWith('assertThrows')) return undefined;
    return MESSAGE_FIRST.test(owner) && isWorded && count > 1 ? 1 : 0;
  }
  const first = MESSAGE_FIRST.test(owner) && isWorded && count > 2 ? 1 : 0;
  const [expected, actual] = ACTUAL_FIRST.test(owner) ? [1, 0] : [first, first + 1];
  // People swap the two.
  const [isFixed, isFree] = [
    isLiteral(run, producerOf(run, step, actual)),
    !isLiteral(run, producerOf(run, step, expected)),
  ];
  return isFixed && isFree ? expected : actual;
}

/** The argument of the `assertThat` that a chain of calls starts from. */
function chainSubject(run: Run, call: Call): Step | undefined {
  for (let link = call; ;) {
    const { dispatch, member, operands } = link.site;
    if (link !== call && OPENS_CHAIN.test(member?.name ?? '') && link.args.length > 0)
      return producerOf(run, link.step, operands.length - link.args.length);
    const receiver = dispatch === 'virtual' ? producerOf(run, link.step, 0) : undefined;
    if (receiver === undefined || run.trace.siteAt(receiver).kind !== 'result') return undefined;
    link = run.trace.call(receiver);
  }
}

function culpritOfCall(run: Run, call: Call): Step | undefined {
  const { trace } = run;
  if (call.target?.kind === 'null') return producerOf(run, call.step, 0);
  if (call.site.member?.name === 'fail') return controllerOf(run, call.step);
  const actual = actualOf(run, call);
  const asserted = actual === undefined ? chainSubject(run, call) : producerOf(run, call.step, actual);
  if (asserted !== undefined) return asserted;
  if (call.site.member?.name.startsWith('assert')) return call.step;
  const offset = call.site.operands.length - call.args.length;
  const blamed = trace.supertypes(referenceOf(call.thrown)?.type ?? '').includes('java.lang.NullPointerException')
    ? call.args.findIndex(({ kind }) => kind === 'null')
    : call.args.findIndex((_, index) => !isLiteral(run, producerOf(run, call.step, offset + index)));
  return blamed >= 0 ? producerOf(run, call.step, offset + blamed) : call.step;
}

function culpritOf(run: Run, raised: Step, { site, step, producers }: Fault): Step | undefined {
  if (step !== undefined && site.kind === 'call') return culpritOfCall(run, run.trace.call(step));
  if (step !== undefined) return controllerOf(run, step) ?? step;
  const type = referenceOf(run.trace.event(raised).value)?.type ?? '';
  const base = producers[0] === undefined ? undefined : referenceOf(run.trace.valueAt(producers[0]));
  if (type.endsWith('ArrayStoreException')) return producers[2];
  if (site.kind === 'compute') return producers[1];
  // A fixed index is not to blame for an array that is too short.
  return base && isArray(base.type) && producers.length > 1 && !isLiteral(run, producers[1])
    ? producers[1]
    : producers[0];
}

/** Takes a `catch` or `unwind`. With `isLocal` it blames that frame's own line, and not what the line called. */
export function blameFor(run: Run, exception: Step, isLocal = false): Blame | undefined {
  const { trace } = run;
  let raised = exception;
  let fault = trace.faultOf(raised);
  while (fault && !isLocal) {
    const earlier = stageBefore(run, raised, fault);
    const before = earlier === undefined ? undefined : trace.faultOf(earlier);
    if (earlier === undefined || !before) break;
    [raised, fault] = [earlier, before];
  }
  if (!fault) return undefined;
  let culprit = culpritOf(run, raised, fault) ?? fault.step ?? trace.previousInFrame(raised) ?? raised;
  while (trace.siteAt(culprit).kind === 'convert') culprit = producerOf(run, culprit, 0) ?? raised;
  // A comparison leaves its outcome as a constant on one arm of a branch.
  const decided = isLiteral(run, culprit) ? controllerOf(run, culprit) : undefined;
  if (decided !== undefined && trace.siteAt(decided).line === trace.siteAt(culprit).line) culprit = decided;
  return { site: fault.site, culprit, raised };
}

/** The first variable, field, element or call that a computed value or a condition was made from. */
export function readBehind(run: Run, step: Step): Step | undefined {
  const { kind, dispatch, operands } = run.trace.siteAt(step);
  if (kind === 'constant') return undefined;
  const isRead =
    /^read|^length$/.test(kind) || (kind === 'result' && /^(virtual|static|special)$/.test(dispatch ?? ''));
  if (isRead) return step;
  if (kind === 'result') return readBehind(run, run.trace.call(step).step);
  for (const operand of operands.keys()) {
    const producer = producerOf(run, step, operand);
    const read = producer === undefined ? undefined : readBehind(run, producer);
    if (read !== undefined) return read;
  }
  return undefined;
}
