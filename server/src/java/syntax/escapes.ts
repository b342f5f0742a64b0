// A backslash begins a Unicode escape only after an even number of others, so pairs are matched too, and kept.
const PAIR_OR_ESCAPE = /\\\\|\\u+([0-9a-fA-F]{4})/g;

export const hasUnicodeEscapes = (text: string): boolean => text.includes('\\u');

export const decodeUnicodeEscapes = (text: string): string =>
  text.replace(PAIR_OR_ESCAPE, (pair, digits?: string) => (digits ? String.fromCharCode(parseInt(digits, 16)) : pair));

/** Turns ascending offsets into `decodeUnicodeEscapes(text)` into offsets into `text`, in place. */
export function restoreOffsets(text: string, ...lists: Int32Array[]): void {
  const escapes = [...text.matchAll(PAIR_OR_ESCAPE)].filter((match) => match[1]);
  for (const offsets of lists) {
    let passed = 0;
    let shift = 0;
    for (let i = 0; i < offsets.length; i++) {
      while (passed < escapes.length && escapes[passed].index < offsets[i] + shift) {
        shift += escapes[passed++][0].length - 1;
      }
      offsets[i] += shift;
    }
  }
}
