// One chat completion from any OpenAI-compatible server, with its retries. Loading this loads the openai package.
import { setTimeout as delay } from 'node:timers/promises';
import OpenAI, { APIConnectionTimeoutError, APIError } from 'openai';
import { z } from 'zod';
import { messageOf } from '../base/errors';
import { memo } from '../base/memo';
import { withoutKey, type ModelConfig } from './config';
import { ModelFault, quoted } from './fault';
import { ErrorBody, fetchWhole, parsedOrText } from './http';
import { Slots } from './slots';

// A busy server gets two more tries. Someone is waiting for the answer.
const BACK_OFF_MS = [500, 1500];
const MAX_WAIT_MS = 20_000;

export interface Message {
  readonly role: 'user' | 'assistant';
  readonly content: string;
}

interface Completion {
  readonly text: string;
  /** Why the text is no answer, as a note for the user. Asking again would not help. */
  readonly failure?: string;
  readonly promptTokens?: number;
  readonly replyTokens?: number;
}

const Parts = z.array(z.object({ text: z.string().optional() }));
const Tokens = z.int().min(0).optional().catch(undefined);
const Choice = z.object({
  finish_reason: z.string().nullish(),
  message: z.object({ content: z.union([z.string(), Parts]).nullish(), refusal: z.string().nullish() }).nullish(),
});
const Body = z.object({
  choices: z.array(Choice),
  usage: z.object({ prompt_tokens: Tokens, completion_tokens: Tokens }).optional().catch(undefined),
});

/** What a model has shown of itself while this process runs. */
interface Manner {
  takesTemperature: boolean;
  /** Ollama knows only the first name, and OpenAI's reasoning models only the second. */
  limitNames: readonly ('max_tokens' | 'max_completion_tokens')[];
  /** Set by Retry-After. */
  notBefore: number;
}

const manners = new Map<string, Manner>();
const slots = new Slots();

/** The parameters that can be done without. */
const extrasOf = (
  { takesTemperature, limitNames }: Manner,
  { maxReplyTokens }: ModelConfig,
): Record<string, number> => ({
  ...(takesTemperature && { temperature: 0 }),
  ...(limitNames.length > 0 && { [limitNames[0]]: maxReplyTokens }),
});

/** Gives up the parameter that an error objects to. False if it names none that was sent. */
function adapt(manner: Manner, sent: Record<string, number>, { status, message, param }: APIError): boolean {
  const refused = Object.keys(sent).find((name) => `${param} ${message}`.toLowerCase().includes(name));
  if ((status !== 400 && status !== 422) || refused === undefined) return false;
  if (refused === 'temperature') manner.takesTemperature = false;
  manner.limitNames = manner.limitNames.filter((name) => name !== refused);
  return true;
}

/** Retry-After holds seconds or a date. */
function requestedWait({ headers }: APIError): number | undefined {
  const after = headers?.get('retry-after') ?? '';
  const waits = [
    parseFloat(headers?.get('retry-after-ms') ?? ''),
    /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(),
  ];
  return waits.find(Number.isFinite);
}

const isPassing = ({ status = 0, code }: APIError): boolean =>
  status >= 500 || status === 408 || (status === 429 && code !== 'insufficient_quota');

const serverOf = ({ baseURL }: ModelConfig): string => `The model's server at ${new URL(baseURL).host}`;

function rootCause(error: unknown): unknown {
  if (error instanceof AggregateError) return error.errors[0];
  return error instanceof Error && error.cause ? rootCause(error.cause) : error;
}

