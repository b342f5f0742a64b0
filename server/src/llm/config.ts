import { homedir } from 'node:os';
import type { ModelSettings } from '../protocol/model';

const DEFAULTS = {
  // An expansion, then aliases and a verdict for three candidates, and one repair.
  maxCalls: 8,
  // Leaves room for a reply in 4,096 tokens, the smallest context that local servers start with.
  maxPromptTokens: 3000,
  // Reasoning models pay for their thinking out of this.
  maxReplyTokens: 4096,
  // A local server works on few prompts at once, and the rest would use up their time in its queue.
  concurrency: 2,
  timeoutSeconds: 60,
  cache: true,
};

const OPENAI_URL = 'https://api.openai.com/v1';
const KEY_VARIABLES = ['JAVA_TRACE_API_KEY', 'OPENAI_API_KEY'];
// Shorter keys are the stand-ins that local servers ask for, such as "ollama", and occur in ordinary text.
const MIN_SECRET_LENGTH = 7;

/** The settings with their defaults, and what the environment adds. */
export interface ModelConfig extends Omit<ModelSettings, keyof typeof DEFAULTS>, Readonly<typeof DEFAULTS> {
  readonly baseURL: string;
  readonly key?: string;
  /** The variable that the key came from, or should. */
  readonly keyVariable: string;
  /** Why no call can succeed, as a note for the user. */
  readonly problem?: string;
}

const inHome = (path: string | undefined): string | undefined => path?.replace(/^~/, () => homedir());

export function configOf(settings: ModelSettings, env: NodeJS.ProcessEnv = process.env): ModelConfig {
  const given = Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const baseURL = (settings.baseURL ?? (env.OPENAI_BASE_URL || OPENAI_URL)).replace(/\/+$/, '');
  const keyVariable = KEY_VARIABLES.find((name) => env[name] !== undefined) ?? 'OPENAI_API_KEY';
  const key = env[keyVariable]?.trim() || undefined;
  const problem = !URL.canParse(baseURL)
    ? 'OPENAI_BASE_URL is not an address. Correct it, or set the base URL.'
    : key !== undefined && !/^[\x20-\x7e]+$/.test(key)
      ? `${keyVariable} holds characters that no key has. Set it again.`
      : key === undefined && baseURL === OPENAI_URL
        ? `OpenAI's API needs a key. Set ${keyVariable}, or the base URL of a local server.`
        : undefined;
  const paths = { prompts: inHome(settings.prompts), log: inHome(settings.log) };
  return { ...DEFAULTS, ...given, ...paths, model: settings.model, baseURL, key, keyVariable, problem };
}

/** A program can hold the key as a value, and a server can echo it. */
export const withoutKey = (text: string, { key }: ModelConfig): string =>
  key !== undefined && key.length >= MIN_SECRET_LENGTH ? text.replaceAll(key, '[key]') : text;
