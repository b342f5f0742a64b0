// A value in one line: `Owner {id=1, name="Ann", pets=[Pet {…}], …}`.
import { quoted } from '../../base/quoted';
import { isArray, shortName } from '../../flow/types';
import type { Step } from '../../trace/trace';
import { extendsRecorded, referenceOf, type Run } from '../run';
import { isContainer, isWhollyOwn, type Child, type Look } from './look';

export const UNKNOWN = 'unknown';

/** How many children are named at each depth. */
const WIDTHS = [6, 3];
const MAX_INNER_TEXT = 40;
// What a library's object holds is worked out from all the calls on it. Past this much of the recording, that waits until it is opened.
const MAX_SPREAD = 6;

/** The library classes whose fields say what they are. */
const PLAIN = /^java\.(time\.|util\.(Optional|AbstractMap\$|concurrent\.atomic\.Atomic))/;

function isWorthOpening(run: Run, { type, value }: Look, before: Step): boolean {
  const { trace, hierarchy } = run;
  if (isWhollyOwn(trace, type)) return true;
  const id = referenceOf(value)?.id;
  if (id !== undefined && trace.spread(id, before) > MAX_SPREAD) return false;
  const isText = hierarchy.isSubtype(type, 'java.lang.CharSequence');
  return isText || isArray(type) || PLAIN.test(type) || extendsRecorded(trace, type) || isContainer(run, type);
}

const cut = (text: string, depth: number): string =>
  depth > 0 && text.length > MAX_INNER_TEXT ? `${[...text].slice(0, MAX_INNER_TEXT - 1).join('')}…` : text;

/** Where it cannot be opened, or not cheaply, it is the object's name, such as `HashMap#12`. */
export function summaryOf(run: Run, look: Look, before: Step, depth = 0): string {
  const { type, text = UNKNOWN, open } = look;
  if (!open || !isWorthOpening(run, look, before)) return cut(text, depth);
  const characters = look.characters?.();
  if (characters !== undefined) return cut(quoted(characters), depth);
  const width = WIDTHS[depth] ?? 0;
  const isListing = isArray(type) || isContainer(run, type);
  if (width === 0) return isListing ? '[…]' : `${shortName(type)} {…}`;
  const { kind, size, children } = open(0, width);
  if (kind === 'fields' && children.length > 0 && children.every((child) => child.look.text === undefined)) return text;
  const inner = (each: Look): string => summaryOf(run, each, before, depth + 1);
  const spelled = ({ name, key, look: held }: Child): string =>
    kind === 'elements' ? inner(held) : `${key ? inner(key) : name}=${inner(held)}`;
  const rest = size > children.length ? [kind === 'fields' ? '…' : `… ${size} in all`] : [];
  const list = [...children.map(spelled), ...rest].join(', ');
  return kind === 'elements' ? `[${list}]` : kind === 'entries' ? `{${list}}` : `${shortName(type)} {${list}}`;
}