function noteOn(error: unknown, config: ModelConfig): string {
  const { key, keyVariable, model, timeoutSeconds } = config;
  const server = serverOf(config);
  if (error instanceof APIConnectionTimeoutError)
    return `${server} timed out: it gave no reply in ${timeoutSeconds} s. For a slow model, raise timeoutSeconds.`;
  if (!(error instanceof APIError) || error.status === undefined)
    return `The connection to the model's server at ${new URL(config.baseURL).host} failed: ${withoutKey(messageOf(rootCause(error)), config)}.`;
  const { status } = error;
  // These messages quote a part of the key.
  if (status === 401 || status === 403)
    return key === undefined
      ? `${server} wants a key (${status}). Set ${keyVariable}.`
      : `${server} refused the key in ${keyVariable} (${status}).`;
  if (status < 400) return `${server} redirects elsewhere (${status}). Set the base URL to the final address.`;
  const said = quoted(withoutKey(error.message.replace(/^\d+ /, ''), config));
  if (status === 404)
    return `${server} answered 404: ${said}. Check the name ${model}, and that the base URL ends in /v1.`;
  if (status === 429) return `${server} is limiting the rate or the quota (429): ${said}.`;
  const advice = /context/i.test(said) ? " Lower maxPromptTokens, or raise the server's context size." : '';
  return `${server} answered ${status}: ${said}.${advice}`;
}

function completionOf(raw: string, config: ModelConfig): Completion {
  const json = parsedOrText(raw);
  const body = Body.safeParse(json).data;
  if (!body) {
    const said = quoted(withoutKey(ErrorBody.safeParse(json).data?.message ?? raw, config));
    throw new ModelFault(`${serverOf(config)} sent ${said}, which is not a chat completion. Check the base URL.`);
  }
  const { message, finish_reason: ending } = body.choices.at(0) ?? {};
  const content = message?.content ?? '';
  const text = withoutKey(
    typeof content === 'string' ? content : content.map((part) => part.text ?? '').join(''),
    config,
  );
  const failure = message?.refusal
    ? `The model refused: ${quoted(withoutKey(message.refusal, config))}.`
    : /content_filter/.test(ending ?? '')
      ? 'The model refused: its content filter stopped the reply.'
      : ending === 'length'
        ? `The model's reply was cut off. Raise maxReplyTokens from ${config.maxReplyTokens}, or the server's context size.`
        : undefined;
  return { text, failure, promptTokens: body.usage?.prompt_tokens, replyTokens: body.usage?.completion_tokens };
}

const clientOf = ({ baseURL, key, timeoutSeconds }: ModelConfig): OpenAI =>
  new OpenAI({
    baseURL,
    // The package insists on a key, and sends none if the header is null.
    apiKey: key ?? 'none',
    adminAPIKey: null,
    defaultHeaders: key === undefined ? { Authorization: null } : {},
    timeout: Math.ceil(timeoutSeconds * 1000),
    // Its own retries wait for as long as a server says, and cannot be cancelled meanwhile.
    maxRetries: 0,
    logLevel: 'off',
    fetch: fetchWhole,
  });

async function send(messages: readonly Message[], config: ModelConfig, signal: AbortSignal): Promise<string> {
  const { model, baseURL } = config;
  const manner = memo(manners, `${baseURL} ${model}`, (): Manner => ({
    takesTemperature: true,
    limitNames: ['max_tokens', 'max_completion_tokens'],
    notBefore: 0,
  }));
  const backOffs = [...BACK_OFF_MS];
  for (let reason = 'is limiting the rate (429)'; ;) {
    const wait = manner.notBefore - Date.now();
    if (wait > MAX_WAIT_MS)
      throw new ModelFault(`${serverOf(config)} ${reason}, and asks for no calls for ${Math.ceil(wait / 1000)} s.`);
    if (wait > 0) await delay(wait, undefined, { signal });
    const extras = extrasOf(manner, config);
    try {
      const request = clientOf(config).chat.completions.create(
        { model, messages: [...messages], ...extras },
        { signal },
      );
      return await (await request.asResponse()).text();
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof APIError && adapt(manner, extras, error)) continue;
      if (!(error instanceof APIError && isPassing(error))) throw new ModelFault(noteOn(error, config));
      const backOff = backOffs.shift();
      manner.notBefore = Math.max(manner.notBefore, Date.now() + (requestedWait(error) ?? backOff ?? 0));
      if (backOff === undefined) throw new ModelFault(noteOn(error, config));
      if (error.status !== 429) reason = `answered ${error.status}`;
    }
  }
}

/** Throws `ModelFault` where no completion came, and the signal's reason once that is aborted. */
export const complete = (messages: readonly Message[], config: ModelConfig, signal: AbortSignal): Promise<Completion> =>
  slots.run(config.concurrency, signal, async () => completionOf(await send(messages, config, signal), config));
