import { isAscii, isUtf8 } from 'node:buffer';

export interface Decoded {
  /** Without a byte-order mark, as editors show it. */
  readonly content: string;
  /** Java's name for it. */
  readonly encoding: 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'ISO-8859-1';
}

// Enough to get past an opening comment in a script without ASCII.
const SNIFFED_BYTES = 4096;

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

export function decodeSource(bytes: Buffer): Decoded {
  const order = utf16Order(bytes);
  if (order) {
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return {
      content: withoutMark((order === 'UTF-16BE' ? units.swap16() : units).toString('utf16le')),
      encoding: order,
    };
  }
  if (isAscii(bytes)) return { content: bytes.toString('latin1'), encoding: 'UTF-8' };
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (hasMark || isUtf8(bytes)) return { content: withoutMark(bytes.toString('utf8')), encoding: 'UTF-8' };
  return { content: bytes.toString('latin1'), encoding: 'ISO-8859-1' };
}
