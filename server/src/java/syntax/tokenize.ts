import { mendBraces } from './braces';
import { lex } from './lexer';
import { codeOf, type Tokens } from './tokens';
import type { Range } from './tree';

const [OPEN, CLOSE, BAD] = (['{', '}', 'bad'] as const).map(codeOf);

interface Damage {
  /** Opening less closing braces. */
  readonly unclosed: number;
  readonly balanced: boolean;
  readonly badTokens: number;
}

function damageOf({ codes }: Tokens): Damage {
  let unclosed = 0;
  let dipped = false;
  let badTokens = 0;
  for (let index = 0; index < codes.length; index++) {
    if (codes[index] === OPEN) unclosed++;
    else if (codes[index] === CLOSE) dipped = --unclosed < 0 || dipped;
    else if (codes[index] === BAD) badTokens++;
  }
  return { unclosed, balanced: unclosed === 0 && !dipped, badTokens };
}

/** Braces are balanced by now. A `(` or `[` that is still open at the end of its statement stays unpaired. */
function pairBrackets(tokens: Tokens): void {
  const partners = new Int32Array(tokens.count).fill(-1);
  const open: number[] = [];
  const top = (): number => (open.length > 0 ? open[open.length - 1] : -1);
  const pair = (closer: number): void => {
    partners[closer] = top();
    partners[top()] = closer;
    open.pop();
  };
  for (let index = 0; index < tokens.count; index++) {
    switch (tokens.kind(index)) {
      case '{':
      case '(':
      case '[':
        open.push(index);
        break;
      case '}':
        while (tokens.kind(top()) !== '{') open.pop();
        pair(index);
        break;
      case ')':
        while (tokens.kind(top()) === '[') open.pop();
        if (tokens.kind(top()) === '(') pair(index);
        break;
      case ']':
        if (tokens.kind(top()) === '[') pair(index);
        break;
      case ';':
        while (open.length > 0 && !maySpanStatements(tokens, top())) open.pop();
        break;
    }
  }
  tokens.partners = partners;
}

const maySpanStatements = (tokens: Tokens, opener: number): boolean =>
  tokens.kind(opener) === '{' || tokens.kind(opener - 1) === 'for' || tokens.kind(opener - 1) === 'try';

/** Tokens whose braces balance and whose brackets are paired, however broken the text. */
export function tokenize(source: string, range: Range = { start: 0, end: source.length }): Tokens {
  let tokens = lex(source, range, false);
  let damage = damageOf(tokens);
  if (!damage.balanced || damage.badTokens > 0) {
    const wary = lex(source, range, true);
    const waryDamage = damageOf(wary);
    const gain = Math.abs(damage.unclosed) - Math.abs(waryDamage.unclosed);
    if (gain > 0 || (gain === 0 && waryDamage.badTokens <= damage.badTokens)) [tokens, damage] = [wary, waryDamage];
  }
  if (!damage.balanced) tokens = mendBraces(tokens, damage.unclosed);
  pairBrackets(tokens);
  return tokens;
}
