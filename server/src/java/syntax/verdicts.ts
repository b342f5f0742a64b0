import { appendFileSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cachePath, digestOf } from '../../base/cache';

// Twice what all of java.base needs.
const MAX_CHARACTERS = 8_000_000;

const checksumOf = (shape: string, verdict: string): string => digestOf(shape + verdict).slice(0, 16);

/** Named after what decides a verdict: the parser's release, and our reading of its tree. */
function logFile(): string {
  const deciders = [join(require.resolve('java-parser'), '../../package.json'), join(__dirname, 'grammarWorker.js')];
  return cachePath('shapes', digestOf(Buffer.concat(deciders.map((file) => readFileSync(file)))));
}

/**
 * java-parser's verdicts from earlier processes, which spare most commands the loading of it. Servers append to one
 * log, a line each time. A line that is damaged, or a log that cannot be written, only costs a parse.
 */
export class VerdictLog {
  private file?: string;
  private readonly lines = new Map<string, string>();

  constructor() {
    try {
      this.file = logFile();
      mkdirSync(dirname(this.file), { recursive: true, mode: 0o700 });
      const log = readFileSync(this.file, 'latin1');
      if (log.length > MAX_CHARACTERS) rmSync(this.file);
      else for (const line of log.split('\n')) this.lines.set(line.slice(0, line.indexOf('\t')), line);
    } catch {
      // There is no log yet, or no cache.
    }
  }

  get isEmpty(): boolean {
    return this.lines.size === 0;
  }

  get(shape: string): string | undefined {
    const [, verdict = '', checksum] = this.lines.get(shape)?.split('\t') ?? [];
    return checksum !== undefined && checksum === checksumOf(shape, verdict) ? verdict : undefined;
  }

  add(shape: string, verdict: string): void {
    try {
      if (this.file) appendFileSync(this.file, `${shape}\t${verdict}\t${checksumOf(shape, verdict)}\n`);
    } catch {
      this.file = undefined;
    }
  }
}
