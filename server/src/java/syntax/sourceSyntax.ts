import { memo } from '../../base/memo';
import type { Task } from '../../base/task';
import type { Sources, SourceText } from '../../base/text';
import { Cursor } from './cursor';
import { ParsedFile } from './file';
import { warmUpGrammar } from './grammar';
import { readPackage } from './outline';
import type { Syntax, WordHits, WordUse } from './syntax';
import { tokenize } from './tokenize';
import type { SyntaxFile } from './tree';
import { WordFinder, wordQuery } from './words';

// Covers a licence header and the declaration in nearly every file.
const HEAD_LENGTH = 4096;

function packageIn(content: string): string {
  const head = new Cursor(tokenize(content, { start: 0, end: Math.min(content.length, HEAD_LENGTH) }));
  const name = readPackage(head);
  return head.kind() === ';' || content.length <= HEAD_LENGTH ? name : readPackage(new Cursor(tokenize(content)));
}

/** What has been worked out about one version of a file. */
interface Known {
  file?: SyntaxFile;
  packageName?: string;
  words?: WordFinder;
}

export class SourceSyntax implements Syntax {
  private readonly known = new WeakMap<SourceText, Known>();

  constructor(private readonly sources: Sources) {
    warmUpGrammar();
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
    if (word === '') return;
    const query = wordQuery(word, use);
    for (const file of files) {
      task.checkpoint();
      const text = this.sources.text(file);
      const offsets = text && (this.about(text).words ??= new WordFinder(text.content)).find(query);
      if (offsets) yield { file, offsets };
    }
  }

  private about(text: SourceText): Known {
    return memo(this.known, text, () => ({}));
  }
}
