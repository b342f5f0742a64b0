import { kindSet, type TokenKind, type Tokens } from './tokens';
import type { Name, Problem, Range } from './tree';

// Far above hand-written and generated code, and low enough for every recursive pass over the tree.
export const MAX_NESTING = 200;

/** Unwinds to the enclosing statement or member. It is no `Error`, since a stack trace would cost more than the parse. */
export class Mismatch {
  constructor(readonly reason: string) {}
}

/** Gives up a whole member, where going on statement by statement would take too long. */
export class Abandoned {
  constructor(readonly reason: string) {}
}

const CONTINUES_LINE_ABOVE = kindSet('{ ) ] . else catch finally');

/** An array that was pushed to has room for 17 items. Trees are kept, and most of their lists have one or two. */
export const fitted = <Item>(items: readonly Item[]): Item[] => items.slice();

/** A position in tokens, shared by the readers that work on them. */
export class TokenReader {
  at = 0;
  /** From here on the kind is `end`. */
  limit: number;
  readonly problems: Problem[] = [];
  private depth = 0;

  constructor(readonly tokens: Tokens) {
    this.limit = tokens.count;
  }

  kind(ahead = 0): TokenKind {
    return this.at + ahead < this.limit ? this.tokens.kind(this.at + ahead) : 'end';
  }

  isWord(word: string, ahead = 0): boolean {
    return this.kind(ahead) === 'name' && this.tokens.text(this.at + ahead) === word;
  }

  take(kind: TokenKind): boolean {
    if (this.kind() !== kind) return false;
    this.at++;
    return true;
  }

  expect(kind: TokenKind): void {
    if (!this.take(kind)) this.fail(kind === 'name' ? 'a name' : `\`${kind}\``);
  }

  fail(expected: string): never {
    throw new Mismatch(`it has a syntax error (expected ${expected})`);
  }

  name(): Name {
    this.expect('name');
    return this.tokens.name(this.at - 1);
  }

  /** From the token at `first` to the last one read. */
  since(first: number): Range {
    return this.tokens.range(first, this.at - 1);
  }

  /** Where the last token read ends. */
  get end(): number {
    return this.tokens.ends[this.at - 1];
  }

  /** Moves past a token, or past the whole group that it opens. */
  skip(): void {
    this.at = this.tokens.after(this.at);
  }

  deeper<Result>(read: () => Result): Result {
    if (this.depth >= MAX_NESTING) throw new Mismatch(`it is nested more than ${MAX_NESTING} levels deep`);
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }

  /** Runs `read`, which must use up the tokens from `from` to before `to`, and comes back to where it was. */
  within<Result>(from: number, to: number, read: () => Result): Result {
    const { at, limit } = this;
    this.at = from;
    this.limit = to;
    try {
      const result = this.deeper(read);
      if (this.at < to) throw new Mismatch('it has a syntax error');
      return result;
    } finally {
      this.at = at;
      this.limit = limit;
    }
  }

  /** Reads what is between the bracket here and its partner, and moves past them. */
  group<Result>(opener: '(' | '[' | '{', read: () => Result): Result {
    if (this.kind() !== opener) this.fail(`\`${opener}\``);
    const closer = this.tokens.partners[this.at];
    if (closer < 0 || closer >= this.limit) throw new Mismatch(`its \`${opener}\` is not closed`);
    const result = this.within(this.at + 1, closer, read);
    this.at = closer + 1;
    return result;
  }

  separated<Item>(separator: TokenKind, read: () => Item): Item[] {
    const items = [read()];
    while (this.take(separator)) items.push(read());
    return fitted(items);
  }

  /** The items, if any, between the parentheses here. */
  list<Item>(read: () => Item): Item[] {
    return this.group('(', () => (this.kind() === 'end' ? [] : this.separated(',', read)));
  }

  /** Notes a `}` just read that the tokenizer had to supply. */
  noteSuppliedBrace(): void {
    const { start, end } = this.since(this.at - 1);
    if (start === end) this.problems.push({ start, end, reason: 'a `}` is missing' });
  }

  /** Where the next statement or member begins, by the layout, after a broken one that begins at `first`. */
  resumption(first: number, stopAtSemicolon: boolean): number {
    const { tokens } = this;
    let index = first;
    while (!(stopAtSemicolon && tokens.kind(index) === ';')) {
      index = tokens.after(index);
      if (index >= this.limit) return this.limit;
      const dedented = tokens.leadsLine(index) && tokens.indent(index) <= tokens.indent(first);
      if (dedented && !CONTINUES_LINE_ABOVE.has(tokens.kind(index))) return index;
    }
    return index + 1;
  }
}
