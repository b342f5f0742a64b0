import { endianness } from 'node:os';
import { decodeUnicodeEscapes, hasUnicodeEscapes, restoreOffsets } from './escapes';
import { codeOf, SPELLED_KINDS, Tokens } from './tokens';
import type { Range } from './tree';

const [NAME, NUMBER, QUOTED, BAD] = (['name', 'number', 'quoted', 'bad'] as const).map(codeOf);
const [LF, CR, QUOTE, STAR, DOT, SLASH, BACKSLASH] = [...'\n\r"*./\\'].map((char) => char.charCodeAt(0));

const [SPACE, LETTER, DIGIT, DELIMITER, SYMBOL] = [0, 1, 2, 3, 4];
const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  if (/[A-Za-z_$]/.test(char)) return LETTER;
  if (/\d/.test(char)) return DIGIT;
  if (/["']/.test(char)) return DELIMITER;
  return code <= 32 ? SPACE : SYMBOL;
});

const IS_BIG_ENDIAN = endianness() === 'BE';

const NAME_PART = /[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}\p{Cf}]*/uy;
const ESCAPED_DELIMITER = /\\u+00(?:0a|0d|22|27|2a|2f|5c)/i;
const NUMERAL = /0[xX][\da-fA-F_.]*(?:[pP][+-]?[\d_]+)?\w*|[\d_]*\.?[\d_]*(?:[eE][+-]?[\d_]+)?\w*/y;

/** A trie of keywords and operators: 128 transitions a state, where 0 means none. */
const transitions = new Uint16Array(128 * (SPELLED_KINDS.join('').length + 2));
const accepted = new Uint8Array(transitions.length / 128);
const ROOT = 1;
let states = ROOT;
for (const kind of SPELLED_KINDS) {
  let state = ROOT;
  for (const char of kind) state = transitions[state * 128 + char.charCodeAt(0)] ||= ++states;
  accepted[state] = codeOf(kind);
}

function lineEnd(units: Uint16Array, from: number): number {
  let at = from;
  while (at < units.length && units[at] !== LF && units[at] !== CR) at++;
  return at;
}

function endOfMatch(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

/** The offset after the closing delimiter, or -1. */
function quotedEnd(units: Uint16Array, start: number): number {
  const delimiter = units[start];
  for (let at = start + 1; at < units.length; at++) {
    const char = units[at];
    if (char === delimiter) return at + 1;
    if (char === LF || char === CR) break;
    if (char === BACKSLASH && units[at + 1] > CR) at++;
  }
  return -1;
}

function textBlockEnd(text: string, start: number, wary: boolean): number {
  for (let at = start + 3; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (char === BACKSLASH) at++;
    else if (char === QUOTE && text.startsWith('""', at + 1)) {
      const opensAnother = wary && /(?:[=(,+]|return) ?"""[ \t]*[\r\n]/.test(text.slice(at - 7, at + 8));
      return opensAnother ? -1 : at + 3;
    }
  }
  return -1;
}

const holdsAnotherComment = (comment: string): boolean => /[\r\n][ \t]*\/\*/.test(comment);

function grown<List extends Uint8Array | Int32Array>(list: List, larger: List): List {
  larger.set(list);
  return larger;
}

// Every scan works in these, which grow to fit the largest file. V8 reads an array faster than a string.
let characters = Buffer.allocUnsafeSlow(1 << 16);
let room = { codes: new Uint8Array(1 << 12), starts: new Int32Array(1 << 12), ends: new Int32Array(1 << 12) };

/** Valid until the next call. */
function codeUnitsOf(text: string): Uint16Array {
  if (characters.length < text.length * 2) characters = Buffer.allocUnsafeSlow(text.length * 2);
  const written = characters.write(text, 'utf16le');
  if (IS_BIG_ENDIAN) characters.subarray(0, written).swap16();
  return new Uint16Array(characters.buffer, 0, text.length);
}

function scan(text: string, wary: boolean): Pick<Tokens, 'codes' | 'starts' | 'ends'> {
  const units = codeUnitsOf(text);
  let { codes, starts, ends } = room;
  let count = 0;
  const { length } = text;
  // The last character of the latest `*/`, so that a run of unclosed comments searches for it once.
  let commentEnd = 0;
  for (let at = 0; at < length;) {
    const first = units[at];
    const group = first < 128 ? ASCII_CLASSES[first] : LETTER;
    if (group === SPACE) {
      at++;
      continue;
    }
    const start = at;
    const second = at + 1 < length ? units[at + 1] : 0;
    let code = BAD;
    if (group === LETTER) {
      let state = ROOT;
      for (; at < length; at++) {
        const char = units[at];
        if (char >= 128) {
          at = endOfMatch(NAME_PART, text, at);
          state = 0;
          break;
        }
        if (ASCII_CLASSES[char] !== LETTER && ASCII_CLASSES[char] !== DIGIT) break;
        state = transitions[state * 128 + char];
      }
      if (at > start) code = accepted[state] || NAME;
      else at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
    } else if (group === DIGIT || (first === DOT && second < 128 && ASCII_CLASSES[second] === DIGIT)) {
      at = endOfMatch(NUMERAL, text, at);
      code = NUMBER;
    } else if (group === DELIMITER) {
      at = text.startsWith('"""', start) ? textBlockEnd(text, start, wary) : quotedEnd(units, start);
      if (at < 0) at = lineEnd(units, start);
      else code = QUOTED;
    } else if (first === SLASH && second === SLASH) {
      at = lineEnd(units, at);
      continue;
    } else if (first === SLASH && second === STAR) {
      if (commentEnd < start + 3) commentEnd = text.indexOf('*/', start + 2) + 1 || Infinity;
      at = commentEnd + 1;
      if (at <= length && !(wary && holdsAnotherComment(text.slice(start, at)))) continue;
      at = lineEnd(units, start);
    } else {
      at++;
      for (let next = start, state = ROOT; next < length && units[next] < 128; next++) {
        state = transitions[state * 128 + units[next]];
        if (state === 0) break;
        if (accepted[state] !== 0) {
          code = accepted[state];
          at = next + 1;
        }
      }
    }
    if (count === codes.length) {
      codes = grown(codes, new Uint8Array(count * 2));
      starts = grown(starts, new Int32Array(count * 2));
      ends = grown(ends, new Int32Array(count * 2));
      room = { codes, starts, ends };
    }
    codes[count] = code;
    starts[count] = start;
    ends[count++] = at;
  }
  return { codes: codes.slice(0, count), starts: starts.slice(0, count), ends: ends.slice(0, count) };
}

/**
 * An unclosed literal or comment costs the rest of its line. When `wary`, so does one that would be closed only by
 * what looks like part of a later one.
 */
export function lex(source: string, range: Range, wary: boolean): Tokens {
  const text = source.slice(range.start, range.end);
  let { codes, starts, ends } = scan(text, wary);
  // Nearly all escapes are inside literals and comments and end neither, and decoding costs more than scanning.
  if (hasUnicodeEscapes(text) && (codes.includes(BAD) || ESCAPED_DELIMITER.test(text))) {
    ({ codes, starts, ends } = scan(decodeUnicodeEscapes(text), wary));
    restoreOffsets(text, starts, ends);
  }
  if (range.start > 0) {
    for (let index = 0; index < codes.length; index++) {
      starts[index] += range.start;
      ends[index] += range.start;
    }
  }
  return new Tokens(source, codes, starts, ends);
}
