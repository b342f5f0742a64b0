import { memo } from '../../base/memo';
import type { Task } from '../../base/task';
import type { Sources, SourceText } from '../../base/text';
import { ParsedFile } from './file';
import { packageIn } from './packageName';
import { Roster } from './roster';
import type { Syntax, WordHits, WordUse } from './syntax';
import type { SyntaxFile } from './tree';
import { WordFinder, wordQuery } from './words';

/** What has been worked out about one version of a file. */
interface Known {
  file?: SyntaxFile;
  packageName?: string;
  words?: WordFinder;
}

export class SourceSyntax implements Syntax {
  private readonly known = new WeakMap<SourceText, Known>();
  private readonly roster: Roster;

  constructor(private readonly sources: Sources) {
    this.roster = new Roster(sources, (file) => this.finderOf(file));
  }

  file(file: string): SyntaxFile | undefined {
    const text = this.sources.text(file);
    return text && (this.about(text).file ??= new ParsedFile(text));
  }

  packageOf(file: string): string | undefined {
    const text = this.sources.text(file);
    return text && (this.about(text).packageName ??= packageIn(text.content));
  }

  *search(word: string, use: WordUse, task: Task, files: Iterable<string> = this.sources.files()): Iterable<WordHits> {
    const query = wordQuery(word, use);
    for (const file of files) {
      task.checkpoint();
      const offsets = this.finderOf(file)?.find(query);
      if (offsets) yield { file, offsets };
    }
  }

  filesThatMayHold(word: string): string[] {
    return this.roster.filesThatMayHold(word);
  }

  private finderOf(file: string): WordFinder | undefined {
    const text = this.sources.text(file);
    return text && (this.about(text).words ??= new WordFinder(text.content));
  }

  private about(text: SourceText): Known {
    return memo(this.known, text, () => ({}));
  }
}
