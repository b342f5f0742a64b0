import { codeOf, kindSet, Tokens } from './tokens';

interface OpenBrace {
  readonly index: number;
  /** Of the first line of the statement or member that the brace belongs to. */
  readonly indent: number;
  readonly holdsMembers: boolean;
}

const MEMBER_STARTS = kindSet('public protected private');
const CLASS_STARTS = kindSet('class interface enum new');
const STATEMENT_ENDS = kindSet('; { } end');
const MAY_HANG_LEFT = kindSet('{ } case default');
// Bounds the search for the brace that a misplaced `}` lines up with.
const MAX_CLOSED_AT_ONCE = 32;

/** Decides, from the layout, where braces are missing and which ones close nothing. */
class BraceMender {
  /** Indexes before which a `}` is missing, ascending. */
  readonly missing: number[] = [];
  readonly stray: number[] = [];
  private readonly open: OpenBrace[] = [];

  /** `unclosed` is opening less closing braces. Layout overrules the text only until they balance. */
  constructor(
    private readonly tokens: Tokens,
    private unclosed: number,
  ) {
    let head = 0;
    let declaresClass = false;
    for (let index = 0; index < tokens.count; index++) {
      const kind = tokens.kind(index);
      if (kind === '}') this.close(index);
      else if (tokens.leadsLine(index)) while (this.endsBefore(index)) this.supply(index);
      if (kind === '{') {
        const indent = Math.min(tokens.indent(head), tokens.indent(index));
        this.open.push({ index, indent, holdsMembers: declaresClass });
      }
      declaresClass ||= CLASS_STARTS.has(kind) || tokens.isWord(index, 'record');
      if (STATEMENT_ENDS.has(kind)) [head, declaresClass] = [index + 1, false];
    }
    while (this.open.length > 0) this.supply(tokens.count);
  }

  private supply(index: number): void {
    this.open.pop();
    this.missing.push(index);
    this.unclosed--;
  }

  private endsBefore(index: number): boolean {
    const { tokens, open } = this;
    if (this.unclosed <= 0 || open.length < 2) return false;
    const top = open[open.length - 1];
    const indent = tokens.indent(index);
    if (indent > top.indent || MAY_HANG_LEFT.has(tokens.kind(index)) || tokens.kind(index + 1) === ':') return false;
    if (MEMBER_STARTS.has(tokens.kind(index)) && !top.holdsMembers) return true;
    return (
      indent < tokens.indent(index - 1) || (indent > 0 && tokens.indent(top.index + 1) <= tokens.indent(top.index))
    );
  }

  private close(index: number): void {
    const { tokens, open } = this;
    const indent = tokens.indent(index);
    const linesUp = (brace: OpenBrace): boolean => indent === brace.indent || indent === tokens.indent(brace.index);
    const top = open.at(-1);
    if (!top || (this.unclosed < 0 && this.isSurplus(index, top))) {
      this.stray.push(index);
      this.unclosed++;
      return;
    }
    if (this.unclosed > 0 && tokens.leadsLine(index) && !linesUp(top)) {
      const candidates = open.slice(-1 - Math.min(this.unclosed, MAX_CLOSED_AT_ONCE));
      const owner = candidates.findLast(linesUp);
      while (owner && open.at(-1) !== owner) this.supply(index);
    }
    open.pop();
  }

  private isSurplus(index: number, top: OpenBrace): boolean {
    const { tokens } = this;
    const opened = tokens.indent(top.index);
    if (tokens.leadsLine(index)) return tokens.indent(index) > opened;
    return tokens.indent(index) > opened && tokens.leadsLine(index + 1) && tokens.indent(index + 1) >= opened;
  }
}

/** The same tokens with balanced braces: a missing `}` is supplied with no width, and a stray one becomes `bad`. */
export function mendBraces(tokens: Tokens, unclosed: number): Tokens {
  const { missing, stray } = new BraceMender(tokens, unclosed);
  for (const index of stray) tokens.codes[index] = codeOf('bad');
  const count = tokens.count + missing.length;
  const mended = new Tokens(tokens.source, new Uint8Array(count), new Int32Array(count), new Int32Array(count));
  for (let to = 0, supplied = 0; to < count; to++) {
    const from = to - supplied;
    const supplies = missing[supplied] === from;
    mended.codes[to] = supplies ? codeOf('}') : tokens.codes[from];
    mended.starts[to] = supplies ? tokens.ends[from - 1] : tokens.starts[from];
    mended.ends[to] = tokens.ends[supplies ? from - 1 : from];
    if (supplies) supplied++;
  }
  return mended;
}
