import { decodeUnicodeEscapes, hasUnicodeEscapes } from './escapes';
import type { WordUse } from './syntax';
import { tokenize } from './tokenize';
import { ASSIGNMENTS, kindSet, type Tokens } from './tokens';

const FLAGS: Readonly<Record<WordUse, number>> = {
  any: 0,
  assigned: 1,
  called: 2,
  supertype: 4,
  typeDeclared: 8,
  memberType: 16,
};
const FLAG_BITS = 5;
const BACKSLASH = 92;
const WORDS = kindSet('name this super for try enum');
const STEPS = kindSet('++ --');
const TYPE_KEYWORDS = kindSet('class interface enum');
const WITHIN_VARIABLE = kindSet('name this super new class . ( [');
const ENDS_TYPE = kindSet('name > ] int long double float boolean char byte short');
const WITHIN_TYPE = kindSet(
  'name . , < > ? & @ [ ] extends super implements int long double float boolean char byte short',
);

/** FNV-1a. */
function hashOf(text: string, start = 0, end = text.length): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) {
    const char = text.charCodeAt(at);
    if (char === BACKSLASH) return hashOf(decodeUnicodeEscapes(text.slice(start, end)).replaceAll('\\', ''));
    hash = Math.imul(hash ^ char, 0x01000193);
  }
  return hash;
}

/** Flags the names of the type or types that follow the keyword at `index`, and gives the index after them. */
function markTypes(tokens: Tokens, flags: Uint8Array, index: number, flag: number): number {
  let depth = 0;
  let at = index + 1;
  for (; ; at++) {
    const kind = tokens.kind(at);
    if (kind === '(' && tokens.kind(at - 2) === '@') at = tokens.after(at) - 1;
    else if (!WITHIN_TYPE.has(kind) || (kind === '[' && depth === 0) || tokens.isWord(at, 'permits')) return at;
    else if (kind === '<') depth++;
    else if (kind === '>' && --depth < 0) return at;
    else if (kind === 'name' && depth === 0) flags[at] |= flag;
  }
}

/** Flags the last name of the variable that follows a `++` or `--`. */
function markStepped(tokens: Tokens, flags: Uint8Array, index: number): void {
  for (let at = index + 1; WITHIN_VARIABLE.has(tokens.kind(at)); at = tokens.after(at)) {
    const next = tokens.kind(tokens.after(at));
    if (tokens.kind(at) === '.' || tokens.kind(at) === 'new' || next === '.' || next === '[' || next === '(') continue;
    markVariableEndingAt(tokens, flags, tokens.after(at) - 1);
    return;
  }
}

function markVariableEndingAt(tokens: Tokens, flags: Uint8Array, last: number): void {
  let at = last;
  // The dimensions of `int a[] = …` come between the name and its value.
  while (tokens.kind(at) === ']' && tokens.kind(at - 1) === '[') at -= 2;
  while (tokens.kind(at) === ')') at--;
  if (at >= 0) flags[at] |= FLAGS.assigned;
}

/** Flags all but imports, code and parameters. A record's components are its fields. Needs the declared types flagged. */
function markMemberTypes(tokens: Tokens, flags: Uint8Array): void {
  let [isInHeader, isInImport] = [false, false];
  for (let at = 0; at < tokens.count;) {
    const kind = tokens.kind(at);
    if (flags[at] & FLAGS.typeDeclared) isInHeader = true;
    isInImport =
      !isInHeader && (kind === 'import' || (isInImport && (kind === 'name' || kind === '.' || kind === 'static')));
    const end = kind === '{' && isInHeader ? at + 1 : tokens.after(at);
    if (isInHeader || (kind === 'name' && !isInImport))
      for (let each = at; each < end; each++) flags[each] |= FLAGS.memberType;
    if (kind === '{' || kind === ';') isInHeader = false;
    at = end;
  }
}

/** For a name before `=`. */
const isDeclared = (tokens: Tokens, name: number): boolean =>
  tokens.kind(name) === 'name' && ENDS_TYPE.has(tokens.kind(name - 1)) && !tokens.isWord(name - 1, 'yield');

function flagsOf(tokens: Tokens): Uint8Array {
  const flags = new Uint8Array(tokens.count);
  let supertypesEnd = 0;
  for (let index = 0; index < tokens.count; index++) {
    const kind = tokens.kind(index);
    if (kind === 'name') {
      if (tokens.kind(index + 1) === 'name' && tokens.isWord(index, 'record')) flags[index + 1] |= FLAGS.typeDeclared;
    } else if (kind === '(') {
      if (index > 0) flags[index - 1] |= FLAGS.called;
    } else if (kind === '.' || kind === ',' || kind === ')' || kind === ';') {
      continue;
    } else if (ASSIGNMENTS.has(kind) || STEPS.has(kind)) {
      if (kind !== '=' || !isDeclared(tokens, index - 1)) markVariableEndingAt(tokens, flags, index - 1);
      if (STEPS.has(kind)) markStepped(tokens, flags, index);
    } else if (kind === 'new') {
      const end = markTypes(tokens, flags, index, FLAGS.called);
      const isAnonymous = tokens.kind(end) === '(' && tokens.kind(tokens.after(end)) === '{';
      if (isAnonymous) markTypes(tokens, flags, index, FLAGS.supertype);
    } else if (kind === '::') {
      const constructs = tokens.kind(index + 1) === 'new';
      flags[constructs ? beyondTypeArguments(tokens, index, -1) : beyondTypeArguments(tokens, index, 1)] |=
        FLAGS.called;
    } else if ((kind === 'extends' || kind === 'implements') && index >= supertypesEnd) {
      if (tokens.kind(index - 1) !== '?') supertypesEnd = markTypes(tokens, flags, index, FLAGS.supertype);
    } else if (TYPE_KEYWORDS.has(kind)) {
      flags[index + 1] |= FLAGS.typeDeclared;
    }
  }
  markMemberTypes(tokens, flags);
  return flags;
}

