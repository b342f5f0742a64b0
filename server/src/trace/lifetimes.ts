import { withRoom } from './containers';
import type { ObjectId } from './values';

// In a recording with more blocks, all the later ones count as this one.
const LAST_BLOCK = 0xfffe;

/** For each object, the first and the last block that name it. Most objects live within a few. */
export class Lifetimes {
  /** Two numbers for each object, each one more than a block's index. 0 if no block names it. */
  private bounds = new Uint16Array(0);

  makeRoom(objects: number): void {
    this.bounds = withRoom(this.bounds, (objects + 1) * 2);
  }

  /** Blocks come in order. */
  add(id: ObjectId, block: number): void {
    const stamp = Math.min(block, LAST_BLOCK) + 1;
    this.bounds[id * 2] ||= stamp;
    this.bounds[id * 2 + 1] = stamp;
  }

  firstBlock(id: ObjectId): number {
    return (this.bounds[id * 2] || Infinity) - 1;
  }

  lastBlock(id: ObjectId): number {
    const last = (this.bounds[id * 2 + 1] ?? 0) - 1;
    return last === LAST_BLOCK ? Infinity : last;
  }
}
