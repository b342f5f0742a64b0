import { isAscii, isUtf8 } from 'node:buffer';

// Enough to get past an opening comment in a script without ASCII.
const SNIFFED_BYTES = 4096;
const SEQUENCE_OR_STRAY = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Java is mostly ASCII, which in UTF-16 puts a zero in every other byte. */
function utf16Order(bytes: Buffer): 'UTF-16LE' | 'UTF-16BE' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'UTF-16LE';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'UTF-16BE';
  const head = bytes.subarray(0, SNIFFED_BYTES);
  if (!head.includes(0)) return undefined;
  let excess = 0;
  head.forEach((byte, index) => {
    if (byte === 0) excess += index % 2 === 1 ? 1 : -1;
  });
  if (Math.abs(excess) < head.length / 16) return undefined;
  return excess > 0 ? 'UTF-16LE' : 'UTF-16BE';
}

const withoutMark = (text: string): string => (text.startsWith('\uFEFF') ? text.slice(1) : text);

/** UTF-8 with a few bytes pasted in from elsewhere, or else Latin-1, where few pairs of letters happen to be UTF-8. */
function decodeMixed(bytes: Buffer): string {
  const latin1 = bytes.toString('latin1');
  let majority = 0;
  const mixed = latin1.replace(SEQUENCE_OR_STRAY, (found) => {
    majority += found.length > 1 ? 1 : -1;
    return found.length > 1 ? Buffer.from(found, 'latin1').toString('utf8') : found;
  });
  return majority >= 0 || mixed.startsWith('\uFEFF') ? mixed : latin1;
}

/** Without a byte-order mark, as editors show it. */
export function decodeSource(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) {
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return withoutMark((order === 'UTF-16BE' ? units.swap16() : units).toString('utf16le'));
  }
  if (isAscii(bytes)) return bytes.toString('latin1');
  return withoutMark(isUtf8(bytes) ? bytes.toString('utf8') : decodeMixed(bytes));
}
