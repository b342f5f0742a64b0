import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { cachePath, digestOf, writeAtomically } from './cache';

// Room for many thousands of entries, and too little for anyone to miss.
const MAX_BYTES = 64 * 1024 * 1024;
// A file takes at least a block of the disk, so this also bounds the number of files.
const BLOCK_BYTES = 4096;
// Trimming lists the whole folder, so it waits until about this share of the limit has been written.
const TRIM_SHARE = 1 / 16;

/**
 * JSON values in a folder of the user's cache, under keys that name all that a value depends on. An entry that is
 * damaged or cannot be stored is a miss, so the state of the cache never changes an answer.
 */
export class DiskCache<Value> {
  private readonly folder: string;

  constructor(
    name: string,
    private readonly maxBytes = MAX_BYTES,
  ) {
    this.folder = cachePath(name);
  }

  get(key: string): Value | undefined {
    const file = this.fileOf(key);
    try {
      const content = readFileSync(file, 'utf8');
      const json = content.slice(content.indexOf('\n') + 1);
      if (content !== sealed(key, json)) return undefined;
      const now = new Date();
      quietly(() => utimesSync(file, now, now));
      return JSON.parse(json) as Value;
    } catch {
      return undefined;
    }
  }

  set(key: string, value: Value): void {
    const content = sealed(key, JSON.stringify(value));
    const share = Math.max(content.length, BLOCK_BYTES) / (this.maxBytes * TRIM_SHARE);
    quietly(() => writeAtomically(this.fileOf(key), content));
    // By chance and not by a count, because most processes end after a few writes.
    if (Math.random() < share) quietly(() => this.trim());
  }

  private fileOf(key: string): string {
    return join(this.folder, digestOf(key));
  }

  /** Drops the entries that have gone unused the longest. */
  private trim(): void {
    const entries = readdirSync(this.folder).flatMap((name) => {
      const file = join(this.folder, name);
      const stat = statSync(file, { throwIfNoEntry: false });
      return stat ? [{ file, usedAt: stat.mtimeMs, bytes: Math.max(stat.size, BLOCK_BYTES) }] : [];
    });
    let total = 0;
    for (const { file, bytes } of entries.sort((a, b) => b.usedAt - a.usedAt))
      if ((total += bytes) > this.maxBytes) rmSync(file, { force: true });
  }
}

const sealed = (key: string, json: string): string => `${digestOf(key + json)}\n${json}`;

function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // A cache that cannot be written only costs time.
  }
}
