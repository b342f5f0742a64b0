import { escaped } from '../base/quoted';
import type { Job } from '../query/engine/job';
import { previewText } from '../report/answerViews';
import type { Screen } from '../report/screen';
import { painter, type Paint } from '../report/terminal';
import { brief, plain } from '../report/text';

// Work that is over sooner shows no progress, and none is redrawn faster than it can be read.
const PROGRESS_INTERVAL_MS = 300;

const isTerminal = (stream: NodeJS.WriteStream): boolean => stream.isTTY && process.env.TERM !== 'dumb';

export const paint: Paint = painter(isTerminal(process.stdout) && !process.env.NO_COLOR);

// For output that goes to no terminal, where the environment names no size.
const [COLUMNS, ROWS] = [120, 50];

const sizeOf = (own: number | undefined, named: string | undefined, otherwise: number): number =>
  Math.max(20, own || Number(named) || otherwise);

export const screen: Screen = {
  columns: sizeOf(process.stdout.columns, process.env.COLUMNS, COLUMNS),
  rows: sizeOf(process.stdout.rows, process.env.LINES, ROWS),
  paint,
};

let showsProgress = false;
let drawnAt = performance.now();

export function clearProgress(): void {
  if (showsProgress) process.stderr.write('\r\x1b[K');
  showsProgress = false;
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(text);
}

/** JSON leaves the controls from U+007F on as they are, and a terminal would obey some. */
export function printJson(result: unknown): void {
  print(`${JSON.stringify(result, undefined, 2).replace(/[\x7f-\x9f]/g, escaped)}\n`);
}

/** A message of our own, apart from any result. */
export function say(message: string): void {
  clearProgress();
  process.stderr.write(`java-trace: ${plain(message)}\n`);
}

/** Ctrl-C ends the process, so nothing withdraws this job. */
export const CONSOLE_JOB: Job = {
  signal: new AbortController().signal,
  checkpoint: () => undefined,
  trail: (line) => say(`trail: ${line}`),
  preview: isTerminal(process.stderr) ? (first) => say(previewText(first)) : undefined,
  progress(message, fraction) {
    if (!isTerminal(process.stderr) || performance.now() - drawnAt < PROGRESS_INTERVAL_MS) return;
    drawnAt = performance.now();
    showsProgress = true;
    const share = fraction === undefined ? '' : `${Math.round(fraction * 100)}% `;
    process.stderr.write(`\r\x1b[K${brief(share + message, (process.stderr.columns || 80) - 1)}`);
  },
};
