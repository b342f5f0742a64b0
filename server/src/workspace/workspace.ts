import { dirname, join, resolve } from 'node:path';
import { UserError } from '../base/errors';
import type { Task } from '../base/task';
import { SourceSyntax } from '../java/syntax/sourceSyntax';
import type { Syntax } from '../java/syntax/syntax';
import { askForClassPath } from './builds/ask';
import { entriesOf, exists } from './disk';
import { WorkspaceFiles } from './files';
import { sourceRootOf } from './layout';

export interface WorkspaceSettings {
  /** Relative entries are below the first folder. `lib/*` means the jars in `lib`, as it does to `java`. */
  readonly classPath?: readonly string[];
  readonly javaHome?: string;
}

function expandWildcard(entry: string): string[] {
  if (!/[\\/]\*(\.jar)?$/.test(entry)) return [entry];
  const names = entriesOf(dirname(entry)).map(({ name }) => name);
  return names.filter((name) => /\.jar$/i.test(name)).map((name) => join(dirname(entry), name));
}

/** The application's sources together with the libraries that they are compiled against. */
export class Workspace extends WorkspaceFiles {
  readonly syntax: Syntax = new SourceSyntax(this);
  private readonly seenEntries = new Set<string>();

  constructor(
    folders: readonly string[],
    private settings: WorkspaceSettings = {},
  ) {
    super(folders);
  }

  configure(settings: WorkspaceSettings): void {
    this.settings = settings;
  }

  /** Entries that a recorded run had. Those that are gone since are no fault of the user's, and are left out. */
  addClassPath(entries: readonly string[]): void {
    for (const entry of entries) if (exists(entry)) this.seenEntries.add(entry);
  }

  /** The user's entries first, then what really ran, then what the builds' files suggest. */
  classPath(): string[] {
    const configured = (this.settings.classPath ?? []).map((entry) => resolve(this.folders[0] ?? '.', entry));
    return [...new Set([...configured.flatMap(expandWildcard), ...this.seenEntries, ...this.survey.classPath])];
  }

  /** Runs Maven or Gradle, so only a user's command may call it. Gives a sentence on the outcome. */
  async askBuildTool(task: Task): Promise<string> {
    this.refresh(task);
    const { builds } = this.survey;
    if (builds.length === 0) {
      throw new UserError('This workspace has no Maven or Gradle build. Put jars in lib/, or set the class path.');
    }
    let jars = 0;
    for (const build of builds) jars += await askForClassPath(build, task);
    this.changedOnDisk([]);
    this.refresh(task);
    return `The build tool gave a class path of ${jars} ${jars === 1 ? 'jar' : 'jars'}.`;
  }

  /** Reads one file of each folder. */
  sourceRoots(): string[] {
    const samples = new Map(this.files().map((file) => [dirname(file), file]));
    return [...new Set([...samples.values()].map((file) => sourceRootOf(file, this.syntax.packageOf(file))))];
  }
}
