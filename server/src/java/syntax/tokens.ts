import { decodeUnicodeEscapes } from './escapes';
import type { Name, Range } from './tree';

/** Contextual words (`var`, `record`, `yield`, `when`, `sealed`) are names. `>>` and `>>>` are runs of `>`. */
// prettier-ignore
export const SPELLED_KINDS = [
  'abstract', 'assert', 'boolean', 'break', 'byte', 'case', 'catch', 'char', 'class', 'continue', 'default', 'do',
  'double', 'else', 'enum', 'extends', 'false', 'final', 'finally', 'float', 'for', 'if', 'implements', 'import',
  'instanceof', 'int', 'interface', 'long', 'native', 'new', 'null', 'package', 'private', 'protected', 'public',
  'return', 'short', 'static', 'strictfp', 'super', 'switch', 'synchronized', 'this', 'throw', 'throws', 'transient',
  'true', 'try', 'void', 'volatile', 'while',
  '(', ')', '{', '}', '[', ']', ';', ',', '.', '...', '@', '::', '->', '?', ':', '!', '~', '++', '--',
  '+', '-', '*', '/', '%', '&', '|', '^', '<<', '<', '>', '<=', '>=', '==', '!=', '&&', '||',
  '=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>=', '>>>=',
] as const;

/** `bad` is text that is no token, an unclosed literal or comment, or a brace that closes nothing. */
const KINDS = ['end', 'name', 'number', 'quoted', 'bad', ...SPELLED_KINDS] as const;

export type TokenKind = (typeof KINDS)[number];

export const codeOf = (kind: TokenKind): number => KINDS.indexOf(kind);

export const kindSet = (kinds: string): ReadonlySet<TokenKind> => new Set(kinds.split(' ') as TokenKind[]);

export const PRIMITIVES = kindSet('boolean byte char short int long float double void');
export const LITERALS = kindSet('number quoted true false null');
export const ASSIGNMENTS = kindSet('= += -= *= /= %= &= |= ^= <<= >>= >>>=');

// Only ever compared with other lines of the same file.
const TAB_WIDTH = 4;

/** The tokens of a stretch of `source`, addressed by index. Past either end the kind is `end`. */
export class Tokens {
  /** For each bracket the index of its other half, or -1. Filled in by `pairBrackets`. */
  partners = new Int32Array(0);
  /** Twice the indentation of each token's line, plus one for the first token on it. */
  private layout?: Int32Array;

  constructor(
    readonly source: string,
    readonly codes: Uint8Array,
    readonly starts: Int32Array,
    readonly ends: Int32Array,
  ) {}

  get count(): number {
    return this.codes.length;
  }

  kind(index: number): TokenKind {
    return index >= 0 && index < this.codes.length ? KINDS[this.codes[index]] : 'end';
  }

  text(index: number): string {
    const text = this.source.slice(this.starts[index], this.ends[index]);
    return text.includes('\\') ? decodeUnicodeEscapes(text) : text;
  }

  isWord(index: number, word: string): boolean {
    return this.kind(index) === 'name' && this.text(index) === word;
  }

  name(index: number): Name {
    return { text: this.text(index), start: this.starts[index], end: this.ends[index] };
  }

  /** Both ends are included. */
  range(first: number, last: number): Range {
    return { start: this.starts[first], end: this.ends[last] };
  }

  /** The index after a token, or after the whole group that it opens. */
  after(index: number): number {
    return Math.max(index, this.partners[index]) + 1;
  }

  touchesNext(index: number): boolean {
    return this.ends[index] === this.starts[index + 1];
  }

  /** The indentation of the line that the token is on. */
  indent(index: number): number {
    return (this.layout ??= this.measureLines())[index] >> 1;
  }

  leadsLine(index: number): boolean {
    return ((this.layout ??= this.measureLines())[index] & 1) === 1;
  }

  private measureLines(): Int32Array {
    const { source, starts, ends } = this;
    const layout = new Int32Array(this.count);
    let indent = 0;
    for (let index = 0; index < layout.length; index++) {
      const floor = index === 0 ? 0 : ends[index - 1];
      let line = starts[index];
      while (line > floor && source[line - 1] !== '\n' && source[line - 1] !== '\r') line--;
      const leads = index === 0 || line > floor;
      if (leads) {
        indent = 0;
        for (; source[line] === ' ' || source[line] === '\t'; line++) {
          indent += source[line] === ' ' ? 1 : TAB_WIDTH - (indent % TAB_WIDTH);
        }
      }
      layout[index] = indent * 2 + Number(leads);
    }
    return layout;
  }
}