/** The neighbour of `index` in one direction, past any `<…>`. */
function beyondTypeArguments(tokens: Tokens, index: number, direction: 1 | -1): number {
  let depth = 0;
  for (let at = index + direction; ; at += direction) {
    const kind = tokens.kind(at);
    if (kind === '<' || kind === '>') depth += kind === '<' ? 1 : -1;
    else if (depth === 0 || !WITHIN_TYPE.has(kind)) return at;
  }
}

/** Every word of one file's code with its uses, in eight bytes a word. */
class WordIndex {
  private readonly hashes: Int32Array;
  /** The offset, above the flags. */
  private readonly places: Uint32Array;
  /** A one-hash Bloom filter, which spares most files the scan of `hashes`. */
  private readonly filter: Uint8Array;

  constructor(private readonly content: string) {
    const tokens = tokenize(content);
    const flags = flagsOf(tokens);
    const words: number[] = [];
    for (let index = 0; index < tokens.count; index++) if (WORDS.has(tokens.kind(index))) words.push(index);
    this.hashes = new Int32Array(words.length);
    this.places = new Uint32Array(words.length);
    this.filter = new Uint8Array(words.length + 1);
    words.forEach((index, word) => {
      const hash = hashOf(content, tokens.starts[index], tokens.ends[index]);
      this.hashes[word] = hash;
      this.places[word] = (tokens.starts[index] << FLAG_BITS) | flags[index];
      this.filter[(hash >>> 3) % this.filter.length] |= 1 << (hash & 7);
    });
  }

  mayHold({ hash }: WordQuery): boolean {
    return (this.filter[(hash >>> 3) % this.filter.length] & (1 << (hash & 7))) !== 0;
  }

  find({ word, hash, flag }: WordQuery): number[] | undefined {
    let offsets: number[] | undefined;
    for (let at = this.hashes.indexOf(hash); at >= 0; at = this.hashes.indexOf(hash, at + 1)) {
      if ((this.places[at] & flag) !== flag) continue;
      const offset = this.places[at] >>> FLAG_BITS;
      const spelled = this.content.slice(offset, offset + word.length);
      if (spelled === word || spelled.includes('\\')) (offsets ??= []).push(offset);
    }
    return offsets;
  }
}

interface WordQuery {
  readonly word: string;
  readonly hash: number;
  readonly flag: number;
}

export const wordQuery = (word: string, use: WordUse): WordQuery => ({ word, hash: hashOf(word), flag: FLAGS[use] });

// Indexing a file costs about as much as this many searches of its raw text.
const RAW_SEARCHES_BEFORE_INDEXING = 40;
// Only an escape outside quotes can hide a word, but telling that takes the tokenizer.
const ESCAPED_ASCII = /\\u+00(?:24|[3-7])/;

/** Searches one version of one file. It indexes the file only once that pays, since a first answer needs few words. */
export class WordFinder {
  private index?: WordIndex;
  private rawSearches = 0;
  private escapes?: 'none' | 'ofAscii' | 'others';

  constructor(private readonly content: string) {}

  /** It never indexes the file, and leaves that to `find` by saying yes. */
  mayHold(query: WordQuery): boolean {
    // The name of an anonymous class.
    if (query.word === '') return false;
    return (
      this.index?.mayHold(query) ?? (++this.rawSearches >= RAW_SEARCHES_BEFORE_INDEXING || this.maySpell(query.word))
    );
  }

  /** Undefined where there are none. */
  find(query: WordQuery): number[] | undefined {
    return this.mayHold(query) ? (this.index ??= new WordIndex(this.content)).find(query) : undefined;
  }

  private maySpell(word: string): boolean {
    const { content } = this;
    for (let at = content.indexOf(word); at >= 0; at = content.indexOf(word, at + word.length)) {
      if (!/\w/.test(content.charAt(at + word.length)) && !/\w/.test(content.charAt(at - 1))) return true;
    }
    this.escapes ??= !hasUnicodeEscapes(content) ? 'none' : ESCAPED_ASCII.test(content) ? 'ofAscii' : 'others';
    return this.escapes === 'ofAscii' || (this.escapes === 'others' && /\W/.test(word));
  }
}
