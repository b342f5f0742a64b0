// A recording's failed tests and uncaught exceptions, each as a question.
import { quoted } from '../../base/quoted';
import { shortName } from '../../flow/types';
import type { Caller } from '../../protocol/question';
import type { Failure } from '../../protocol/session';
import { accountOf, guardOf, sidesOf, wrongPartOf, type Account } from '../../replay/failure/account';
import { isLiteral, readBehind } from '../../replay/failure/blame';
import type { Difference } from '../../replay/failure/difference';
import { inputsOf, showInputs, valueOf } from '../../replay/naming';
import { referenceOf, writtenStep, type Run } from '../../replay/run';
import { testsNamed } from '../../replay/tests';
import { testName } from '../../trace/tests';
import type { Step, TestRun, Trace } from '../../trace/trace';
import { showValue, type Value } from '../../trace/values';
import { locationOf, type Context } from '../context';
import { CallerLists } from './callers';
import { locationOfStep, placedInputs } from './inputs';
import { runOf, spanOfSite } from './places';

// Each costs a reading of its source, and no one works through more.
const MAX_FAILURES = 100;
// Characters of a long text that are shown before its first difference, and from it on.
const [BEFORE, AFTER] = [20, 30];

export interface Failed {
  readonly failure: Failure;
  readonly account: Account;
  readonly test?: TestRun;
}

const shownAt = (run: Run, step: Step | undefined): string | undefined => {
  const value = step === undefined ? undefined : valueOf(run, step);
  return value && showValue(value);
};

/** JUnit 4's `ComparisonFailure` puts its message together only when it is asked. */
function messageOf(run: Run, { check, thrown }: Account, verdict: Value | undefined): string {
  const { type = 'Exception', text } = referenceOf(verdict ?? thrown) ?? {};
  const [expected, actual] = [shownAt(run, check?.expected), shownAt(run, check?.actual)];
  const compared = expected && actual && `expected ${expected} but was ${actual}`;
  return [shortName(type), text?.trim() || compared].filter(Boolean).join(': ');
}

function failedAt(run: Run, exception: Step, test?: TestRun): Failed | undefined {
  const { trace, program } = run;
  const account = accountOf(run, exception);
  const isGenerated = run.source.isGenerated(account.site);
  const step = isGenerated ? writtenStep(run, account.culprit) : account.culprit;
  const raisedAt = spanOfSite(run, isGenerated ? trace.siteAt(step) : account.site);
  const readAt = spanOfSite(run, trace.siteAt(readBehind(run, step) ?? step));
  if (typeof raisedAt === 'string' || typeof readAt === 'string') return undefined;
  const [location, { uri, range }] = [raisedAt, readAt].map((span) => locationOf(span, program.sources));
  const question = { textDocument: { uri }, position: range.start, step, failure: exception };
  const message = messageOf(run, account, test?.verdict);
  return { failure: { message, location, test: test && testName(test), question }, account, test };
}

/** Tests first, in the order in which they ran. */
export function* failedIn(run: Run, test?: string): Iterable<Failed> {
  const { trace } = run;
  const tests = test === undefined ? trace.tests : testsNamed(trace, test);
  const exceptions = new Map(
    tests.flatMap((each) => (each.failure === undefined ? [] : [[each.failure, each] as const])),
  );
  const uncaught = test === undefined ? trace.uncaught.filter((step) => !exceptions.has(step)) : [];
  for (const step of [...exceptions.keys(), ...uncaught].slice(0, MAX_FAILURES)) {
    const failed = failedAt(run, step, exceptions.get(step));
    if (failed) yield failed;
  }
}

export const failuresOf = (context: Context, trace: Trace, test?: string): Failure[] =>
  Array.from(failedIn(runOf(context, trace), test), ({ failure }) => failure);

function shownDifference({ path, char, expected, actual }: Difference): Failure['difference'] {
  const around = (value: Value | undefined): string | undefined => {
    const text = referenceOf(value)?.text;
    if (text === undefined || char === undefined) return value && showValue(value);
    const [from, to] = [Math.max(0, char - BEFORE), char + AFTER];
    return `${from > 0 ? '…' : ''}${quoted(text.slice(from, to))}${to < text.length ? '…' : ''}`;
  };
  const at = [path, char !== undefined && `character ${char}`].filter(Boolean).join(', ');
  return at ? { at, expected: around(expected), actual: around(actual) } : undefined;
}

/** From the test's own frame down. What is outside that belongs to whatever ran the tests. */
function stackOf(run: Run, { account, test }: Failed): Caller[] {
  const write = { step: account.step, evidence: 'recorded', reason: '', rule: '' } as const;
  const { callers = [] } = new CallerLists(run, 1).of(write, false);
  return callers.filter(({ step }) => step >= (test?.start ?? 0) || account.step < (test?.start ?? 0)).reverse();
}

function operandsOf(run: Run, account: Account): Iterable<Step> {
  const { trace } = run;
  const { check, call, step, culprit, isCheck } = account;
  const sides = sidesOf(run, account).filter((side) => !isLiteral(run, side));
  if (sides.length > 0 || check) return sides;
  if (trace.siteAt(culprit).kind === 'branch') return inputsOf(run, culprit);
  if (call) return isCheck ? [] : inputsOf(run, step);
  const failed = trace.faultOf(trace.nextInFrame(step) ?? step)?.producers ?? [];
  return failed.flatMap((each) => (each === undefined || isLiteral(run, each) ? [] : (readBehind(run, each) ?? [])));
}

/** With all that the failure says of itself, which takes longer to find. */
export function inFull(run: Run, failed: Failed): Failure {
  const { failure, account } = failed;
  const { check, isCheck, step } = account;
  const difference = wrongPartOf(run, account);
  const branch = isCheck ? undefined : guardOf(run, step);
  const location = branch === undefined ? undefined : locationOfStep(run, branch);
  return {
    ...failure,
    expected: shownAt(run, check?.expected),
    actual: check?.expected === undefined ? undefined : shownAt(run, check.actual),
    difference: difference && shownDifference(difference),
    inputs: placedInputs(run, operandsOf(run, account)),
    guard: branch === undefined || !location ? undefined : { location, values: showInputs(run, branch), step: branch },
    stack: stackOf(run, failed),
  };
}

export function firstFailureOf(context: Context, trace: Trace, test?: string): Failure | undefined {
  const run = runOf(context, trace);
  const [first] = failedIn(run, test);
  return first && inFull(run, first);
}
