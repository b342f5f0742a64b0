import { spawn, type ChildProcess } from 'node:child_process';
import { constants } from 'node:os';
import type { Readable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { UserError } from '../base/errors';
import { causeOf } from '../workspace/disk';
import type { RecordOptions } from './options';
import { Replacer } from './replacer';

const CANCELLATION_POLL_MS = 100;
// A cancelled command gets this long to run its shutdown hooks.
const GRACE_MS = 2000;
// A daemon that the command started holds its pipes for good, so they are read only until they have been quiet this long.
const DRAIN_MS = 200;

export interface Launch {
  readonly command: readonly string[];
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** A line that the JVM prints only because it is being recorded, and what it would have printed instead. */
  readonly noise?: { readonly line: string; readonly instead: string };
}

/** Runs a command, never through a shell, and gives its exit status. */
export async function launch(
  plan: Launch,
  { task, onOutput }: Pick<RecordOptions, 'task' | 'onOutput'>,
): Promise<number> {
  const [program, ...args] = plan.command;
  const child = spawn(program, args, {
    cwd: plan.cwd,
    env: plan.env,
    stdio: onOutput ? ['ignore', 'pipe', 'pipe'] : ['inherit', 'inherit', plan.noise ? 'pipe' : 'inherit'],
    // In a group of its own, so that cancelling reaches the JVMs that a build tool forks.
    detached: onOutput !== undefined && process.platform !== 'win32',
  });
  const relays = [child.stdout, child.stderr].flatMap((stream) => (stream ? [relay(stream, plan, onOutput)] : []));
  const stopForwarding = onOutput ? undefined : forwardSignals(child);
  let cancellation: unknown;
  let killAt = Infinity;
  const poll = setInterval(() => {
    try {
      if (Date.now() >= killAt) end(child, 'SIGKILL');
      else if (!cancellation) task.checkpoint();
    } catch (error) {
      [cancellation, killAt] = [error, Date.now() + GRACE_MS];
      end(child, 'SIGTERM');
    }
  }, CANCELLATION_POLL_MS);
  try {
    const status = await new Promise<number>((resolve, reject) => {
      child.on('error', (error) => reject(new UserError(`${program} could not be started: ${causeOf(error)}.`)));
      child.on('exit', (code, signal) => resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)));
    });
    await Promise.all(relays.map((drain) => drain()));
    if (cancellation) throw cancellation;
    return status;
  } finally {
    clearInterval(poll);
    stopForwarding?.();
  }
}

function end(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (child.pid !== undefined) process.kill(-child.pid, signal);
  } catch {
    child.kill(signal);
  }
}

/** We outlive the program, to finish its recording. A terminal sends it Ctrl-C and Ctrl-\ by itself. */
function forwardSignals(child: ChildProcess): () => void {
  const signals: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP'];
  const atTerminal = process.stderr.isTTY || process.stdout.isTTY;
  const forward = (signal: NodeJS.Signals): void => {
    if (!(atTerminal && (signal === 'SIGINT' || signal === 'SIGQUIT'))) child.kill(signal);
  };
  for (const signal of signals) process.on(signal, forward);
  return () => signals.forEach((signal) => process.off(signal, forward));
}

/** Passes a pipe on without the noise. The function that it gives waits for the rest, once the command has ended. */
function relay(stream: Readable, { noise }: Launch, onOutput: RecordOptions['onOutput']): () => Promise<void> {
  const replacer = noise && new Replacer(noise.line, noise.instead);
  const decoder = new StringDecoder();
  const pass = (bytes: Buffer): void => {
    if (bytes.length === 0) return;
    if (onOutput) onOutput(decoder.write(bytes));
    else process.stderr.write(bytes);
  };
  stream.on('data', (bytes: Buffer) => pass(replacer ? replacer.push(bytes) : bytes));
  const closed = new Promise((resolve) => stream.on('close', resolve));
  return async () => {
    const quiet = setTimeout(() => stream.destroy(), DRAIN_MS);
    stream.on('data', () => quiet.refresh());
    await closed;
    clearTimeout(quiet);
    if (replacer) pass(replacer.rest());
  };
}
