import type { Task } from '../../base/task';
import type { SyntaxFile } from './tree';

/** What the tokens around a word say about it. Each use errs towards too many. */
export type WordUse =
  /** Beside `=`, `op=`, `++` or `--`, through parentheses too. A declaration does not count, where the token before it shows that. */
  | 'assigned'
  /** `name(`, `::name`, `new Name` and `Name::new`. A method's declaration counts. */
  | 'called'
  /** After `extends` or `implements`, or `new Name(…) {`. */
  | 'supertype'
  /** After `class`, `interface`, `enum` or `record`. */
  | 'typeDeclared'
  /** In the type of a field, a record's component or a method's result, of a class that is not inside code. */
  | 'memberType'
  | 'any';

export interface WordHits {
  readonly file: string;
  /** Where the word starts, ascending; never in a comment or a literal. */
  readonly offsets: readonly number[];
}

/** The syntax of the application's files as they stand now. Everything is lazy, and follows `Sources` by itself. */
export interface Syntax {
  /** The same object until the file's text changes. */
  file(file: string): SyntaxFile | undefined;
  /** Far cheaper than `file`. */
  packageOf(file: string): string | undefined;
  /**
   * Looks in `files`, by default in all. Parses nothing, and is remembered for each file until that changes.
   * A word is a name, `this`, `super`, or a keyword that implies code: `for`, `try` or `enum`.
   */
  search(word: string, use: WordUse, task: Task, files?: Iterable<string>): Iterable<WordHits>;
  /** All files but those that a quick look shows to lack the word. */
  filesThatMayHold(word: string): string[];
}
