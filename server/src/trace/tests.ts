import type { Method } from './classes';
import type { Step, TestRun, Trace } from './trace';

/** These skip a test, and do not fail it. */
const ASSUMPTIONS = [
  'org.junit.internal.AssumptionViolatedException',
  'org.opentest4j.TestAbortedException',
  'org.testng.SkipException',
];

/** Each execution of a test method. One that another test calls is part of that test. */
export function testsOf(trace: Trace, methods: readonly Method[]): TestRun[] {
  const tests = new Map(methods.filter(({ test }) => test).map((method) => [method.firstSite, method]));
  const runningUntil = new Map<number, Step>();
  const runs: TestRun[] = [];
  for (const start of trace.find({ sites: [...tests.keys()] })) {
    const { site, thread, target } = trace.event(start);
    if (start <= (runningUntil.get(thread.id) ?? -1)) continue;
    const end = trace.exit(start) ?? trace.first({ thread: thread.id, backward: true }) ?? start;
    runningUntil.set(thread.id, end);
    const last = trace.event(end);
    const harmless = [...ASSUMPTIONS, tests.get(site.id)?.test?.expects];
    const thrown = last.site.kind === 'unwind' && last.frame === start ? last.value : undefined;
    const failed = thrown?.kind === 'object' && !trace.supertypes(thrown.type).some((type) => harmless.includes(type));
    const className = target?.kind === 'object' ? target.type : site.method.owner.name;
    runs.push({ className, method: site.method.name, start, end, failure: failed ? end : undefined });
  }
  return runs;
}
