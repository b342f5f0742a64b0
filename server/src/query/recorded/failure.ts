// A recording's failed tests and uncaught exceptions, each as a question.
import { shortName } from '../../flow/types';
import type { Failure } from '../../protocol/session';
import { blameFor, readBehind } from '../../replay/failure';
import { referenceOf, writtenStep } from '../../replay/run';
import { testName, testsNamed } from '../../replay/tests';
import type { Step, Trace } from '../../trace/trace';
import { locationOf, type Context } from '../context';
import { runOf, spanOfSite } from './places';

// Each costs a reading of its source, and no one works through more.
const MAX_FAILURES = 100;

/** In the order in which they happened. */
export function failuresOf(context: Context, trace: Trace, test?: string): Failure[] {
  const run = runOf(context, trace);
  const tests = test === undefined ? trace.tests : testsNamed(trace, test);
  const exceptions = new Map<Step, string | undefined>([
    ...(test === undefined ? trace.uncaught.map((step) => [step, undefined] as const) : []),
    ...tests.flatMap((each) => (each.failure === undefined ? [] : [[each.failure, testName(each)] as const])),
  ]);
  const ordered = [...exceptions].sort(([a, first], [b, second]) => Number(!first) - Number(!second) || a - b);
  return ordered.slice(0, MAX_FAILURES).flatMap(([exception, name]): Failure[] => {
    const blame = blameFor(run, exception);
    if (!blame) return [];
    const isGenerated = run.source.isGenerated(blame.site);
    const step = isGenerated ? writtenStep(run, blame.culprit) : blame.culprit;
    const raisedAt = spanOfSite(run, isGenerated ? trace.siteAt(step) : blame.site);
    const readAt = spanOfSite(run, trace.siteAt(readBehind(run, step) ?? step));
    if (typeof raisedAt === 'string' || typeof readAt === 'string') return [];
    const thrown = referenceOf(trace.event(blame.raised).value);
    const message = [shortName(thrown?.type ?? 'Exception'), thrown?.text?.trim()].filter(Boolean).join(': ');
    const [location, { uri, range }] = [raisedAt, readAt].map((span) => locationOf(span, context.program.sources));
    return [{ message, location, test: name, question: { textDocument: { uri }, position: range.start, step } }];
  });
}
