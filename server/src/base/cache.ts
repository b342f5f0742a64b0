import { createHash } from 'node:crypto';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';

/** A path in the user's cache, which servers share and anyone may delete. */
export const cachePath = (...parts: string[]): string =>
  join(process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache'), 'java-trace', ...parts);

export const digestOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** Readers see the old content or the new, never a part. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const partial = `${file}.${process.pid}.${threadId}`;
  writeFileSync(partial, content, { mode: 0o600 });
  renameSync(partial, file);
}
