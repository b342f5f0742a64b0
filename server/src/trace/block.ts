import { type Classes, codeOf, IMPLIED } from './classes';
import { Cursor } from './cursor';
import { TAG, unzigzag } from './encoding';
import { Malformed } from './format';
import type { SiteId } from './sites';
import type { Step } from './trace';
import type { ObjectId } from './values';

const SWITCH_THREAD = 0;
const SNAPSHOT = 1;
const UNCAUGHT = 2;
const FIRST_SITE_CODE = 3;

const ENTER = codeOf('enter');
const CALL = codeOf('call');
const RETURN = codeOf('return');
const UNWIND = codeOf('unwind');

/** A frame or call that is open where one block ends and the next begins. */
export interface Open {
  readonly step: Step;
  readonly isCall: boolean;
  readonly parent?: Open;
  end?: Step;
}

/** A record of this block by its index, or `NONE`, or below that an entry of `Block.inherited`. */
export type Link = number;
export const NONE: Link = -1;

/** What one chunk of events needs of everything before it. */
export interface BlockStart {
  readonly firstStep: Step;
  readonly siteBase: SiteId;
  readonly objectBase: ObjectId;
  /** The innermost open frame or call of a thread. */
  innermost(thread: ObjectId): Open | undefined;
}

/** A block's records, a column for each property. */
export class Columns {
  readonly sites: Int32Array;
  /** From the block's first. */
  readonly steps: Int32Array;
  /** Where the record's values begin. */
  readonly offsets: Int32Array;
  /** For an `enter`, the call or frame around it. For any other record, its frame. */
  readonly parents: Int32Array;
  /** For an `enter` or `call`, the record that closes it. For any other record, the call that it closes. */
  readonly partners: Int32Array;

  constructor(readonly capacity: number) {
    const all = new Int32Array(capacity * 5);
    const column = (index: number): Int32Array => all.subarray(index * capacity, (index + 1) * capacity);
    [this.sites, this.steps, this.offsets, this.parents, this.partners] = [0, 1, 2, 3, 4].map(column);
  }
}

/** One chunk of events, decoded as far as their structure. A record is a logged event with the implied ones after it. */
export class Block {
  count = 0;
  stepCount = 0;
  readonly inherited: Open[] = [];
  /** The record that closes each inherited entry that this block closes. */
  readonly closings = new Map<Open, number>();
  /** Each stretch of one thread's records: the first's index, and the thread. */
  readonly stretchStarts: number[] = [];
  readonly stretchThreads: ObjectId[] = [];
  /** From a record to the offset of its snapshot. */
  readonly snapshots = new Map<number, number>();
  /** Threads that an exception ended, each with the number of records before that was known. */
  readonly uncaught: { thread: ObjectId; before: number }[] = [];
  /** Each thread's innermost open frame or call at the block's end. */
  readonly innermost = new Map<ObjectId, Link>();
  private readonly inheritedLinks = new Map<Open, Link>();

  /** `columns` has room for a record for each byte. */
  constructor(
    readonly bytes: Buffer,
    readonly start: BlockStart,
    readonly columns: Columns,
    classes: Classes,
  ) {
    this.decode(classes);
  }

  stepOf(link: Link): Step {
    return link >= 0 ? this.start.firstStep + this.columns.steps[link] : this.openAt(link).step;
  }

  openAt(link: Link): Open {
    return this.inherited[NONE - 1 - link];
  }

  /** `NONE` unless the block's records reach down to that frame. */
  linkToInherited(step: Step): Link {
    const index = this.inherited.findIndex((open) => open.step === step);
    return index < 0 ? NONE : NONE - 1 - index;
  }

  private inherit(open: Open | undefined): Link {
    if (!open) return NONE;
    let link = this.inheritedLinks.get(open);
    if (link === undefined) {
      link = NONE - this.inherited.push(open);
      this.inheritedLinks.set(open, link);
    }
    return link;
  }

  /** Marks a frame or call as closed by a record, and returns what is around it. */
  private close(link: Link, record: number): Link {
    if (link >= 0) {
      this.columns.partners[link] = record;
      return this.columns.parents[link];
    }
    const open = this.openAt(link);
    this.closings.set(open, record);
    return this.inherit(open.parent);
  }

  private decode({ kinds, valueCounts, runs, siteCount }: Classes): void {
    const { bytes, start } = this;
    const { sites, steps, offsets, parents, partners } = this.columns;
    const cursor = new Cursor(bytes);
    let [thread, top, count, step, site] = [0, NONE, 0, 0, start.siteBase];
    while (cursor.at < bytes.length) {
      const code = cursor.bits();
      if (code === SWITCH_THREAD) {
        if (thread !== 0) this.innermost.set(thread, top);
        thread = start.objectBase + cursor.number();
        top = this.innermost.get(thread) ?? this.inherit(start.innermost(thread));
        this.stretchStarts.push(count);
        this.stretchThreads.push(thread);
      } else if (code === SNAPSHOT) {
        this.snapshots.set(count, cursor.at);
        skipValues(cursor, cursor.count());
      } else if (code === UNCAUGHT) {
        this.uncaught.push({ thread: start.objectBase + cursor.number(), before: count });
      } else {
        site += unzigzag(code - FIRST_SITE_CODE);
        if (site < start.siteBase || site >= siteCount || valueCounts[site] === IMPLIED || thread === 0)
          throw new Malformed('an event has no site or no thread');
        const kind = kinds[site];
        sites[count] = site;
        steps[count] = step;
        offsets[count] = cursor.at;
        partners[count] = NONE;
        if (kind !== ENTER) {
          if (top >= 0 ? kinds[sites[top]] === CALL : top !== NONE && this.openAt(top).isCall) {
            if (kind !== CALL) partners[count] = top;
            top = this.close(top, count);
          }
          if (top === NONE) throw new Malformed('an event is outside any method');
        }
        parents[count] = top;
        if (kind === ENTER || kind === CALL) top = count;
        else if (kind === RETURN || kind === UNWIND) top = this.close(top, count);
        skipValues(cursor, valueCounts[site]);
        step += runs[site];
        count++;
      }
    }
    if (thread !== 0) this.innermost.set(thread, top);
    this.count = count;
    this.stepCount = step;
  }
}

function skipValues(cursor: Cursor, count: number): void {
  const { bytes } = cursor;
  let { at } = cursor;
  for (let left = count; left > 0; left--) {
    for (let numbers = (bytes[at] & 3) === TAG.wide ? 3 : 1; numbers > 0; numbers--) while (bytes[at++] >= 0x80);
  }
  if (at > bytes.length) throw new Malformed('an event runs past its chunk');
  cursor.at = at;
}
