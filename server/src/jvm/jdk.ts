// Finds the user's JDK without running anything.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

export interface Jdk {
  readonly home: string;
  /** Such as `17.0.15`; empty if the JDK does not say. */
  readonly version: string;
  /** 8, 17, 25. */
  readonly feature: number;
  /** The run-time image, or before Java 9 `rt.jar`. */
  readonly classes: string;
}

const CLASS_FILES = ['lib/modules', 'jre/lib/rt.jar', 'lib/rt.jar'];
// An unnamed version is taken for a recent one, so that multi-release jars give their newer classes.
const UNKNOWN_FEATURE = 21;

function jdkAt(folder: string): Jdk | undefined {
  for (const home of [folder, join(folder, 'Contents', 'Home')]) {
    const classes = CLASS_FILES.map((name) => join(home, name)).find((file) => existsSync(file));
    if (!classes) continue;
    const release = join(home, 'release');
    const version = (existsSync(release) && /^JAVA_VERSION="(.*)"/m.exec(readFileSync(release, 'utf8'))?.[1]) || '';
    const feature = Number(/^(?:1\.)?(\d+)/.exec(version)?.[1] ?? (classes.endsWith('.jar') ? 8 : UNKNOWN_FEATURE));
    return { home, version, feature, classes };
  }
  return undefined;
}

/** The setting, else JAVA_HOME, else the `java` on PATH. `problem` is a whole note for the user. */
export function findJdk(javaHome?: string, env: NodeJS.ProcessEnv = process.env): Jdk | { readonly problem: string } {
  const named = javaHome || env.JAVA_HOME;
  if (named) {
    const source = javaHome ? 'The javaHome setting' : 'JAVA_HOME';
    return jdkAt(named) ?? { problem: `${source} is ${named}, which is not a JDK. Point it at a JDK's folder.` };
  }
  const launchers = (env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => (folder ? [join(folder, 'java'), join(folder, 'java.exe')] : []));
  for (const launcher of launchers.filter((file) => existsSync(file))) {
    const home = dirname(dirname(realpathSync(launcher)));
    // Java 8 keeps its launcher in a JRE inside the JDK.
    const found = (home.endsWith('jre') ? jdkAt(dirname(home)) : undefined) ?? jdkAt(home);
    if (found) return found;
  }
  return { problem: 'No JDK was found. Install one, or set JAVA_HOME or the javaHome setting.' };
}
