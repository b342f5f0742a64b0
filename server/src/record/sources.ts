import { packageIn } from '../java/syntax/packageName';
import type { Task } from '../base/task';
import { contentOf, statOf } from '../workspace/disk';

/** A source file as it is on disk, which is what gets compiled. */
export interface SavedSource {
  readonly file: string;
  readonly content: string;
  readonly packageName: string;
  readonly modified: number;
}

export function readSources(files: readonly string[], task: Task): SavedSource[] {
  return files.flatMap((file) => {
    task.checkpoint();
    const modified = Math.floor(statOf(file)?.mtimeMs ?? 0);
    const content = contentOf(file);
    return content === undefined ? [] : [{ file, content, packageName: packageIn(content), modified }];
  });
}
