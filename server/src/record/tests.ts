import { relative } from 'node:path';
import { launcherOf } from '../workspace/builds/ask';
import type { BuildPlace } from '../workspace/root';
import type { SavedSource } from './sources';

export interface TestName {
  /** The binary name. */
  readonly className: string;
  /** Absent for all of the class's tests. */
  readonly method?: string;
}

/** The command that has a project's own build run one test. */
export function buildCommandFor(
  build: BuildPlace,
  { className, method }: TestName,
): { command: string[]; cwd: string } {
  const launcher = launcherOf(build);
  if (build.tool === 'gradle')
    return { command: [launcher, 'test', '--tests', method ? `${className}.${method}` : className], cwd: build.module };
  // The modules that it depends on are built too, and have no test of this name.
  const modules = [
    '--projects',
    relative(build.root, build.module),
    '--also-make',
    '-Dsurefire.failIfNoSpecifiedTests=false',
  ];
  const selection = `-Dtest=${method ? `${className}#${method}` : className}`;
  const command = [launcher, '--batch-mode', 'test', selection, ...(build.module === build.root ? [] : modules)];
  return { command, cwd: build.root };
}

export const RUNNER_CLASS = 'JavaTraceTestRunner';

const JUNIT_4_RUNNER = `
import org.junit.runner.*;

public class ${RUNNER_CLASS} {
  public static void main(String[] args) throws Exception {
    Class<?> type = Class.forName(args[0]);
    JUnitCore junit = new JUnitCore();
    junit.addListener(new org.junit.internal.TextListener(System.out));
    Result result = junit.run(args.length > 1 ? Request.method(type, args[1]) : Request.aClass(type));
    System.exit(result.wasSuccessful() ? 0 : 1);
  }
}`;

const JUNIT_5_RUNNER = `
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.*;
import org.junit.platform.launcher.listeners.*;

public class ${RUNNER_CLASS} {
  public static void main(String[] args) throws Exception {
    Class<?> type = Class.forName(args[0]);
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    if (args.length == 1) request.selectors(DiscoverySelectors.selectClass(type));
    else for (java.lang.reflect.Method method : type.getDeclaredMethods())
      if (method.getName().equals(args[1])) request.selectors(DiscoverySelectors.selectMethod(type, method));
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create().execute(request.build(), listener);
    java.io.PrintWriter out = new java.io.PrintWriter(System.out);
    listener.getSummary().printFailuresTo(out);
    listener.getSummary().printTo(out);
    System.exit(listener.getSummary().getTotalFailureCount() == 0 ? 0 : 1);
  }
}`;

/** For a folder with no build: a `main` that runs the test with the JUnit on the class path. */
export const runnerFor = (test: SavedSource): SavedSource => ({
  file: `${RUNNER_CLASS}.java`,
  content: test.content.includes('org.junit.jupiter') ? JUNIT_5_RUNNER : JUNIT_4_RUNNER,
  packageName: '',
  modified: 0,
});
