import { resolve } from 'node:path';
import { UserError } from '../base/errors';
import type { Settings } from '../protocol/settings';
import { realPathOf, statOf } from '../workspace/disk';
import { workspaceRootOf } from '../workspace/root';
import type { AnswerOptions, WorkspaceOptions } from './options';

/** The user's spelling is kept, unless a link in it leads into another project. */
export function rootOf({ root }: WorkspaceOptions, file = process.cwd()): string {
  if (root !== undefined) {
    if (!statOf(root)?.isDirectory()) throw new UserError(`--root ${root} is not a folder.`);
    return resolve(root);
  }
  const spelled = workspaceRootOf(file);
  const real = realPathOf(file) === file ? spelled : workspaceRootOf(realPathOf(file));
  return realPathOf(spelled) === real ? spelled : real;
}

/** On a command line, relative paths start at the current folder, not at the workspace. */
export function settingsOf({ classPath, javaHome, trace, model, baseUrl }: AnswerOptions): Settings {
  if (baseUrl !== undefined && model === undefined) throw new UserError('--base-url needs --model.');
  return {
    classPath: classPath?.map((entry) => resolve(entry)),
    javaHome: javaHome && resolve(javaHome),
    trace: trace === undefined ? undefined : resolve(trace),
    llm: model === undefined ? undefined : { model, baseURL: baseUrl },
  };
}
