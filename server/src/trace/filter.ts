/** What a key says of a value, where that is not "it is in an event of this site", whose id then takes this place. */
export const ANYWHERE = -1;
export const IN_SNAPSHOT = -2;

/** Stands for one element of one array. */
export const elementKey = (arrayHash: number, index: number): number =>
  key(arrayHash ^ Math.imul(index, 0x27d4eb2f), -3);

export function key(hash: number, place: number): number {
  let mixed = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) + Math.imul(place, 0x632be5ab);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

const threeBits = (hash: number): number => (1 << (hash >>> 27)) | (1 << (hash >>> 22)) | (1 << (hash >>> 17));
const again = (hash: number): number => Math.imul((hash << 15) | (hash >>> 17), 0x9e3779b1);

/** A Bloom filter that sets three bits in each of two words. */
export class Filter {
  private readonly words: Int32Array;
  private readonly mask: number;

  constructor(bytes: number) {
    this.words = new Int32Array(2 ** Math.max(4, Math.floor(Math.log2(bytes / 4))));
    this.mask = this.words.length - 1;
  }

  add(first: number): void {
    const second = again(first);
    this.words[first & this.mask] |= threeBits(first);
    this.words[(second >>> 3) & this.mask] |= threeBits(second);
  }

  mayHave(first: number): boolean {
    const second = again(first);
    const missing = threeBits(first) & ~this.words[first & this.mask];
    return (missing | (threeBits(second) & ~this.words[(second >>> 3) & this.mask])) === 0;
  }
}
