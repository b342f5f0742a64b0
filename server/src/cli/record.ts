import { resolve } from 'node:path';
import { UserError } from '../base/errors';
import { UNWATCHED } from '../base/task';
import { recordCommand, recordProgram } from '../record/record';
import { shortPath } from '../report/items';
import { say } from './console';
import type { RecordOptions } from './options';
import { rootOf, settingsOf } from './workspace';

/** Shows no progress, since the terminal is the program's. */
export async function record(words: string[], isCommand: boolean, given: RecordOptions): Promise<void> {
  const [first, ...args] = words;
  if (first === undefined) throw new UserError('record needs a Java file, or a command after --.');
  const { output, include, exclude, maxSize: maxBytes, snapshots: snapshotBudget } = given;
  const root = rootOf(given, isCommand ? undefined : resolve(first));
  const options = {
    ...(await settingsOf(given)),
    task: UNWATCHED,
    root,
    output,
    include,
    exclude,
    maxBytes,
    snapshotBudget,
  };
  const { file, exitStatus, message, notes } = await (isCommand
    ? recordCommand(words, options)
    : recordProgram(first, args, options));
  say(file === undefined ? message : message.replace(file, () => shortPath(file, process.cwd())));
  notes.forEach(say);
  process.exitCode = exitStatus;
}
