// Spares a search of the whole workspace most of its files.
import type { Sources } from '../../base/text';
import { wordQuery, type WordFinder } from './words';

// Past either of these the lists start afresh, which costs each word one more pass over the files.
const MAX_WORDS = 5_000;
const MAX_EDITED = 500;

/** Remembers for each word the files that may hold it. The lists outlive edits: an edited file is on all of them. */
export class Roster {
  private version?: number;
  private files: readonly string[] = [];
  private finders: (WordFinder | undefined)[] = [];
  /** By position in `files`. */
  private readonly holders = new Map<string, readonly number[]>();
  private readonly edited = new Set<number>();

  constructor(
    private readonly sources: Sources,
    private readonly finderOf: (file: string) => WordFinder | undefined,
  ) {}

  filesThatMayHold(word: string): string[] {
    this.catchUp();
    const { files, finders } = this;
    const query = wordQuery(word, 'any');
    const known = this.holders.get(word);
    const candidates = known ? [...new Set([...known, ...this.edited])].sort((a, b) => a - b) : [...files.keys()];
    const kept = candidates.filter((index) => finders[index]?.mayHold(query));
    // A long list spares little, and would take up memory.
    if (kept.length < files.length / 8) this.holders.set(word, kept);
    return kept.map((index) => files[index]);
  }

  private catchUp(): void {
    const { sources } = this;
    const files = sources.files();
    if (files !== this.files || this.holders.size > MAX_WORDS || this.edited.size > MAX_EDITED) {
      this.holders.clear();
      this.edited.clear();
      [this.files, this.finders] = [files, files.map(this.finderOf)];
    } else if (sources.version !== this.version)
      files.map(this.finderOf).forEach((finder, index) => {
        if (finder !== this.finders[index]) this.edited.add(index);
        this.finders[index] = finder;
      });
    this.version = sources.version;
  }
}
