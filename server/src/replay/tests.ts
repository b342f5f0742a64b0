// Questions that are limited to one test.
import { UserError } from '../base/errors';
import { shortName } from '../flow/types';
import type { Search, Step, TestRun, Trace } from '../trace/trace';

// Enough to show how tests are named.
const MAX_LISTED = 5;

export const testName = ({ className, method }: TestRun): string => `${className}#${method}`;

/** A test goes by `Class#method`, `Class.method`, its method or its class, with or without the package. */
export function testsNamed(trace: Trace, name: string): TestRun[] {
  const isNamed = ({ className, method }: TestRun): boolean =>
    method === name ||
    [className, className.slice(className.lastIndexOf('.') + 1), shortName(className)].some((owner) =>
      [owner, `${owner}#${method}`, `${owner}.${method}`].includes(name),
    );
  const found = trace.tests.filter(isNamed);
  if (found.length > 0) return found;
  const known = [...new Set(trace.tests.map(testName))];
  const listed = known.slice(0, MAX_LISTED).join(', ') + (known.length > MAX_LISTED ? ', …' : '');
  throw new UserError(`The recording has no test ${JSON.stringify(name)}. It has ${listed || 'none'}.`);
}

/** A test begins with the making of its own instance, so that its set-up belongs to it. */
function beginningOf(trace: Trace, { start }: TestRun): Step {
  const { target, thread } = trace.event(start);
  const made = target?.kind === 'object' ? (trace.first({ object: target.id }) ?? start) : start;
  const previous = trace.tests.findLast((each) => each.end < start && trace.event(each.start).thread === thread);
  return Math.max(made, (previous?.end ?? -1) + 1);
}

/** The events that a search finds while the named tests ran, but for those on the threads of other tests. */
export function* stepsInTest(trace: Trace, name: string, search: Search): Iterable<Step> {
  const tests = testsNamed(trace, name);
  const threadAt = (step: Step): number => trace.event(step).thread.id;
  for (const test of search.backward ? tests.toReversed() : tests) {
    const first = beginningOf(trace, test);
    const beside = trace.tests.filter(({ start, end }) => start < test.end && first < end);
    const others = new Set(beside.map(({ start }) => threadAt(start)));
    others.delete(threadAt(test.start));
    const after = Math.max(first - 1, search.after ?? -1);
    const before = Math.min(test.end + 1, search.before ?? Infinity);
    for (const step of trace.find({ ...search, after, before })) if (!others.has(threadAt(step))) yield step;
  }
}
