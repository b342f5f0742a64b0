import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Cancelled, messageOf } from '../base/errors';
import type { Answer } from '../protocol/question';
import type { CallName, Fault, FromEngine, ParamsOf, ResultOf, ToEngine } from './engineMessages';

// Work passes a checkpoint many times a second. Withdrawn work that has not in this long is stuck.
const STUCK_AFTER_MS = 10_000;
// Half of Node 20's default, which takes 20 MB more and answers no sooner.
const YOUNG_GENERATION_MB = 24;

export class EngineFault extends Error {
  constructor(
    readonly fault: Fault,
    message: string,
    readonly trace?: string,
  ) {
    super(message);
  }
}

export interface CallOptions {
  /** Nobody asked for it: it runs when nothing else waits, and starts over when something else comes. */
  readonly background?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (message: string, fraction?: number) => void;
  readonly onOutput?: (text: string) => void;
  readonly onPreview?: (first: Answer) => void;
  readonly onTrail?: (line: string) => void;
}

interface Call extends CallOptions {
  readonly name: CallName;
  readonly params: unknown;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
  /** Of a change: the part of the engine's state that it sets. */
  readonly key?: string;
  isWithdrawn?: boolean;
}

interface Run {
  readonly id: number;
  readonly call: Call;
  readonly stop: Int32Array;
}

/** Runs the engine on a thread of its own, one call at a time, and brings it back with its state if it dies. */
export class EngineHost {
  private worker?: Worker;
  private readonly foreground: Call[] = [];
  private readonly background: Call[] = [];
  private readonly runs = new Map<number, Run>();
  /** The latest change under each key that the engine has been given. */
  private readonly state = new Map<string, Call>();
  private active?: Run;
  private stuckTimer?: NodeJS.Timeout;
  private holds = 0;
  private lastId = 0;

  constructor(private readonly script = join(__dirname, 'engineWorker.js')) {
    this.worker = this.start();
  }

  call<Name extends CallName>(name: Name, params: ParamsOf<Name>, options: CallOptions = {}): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      if (options.signal?.aborted) throw new Cancelled();
      const call: Call = { ...options, name, params, resolve: resolve as Call['resolve'], reject };
      options.signal?.addEventListener('abort', () => this.withdraw(call), { once: true });
      (call.background ? this.background : this.foreground).push(call);
      this.advance();
    });
  }

  /** Sets a part of the engine's state, in order with the calls, or with `first` before all that wait. */
  change<Name extends CallName>(key: string, name: Name, params: ParamsOf<Name>, first = false): void {
    const call: Call = { key, name, params, resolve: () => undefined, reject: (error) => console.error(error) };
    const superseded = this.foreground.at(first ? 0 : -1)?.key === key ? 1 : 0;
    this.foreground.splice(first ? 0 : this.foreground.length - superseded, superseded, call);
    this.advance();
  }

  /** Starts no call until `ready` has settled. */
  async holdUntil(ready: Promise<unknown>): Promise<void> {
    this.holds++;
    await Promise.allSettled([ready]);
    this.holds--;
    this.advance();
  }

  /** Withdraws everything, and waits until the programs that are being recorded have been stopped. */
  async stop(): Promise<void> {
    const calls = [...this.foreground, ...this.background, ...[...this.runs.values()].map(({ call }) => call)];
    for (const call of calls) if (call.key === undefined) this.withdraw(call);
    const deadline = Date.now() + STUCK_AFTER_MS;
    while ([...this.runs.values()].some((run) => run !== this.active) && Date.now() < deadline)
      await new Promise((resolve) => setTimeout(resolve, 20));
  }

  private start(): Worker {
    // Standard output carries the protocol, so nothing that the engine prints may reach it.
    const worker = new Worker(this.script, {
      stdout: true,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    worker.stdout.on('data', (text: Buffer) => process.stderr.write(text));
    worker.on('message', (message: FromEngine) => this.receive(message));
    worker.on('error', (error) => this.lose(worker, messageOf(error)));
    worker.on('exit', () => this.lose(worker, 'its thread ended'));
    for (const change of this.state.values()) this.send(worker, change);
    return worker;
  }

  private send(worker: Worker, call: Call): Run {
    const run = { id: ++this.lastId, call, stop: new Int32Array(new SharedArrayBuffer(4)) };
    this.runs.set(run.id, run);
    const { name, params } = call;
    worker.postMessage({ kind: 'call', id: run.id, name, params, stop: run.stop } satisfies ToEngine);
    return run;
  }

  private advance(): void {
    if (this.active?.call.background && this.foreground.length > 0) this.interrupt(this.active);
    if (this.active || this.holds > 0) return;
    const call = this.foreground.shift() ?? this.background.shift();
    if (!call) return;
    this.active = this.send((this.worker ??= this.start()), call);
    if (call.key !== undefined) this.state.set(call.key, call);
  }

  private withdraw(call: Call): void {
    call.isWithdrawn = true;
    call.reject(new Cancelled());
    const queue = call.background ? this.background : this.foreground;
    if (queue.includes(call)) queue.splice(queue.indexOf(call), 1);
    for (const run of this.runs.values()) if (run.call === call) this.interrupt(run);
  }

  private interrupt(run: Run): void {
    const worker = this.worker;
    if (!worker || Atomics.exchange(run.stop, 0, 1) !== 0) return;
    worker.postMessage({ kind: 'abort', id: run.id } satisfies ToEngine);
    if (run !== this.active) return;
    this.stuckTimer = setTimeout(() => {
      // Ending the thread would orphan a program that it is recording.
      if (this.runs.size === 1) this.lose(worker, 'it did not stop when asked to');
    }, STUCK_AFTER_MS);
  }

  private receive(message: FromEngine): void {
    const run = this.runs.get(message.id);
    if (!run) return;
    const { call } = run;
    if (message.kind === 'progress') return call.onProgress?.(message.message, message.fraction);
    if (message.kind === 'preview') return call.onPreview?.(message.first);
    if (message.kind === 'trail') return call.onTrail?.(message.line);
    if (message.kind === 'output') return call.onOutput?.(message.text);
    if (message.kind !== 'waiting') this.runs.delete(run.id);
    if (message.kind === 'result') call.resolve(message.result);
    else if (message.kind === 'fault') {
      const gaveWay = message.fault === 'cancelled' && call.background && !call.isWithdrawn;
      if (gaveWay) this.background.unshift(call);
      else call.reject(new EngineFault(message.fault, message.message, message.stack));
    }
    if (run === this.active) this.release();
  }

  /** The next call starts a new thread, so an engine that dies at once does not spin. */
  private lose(worker: Worker, cause: string): void {
    if (worker !== this.worker) return;
    this.worker = undefined;
    void worker.terminate();
    const fault = new EngineFault(
      'internal',
      `The analysis stopped (${cause}), and starts afresh for the next request.`,
    );
    for (const { call } of this.runs.values()) call.reject(fault);
    this.runs.clear();
    this.release();
  }

  private release(): void {
    clearTimeout(this.stuckTimer);
    this.active = undefined;
    this.advance();
  }
}
