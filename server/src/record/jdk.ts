import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../base/errors';
import { findJdk } from '../jvm/jdk';

/** The agent is built for this release. */
const OLDEST_RECORDED_JAVA = 11;

/** The `java` or `javac` of the JDK that questions are answered against. */
export function jdkTool(name: 'java' | 'javac', javaHome: string | undefined): string {
  const jdk = findJdk(javaHome);
  if ('problem' in jdk) {
    // A version manager's shim, or macOS's, is a launcher with no JDK around it.
    if (javaHome || process.env.JAVA_HOME) throw new UserError(jdk.problem);
    return name;
  }
  const tool = join(jdk.home, 'bin', process.platform === 'win32' ? `${name}.exe` : name);
  if (!existsSync(tool)) throw new UserError(`${jdk.home} has no bin/${name}. Install a full JDK, or set JAVA_HOME.`);
  return tool;
}

/** An older JVM would refuse to start with the agent. */
export function checkJdkFor(program: string, javaHome: string | undefined): void {
  const launcher = /(?:^|[\\/])java(?:\.exe)?$/.test(program);
  const path = program === 'java' ? process.env.PATH : dirname(program);
  const jdk = launcher ? findJdk(undefined, { PATH: path }) : findJdk(javaHome);
  if ('feature' in jdk && jdk.feature < OLDEST_RECORDED_JAVA)
    throw new UserError(
      `Recording needs Java ${OLDEST_RECORDED_JAVA} or later, and ${jdk.home} is Java ${jdk.feature}. Set JAVA_HOME to a newer JDK.`,
    );
}
