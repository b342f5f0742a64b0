import { escaped } from '../base/quoted';

// Enough for any line that a person wrote; generated code and long values go far past it.
const MAX_SHOWN_LENGTH = 200;

/** What a terminal would obey, or what would reorder the text around it, and not show. */
const INVISIBLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** One line that shows as it is, wherever it came from. */
export const plain = (text: string): string => text.replace(/[\t\r\n][\t\r\n ]*/g, ' ').replace(INVISIBLE, escaped);

/** Plain, and cut to a length that fits a list. */
export function brief(text: string, length = MAX_SHOWN_LENGTH): string {
  const line = plain(text.trim());
  return line.length <= length ? line : `${line.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;

/** The parts that are there. */
export const joined = (separator: string, ...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join(separator);
