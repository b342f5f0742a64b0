import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { DiskCache } from '../base/disk-cache';
import { Cancelled, messageOf } from '../base/errors';
import type { Task } from '../base/task';
import type { ModelSettings, ModelUsage, Prompt } from '../protocol/model';
import { configOf, withoutKey, type ModelConfig } from './config';
import type { Message } from './endpoint';
import { BadReply, ModelFault, quoted } from './fault';
import { inert } from './fence';
import { estimateTokens, fill, type Request } from './template';

// A model needs to see how its reply began to mend it, and a long one would overflow a small context.
const MAX_ECHOED = 1500;

interface Waiter extends Task {
  readonly signal: AbortSignal;
}

const repairOf = (reply: string, problem: string): Message[] => [
  { role: 'assistant', content: inert(reply.slice(0, MAX_ECHOED)) || '(nothing)' },
  { role: 'user', content: `That reply cannot be used: ${inert(problem)}. Reply again, in the form asked for.` },
];

/** All that one question asks of the model: its cap on calls, what it cost, and what went wrong. */
export class Consultation {
  private readonly config: ModelConfig;
  private readonly cache?: DiskCache<string>;
  private readonly usage = { calls: 0, cached: 0, promptTokens: 0, replyTokens: 0 };
  private readonly unsent: Prompt[] = [];
  private readonly notes = new Set<string>();
  private isEstimate = false;
  private hasFailed = false;

  constructor(
    settings: ModelSettings,
    private readonly waiter: Waiter,
  ) {
    this.config = configOf(settings);
    if (this.config.cache) this.cache = new DiskCache('replies');
  }

  get isDryRun(): boolean {
    return this.config.dryRun === true;
  }

  get maxCalls(): number {
    return this.config.maxCalls;
  }

  get limitNote(): string {
    return `The limit of ${this.maxCalls} model calls for one question was reached (maxCalls).`;
  }

  /** No further call will be made. */
  get isOver(): boolean {
    return this.hasFailed;
  }

  note(sentence: string): void {
    this.notes.add(withoutKey(sentence, this.config));
  }

  /**
   * What `read` makes of the model's reply. It throws `BadReply` for one that must not be used, and the model then gets
   * one more try. Undefined in a dry run, and after any fault, which leaves a note.
   */
  async ask<Result>(request: Request, read: (reply: string) => Result): Promise<Result | undefined> {
    if (this.hasFailed) return undefined;
    try {
      return await this.answer(this.promptFor(request), read);
    } catch (error) {
      if (this.waiter.signal.aborted) throw new Cancelled();
      if (error instanceof BadReply) this.note(`The model's ${request.kind} reply was dropped: ${error.message}.`);
      else if (error instanceof ModelFault) this.note(error.message);
      else throw error;
      this.hasFailed = error instanceof ModelFault;
      return undefined;
    }
  }

  /** The result with its cost, and with the notes on whatever the model failed to settle. */
  report<Result extends { notes: string[] }>(result: Result): Result & { model: ModelUsage } {
    const { usage, unsent } = this;
    const { calls, cached, promptTokens, replyTokens } = usage;
    const tokens = `${this.isEstimate ? 'about ' : ''}${promptTokens} tokens in and ${replyTokens} out`;
    const cost = `Model ${this.config.model}: ${calls} ${calls === 1 ? 'call' : 'calls'}, ${tokens}${cached > 0 ? `, ${cached} from the cache` : ''}.`;
    const dryRun =
      unsent.length > 0
        ? `Dry run: nothing was sent. The model would get at most ${unsent.length === 1 ? 'this prompt' : `these ${unsent.length} prompts`}.`
        : 'Dry run: the model would be sent nothing.';
    const summary = this.isDryRun ? [dryRun] : calls + cached > 0 ? [cost] : [];
    const model = this.isDryRun ? { ...usage, prompts: unsent } : usage;
    return { ...result, notes: [...result.notes, ...this.notes, ...summary], model };
  }

  private promptFor(request: Request): Prompt {
    const data = Object.entries(request.data).map(([name, text]) => [name, withoutKey(text, this.config)]);
    const { text, shortened } = fill({ ...request, data: Object.fromEntries(data) }, this.config);
    if (shortened.length > 0)
      this.note(
        `The model's prompts show only part of the code, to stay within ${this.config.maxPromptTokens} tokens.`,
      );
    return { kind: request.kind, text: withoutKey(text, this.config) };
  }

  private async answer<Result>(prompt: Prompt, read: (reply: string) => Result): Promise<Result | undefined> {
    const key = JSON.stringify([this.config.baseURL, this.config.model, prompt.text]);
    const known = this.cache?.get(key);
    const recalled = known === undefined ? undefined : attempt(known, read);
    if (recalled && 'result' in recalled) {
      this.usage.cached++;
      this.log({ kind: prompt.kind, messages: [{ role: 'user', content: prompt.text }], reply: known, cached: true });
      return recalled.result;
    }
    const question: Message = { role: 'user', content: prompt.text };
    if (this.isDryRun) {
      this.requireRoom();
      this.unsent.push(prompt);
      this.log({ kind: prompt.kind, messages: [question], dryRun: true });
      return undefined;
    }
    let reply = await this.call(prompt.kind, [question]);
    let outcome = attempt(reply, read);
    if ('problem' in outcome && this.usage.calls < this.config.maxCalls) {
      reply = await this.call(prompt.kind, [question, ...repairOf(reply, outcome.problem)]);
      outcome = attempt(reply, read);
    }
    if ('problem' in outcome) throw new BadReply(outcome.problem + (reply.trim() && `. It began ${quoted(reply)}`));
    this.cache?.set(key, reply);
    return outcome.result;
  }

  private requireRoom(): void {
    if (this.usage.calls + this.unsent.length >= this.maxCalls) throw new ModelFault(this.limitNote);
  }

  private async call(kind: Prompt['kind'], messages: readonly Message[]): Promise<string> {
    const { config, usage, waiter } = this;
    if (config.problem !== undefined) throw new ModelFault(config.problem);
    this.requireRoom();
    waiter.progress(`Asking ${config.model}: ${kind}, call ${++usage.calls} of at most ${config.maxCalls}`);
    const { complete } = await import('./endpoint.js');
    const { text, failure, promptTokens, replyTokens } = await complete(messages, config, waiter.signal).catch(
      (error: unknown) => {
        this.log({ kind, messages, error: waiter.signal.aborted ? 'Cancelled.' : messageOf(error) });
        throw error;
      },
    );
    this.isEstimate ||= promptTokens === undefined || replyTokens === undefined;
    usage.promptTokens += promptTokens ?? estimateTokens(messages.map(({ content }) => content).join(''));
    usage.replyTokens += replyTokens ?? estimateTokens(text);
    this.log({ kind, messages, reply: text, error: failure, promptTokens, replyTokens });
    if (failure !== undefined) throw new ModelFault(failure);
    return text;
  }

  private log(entry: Record<string, unknown>): void {
    const { log, model } = this.config;
    if (log === undefined) return;
    try {
      mkdirSync(dirname(log), { recursive: true });
      appendFileSync(log, `${JSON.stringify({ time: new Date(), model, ...entry })}\n`, { mode: 0o600 });
    } catch (error) {
      this.note(`The model's log cannot be written: ${messageOf(error)}.`);
    }
  }
}

function attempt<Result>(reply: string, read: (reply: string) => Result): { result: Result } | { problem: string } {
  if (reply.trim() === '') return { problem: 'it is empty' };
  try {
    return { result: read(reply) };
  } catch (error) {
    if (error instanceof BadReply) return { problem: error.message };
    throw error;
  }
}
