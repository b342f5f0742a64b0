import { spawn } from 'node:child_process';
import { accessSync, constants, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { UserError } from '../../base/errors';
import type { Task } from '../../base/task';
import { causeOf, isInside, statOf } from '../disk';
import type { Build } from './build';
import { saveExactClassPath } from './exact';

const CANCELLATION_POLL_MS = 100;
// Enough of a build's output to hold its error.
const KEPT_OUTPUT = 16_384;

// Modules find each other only once they have passed the compile phases, so those run, with the compiler skipped.
const MAVEN_ARGUMENTS = [
  ...['--batch-mode', 'test-compile', '-Dmaven.main.skip=true', '-Dmaven.test.skip=true'],
  'dependency:build-classpath',
];
const MAVEN_ANSWER = /Dependencies classpath:\r?\n(.*)/g;

const GRADLE_SCRIPT = `allprojects { project ->
  project.tasks.create('javaTraceClassPath').doLast {
    project.configurations.findAll { it.canBeResolved && it.name =~ /(?i)(compile|runtime)Classpath$/ }.each {
      it.incoming.artifactView { view -> view.lenient(true) }.files.each { file -> println 'java-trace: ' + file }
    }
  }
}
`;
const GRADLE_ANSWER = /^java-trace: (.*)/gm;

/** The project's own wrapper where it has one, else the tool on the PATH. */
export function launcherOf({ tool, root }: Pick<Build, 'tool' | 'root'>): string {
  const name = tool === 'maven' ? 'mvn' : 'gradle';
  try {
    accessSync(join(root, `${name}w`), constants.X_OK);
    return join(root, `${name}w`);
  } catch {
    return name;
  }
}

function causeIn(output: string): string {
  const [, line] = /^(?:\[ERROR\] |\* What went wrong:\s*)(.+)/m.exec(output) ?? [];
  return line ?? output.trim().split('\n').at(-1) ?? '';
}

/** Gives the standard output. */
function run(build: Build, options: readonly string[], task: Task): Promise<string> {
  const launcher = launcherOf(build);
  return new Promise((resolve, reject) => {
    const child = spawn(launcher, options, { cwd: build.root, stdio: ['ignore', 'pipe', 'pipe'] });
    let [output, errors] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (errors = (errors + text).slice(-KEPT_OUTPUT)));
    const poll = setInterval(() => {
      try {
        task.checkpoint();
      } catch (cancellation) {
        child.kill();
        reject(cancellation);
      }
    }, CANCELLATION_POLL_MS);
    child.on('error', (error) => {
      reject(new UserError(`${launcher} could not be started: ${causeOf(error)}. Install it, or set the class path.`));
    });
    child.on('close', (status) => {
      clearInterval(poll);
      if (status === 0) resolve(output);
      else
        reject(new UserError(`${launcher} failed in ${build.root}: ${causeIn(output.slice(-KEPT_OUTPUT) + errors)}`));
    });
  });
}

async function askMaven(build: Build, task: Task): Promise<string[]> {
  const output = await run(build, MAVEN_ARGUMENTS, task);
  const answers = [...output.matchAll(MAVEN_ANSWER)];
  if (answers.length === 0) throw new UserError(`Maven printed no class path in ${build.root}. Is it set to be quiet?`);
  return answers.flatMap(([, line]) => line.split(delimiter));
}

async function askGradle(build: Build, task: Task): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), 'java-trace-'));
  try {
    const script = join(folder, 'class-path.gradle');
    writeFileSync(script, GRADLE_SCRIPT);
    // As a property, since versions of Gradle without a configuration cache refuse the option.
    const options = ['--quiet', '-Dorg.gradle.configuration-cache=false', '--init-script', script];
    const output = await run(build, [...options, 'javaTraceClassPath'], task);
    return [...output.matchAll(GRADLE_ANSWER)].map(([, entry]) => entry);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs the build tool, and so the project's code: only ever at the user's command. Gives the number of jars. */
export async function askForClassPath(build: Build, task: Task): Promise<number> {
  task.progress(`Asking ${launcherOf(build)} for the class path`);
  const entries = await (build.tool === 'maven' ? askMaven : askGradle)(build, task);
  // What the build's own modules compile to is in the workspace as source.
  const isOwn = (entry: string): boolean =>
    build.folders.some((folder) => ['target', 'build'].some((output) => isInside(join(folder, output), entry)));
  const jars = [...new Set(entries)].filter((entry) => statOf(entry)?.isFile() && !isOwn(entry));
  try {
    saveExactClassPath(build, jars);
  } catch (error) {
    throw new UserError(`The class path could not be kept in the cache: ${causeOf(error)}. Set XDG_CACHE_HOME.`);
  }
  return jars.length;
}
