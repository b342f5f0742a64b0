// Fills the templates in prompts/, within a budget of tokens.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../base/errors';
import type { Prompt } from '../protocol/model';
import type { ModelConfig } from './config';
import { ModelFault } from './fault';
import { fenced, inert } from './fence';

const BUILT_IN = join(__dirname, '../../prompts');
const PLACEHOLDER = /\{\{\s*(\w+)\s*\}\}/g;
// Tokenisers differ. The usual ones take more bytes of Java than this for a token, so the estimate errs high.
const BYTES_PER_TOKEN = 3;
// In a list of numbers, many make a token of each digit and of each character between.
const DENSE = /\W{0,2}\d/g;
// The two fence lines, at their longest, and the mark of a cut.
const SECTION_OVERHEAD = 48;
// With less than a line for each section, a prompt asks nothing.
const MIN_SECTION_BYTES = 80;
// The example may not crowd out the question.
const MAX_EXAMPLE_SHARE = 0.3;

export interface Request {
  readonly kind: Prompt['kind'];
  /** Program text and values, by placeholder. Each is cut from its end, so what matters most comes first. */
  readonly data: Readonly<Record<string, string>>;
  /** The name of a file in examples/. */
  readonly builtInExample: string;
  /** Markdown on a settled case of the class at hand, with its data fenced. */
  readonly trueExample?: string;
}

/** In bytes of ordinary text that cost as many tokens. */
const sizeOf = (text: string): number =>
  Buffer.byteLength(text) + (text.length - text.replace(DENSE, '').length) * (BYTES_PER_TOKEN - 1);

export const estimateTokens = (text: string): number => Math.ceil(sizeOf(text) / BYTES_PER_TOKEN);

function readTemplate(name: string, { prompts }: ModelConfig): string {
  if (prompts !== undefined && !existsSync(prompts))
    throw new ModelFault(`The folder of prompts ${prompts} does not exist. Correct the setting.`);
  const own = prompts === undefined ? undefined : join(prompts, `${name}.md`);
  const file = own !== undefined && existsSync(own) ? own : join(BUILT_IN, `${name}.md`);
  try {
    const bytes = readFileSync(file);
    const encoding = bytes[0] === 0xff ? 'utf-16le' : 'utf-8';
    return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n').trim();
  } catch (error) {
    throw new ModelFault(`The template ${file} cannot be read: ${messageOf(error)}.`);
  }
}

/** The most that a section may take if all are to fit: short ones stay whole, and long ones share the rest. */
function allowance(sizes: readonly number[], room: number): number {
  const ascending = sizes.toSorted((a, b) => a - b);
  for (const [index, size] of ascending.entries()) {
    const share = Math.floor(room / (ascending.length - index));
    if (size > share) return share;
    room -= size;
  }
  return Infinity;
}

function cut(text: string, bytes: number): string {
  if (sizeOf(text) <= bytes) return text;
  let start = text.slice(0, bytes);
  for (let size = sizeOf(start); size > bytes; size = sizeOf(start))
    start = start.slice(0, Math.floor((start.length * bytes) / size));
  start = start.replace(/[\ud800-\udbff]$/, '');
  const lineEnd = start.lastIndexOf('\n');
  return `${lineEnd > start.length / 2 ? start.slice(0, lineEnd) : start}\n… (cut short)`;
}

/** One pass, so that a placeholder inside the data stays text. `shortened` names the sections that were cut. */
export function fill(request: Request, config: ModelConfig): { text: string; shortened: string[] } {
  const { kind, data, builtInExample, trueExample } = request;
  const template = readTemplate(kind, config);
  const budget = config.maxPromptTokens * BYTES_PER_TOKEN;
  const example =
    trueExample !== undefined && sizeOf(trueExample) <= budget * MAX_EXAMPLE_SHARE
      ? trueExample
      : readTemplate(`examples/${builtInExample}`, config);
  const names = [...template.matchAll(PLACEHOLDER)].map(([, name]) => name).filter((name) => name !== 'example');
  const unknown = names.find((name) => !Object.hasOwn(data, name));
  if (unknown !== undefined)
    throw new ModelFault(
      `The template ${kind}.md has {{${unknown}}}, which is none of: ${['example', ...Object.keys(data)].join(', ')}.`,
    );
  const texts = new Map(names.map((name) => [name, inert(data[name]) || '(none)']));
  const textOf = (name: string): string => texts.get(name) ?? '';
  const frame = template.replace(PLACEHOLDER, (_, name: string) => (name === 'example' ? example : ''));
  const room = budget - sizeOf(frame) - names.length * SECTION_OVERHEAD;
  if (room < names.length * MIN_SECTION_BYTES)
    throw new ModelFault(`The ${kind} prompt does not fit in ${config.maxPromptTokens} tokens. Raise maxPromptTokens.`);
  const most = allowance(names.map(textOf).map(sizeOf), room);
  const text = template.replace(PLACEHOLDER, (whole, name: string, at: number) => {
    if (name === 'example') return example;
    // A fence counts only on a line of its own.
    const [before, after] = [template[at - 1], template[at + whole.length]].map((next = '\n') =>
      next === '\n' ? '' : '\n',
    );
    return before + fenced(cut(textOf(name), most)) + after;
  });
  return { text, shortened: [...texts.keys()].filter((name) => sizeOf(textOf(name)) > most) };
}
