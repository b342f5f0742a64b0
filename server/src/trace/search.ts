import { isArray, type TypeName } from '../flow/types';
import { type Block, type Link, NONE } from './block';
import { codeOf } from './classes';
import { lastAtMost } from './containers';
import { Decoder } from './decoder';
import { hashOfBits, hashOfObject, hashOfScalar, hashOfText, indexAt, TAG } from './encoding';
import { ANYWHERE, elementKey, IN_SNAPSHOT, indexesScalars, key } from './filter';
import { type Log, threadIn } from './log';
import type { Site, SiteId } from './sites';
import type { Summary } from './blockSummaries';
import type { Search, Step } from './trace';
import { isEqualByText, type ObjectId, type Value, valueKey } from './values';

const CALL = codeOf('call');

// Up to this many sites are each followed through the blocks; with more, each block is asked about its own sites.
const FEW_SITES = 32;

// Asking this many blocks' filters takes about as long as searching one block.
const FILTERS_A_CHECKPOINT = 64;

/** A value that is looked for by content. */
interface Content {
  readonly key: string;
  readonly hash: number;
  readonly kind: 'null' | 'scalar' | 'text';
}

function contentOf(value: Value): Content | undefined {
  if (value.kind === 'null') return { key: valueKey(value), hash: 0, kind: 'null' };
  if (value.kind !== 'object') return { key: valueKey(value), hash: hashOfScalar(value), kind: 'scalar' };
  if (value.text === undefined || !isEqualByText(value.type)) return undefined;
  return { key: valueKey(value), hash: hashOfText(value.text), kind: 'text' };
}

/** One search: summaries rule out most blocks, and the records of the others are tested undecoded. */
export class Finder {
  /** Both included. */
  private readonly from: Step;
  private readonly to: Step;
  /** From each logged site that stands for wanted ones to how far after it they come, in the order of the search. */
  private readonly wanted?: Map<SiteId, number[]>;
  private readonly lowestSite: SiteId = 0;
  private readonly highestSite: SiteId = Infinity;
  /** The objects that must be among the event's values. */
  private readonly objects: ObjectId[] = [];
  private readonly content?: Content;
  /** For each wanted site, the block up to which the filters have ruled it out. */
  private readonly reached = new Map<SiteId, number>();
  /** An implied event has no values, so a search for one can match only the logged event of a record. */
  private readonly loggedOnly: boolean;

  constructor(
    private readonly log: Log,
    private readonly search: Search,
  ) {
    const { sites, target, object, equalTo, frame, thread, after = -1, before = Infinity } = search;
    const span = thread === undefined ? undefined : (log.events.spans.get(thread) ?? { first: 0, last: -1 });
    this.from = Math.max(after + 1, frame ?? 0, span?.first ?? 0);
    const frameEnd = frame === undefined ? undefined : log.endOf(frame);
    this.to = Math.min(before - 1, log.events.steps - 1, frameEnd ?? Infinity, span?.last ?? Infinity);
    this.content = equalTo && contentOf(equalTo);
    const same = equalTo?.kind === 'object' && !this.content ? equalTo.id : undefined;
    for (const id of [target, object, same]) if (id !== undefined) this.objects.push(id);
    this.loggedOnly = this.objects.length > 0 || this.content !== undefined;
    if (!sites) return;
    this.wanted = new Map();
    [this.lowestSite, this.highestSite] = [Infinity, -1];
    for (const site of sites.length > 1 ? [...new Set(sites)].sort((a, b) => a - b) : sites) {
      const anchor = log.classes.anchorOf(site);
      if (site - anchor >= log.classes.runs[anchor] || (this.loggedOnly && site !== anchor)) continue;
      const distances = this.wanted.get(anchor) ?? [];
      this.wanted.set(anchor, search.backward ? [site - anchor, ...distances] : [...distances, site - anchor]);
      this.lowestSite = Math.min(this.lowestSite, anchor);
      this.highestSite = anchor;
    }
  }

  *steps(checkpoint: () => void): Generator<Step, undefined> {
    const { from, to, log, search } = this;
    if (from > to) return;
    const direction = search.backward ? -1 : 1;
    const { lifetimes } = log.events;
    const low = Math.max(log.events.blockIndexOf(from), ...this.objects.map((id) => lifetimes.firstBlock(id)));
    const high = Math.min(log.events.blockIndexOf(to), ...this.objects.map((id) => lifetimes.lastBlock(id)));
    let looked = 0;
    for (let index = search.backward ? high : low; index >= low && index <= high; index += direction) {
      if (++looked % FILTERS_A_CHECKPOINT === 0) checkpoint();
      if (low < high) index = this.nextBlock(index, search.backward ? low : high, direction);
      if (index < low || index > high || !this.mayMatch(log.events.summaries[index])) continue;
      checkpoint();
      const block = log.events.block(index);
      const recordAt = (step: Step): number =>
        Math.max(0, lastAtMost(block.columns.steps, step - block.start.firstStep, block.count));
      const [begin, end] = search.backward ? [recordAt(to), recordAt(from)] : [recordAt(from), recordAt(to)];
      const frame = search.frame === undefined ? undefined : this.linkToFrame(block, search.frame, recordAt);
      const cursor = new Decoder(block.bytes);
      let record = begin;
      for (; (record = this.next(block, cursor, record, end, direction, frame)) !== NONE; record += direction) {
        const first = block.stepOf(record);
        const site = block.columns.sites[record];
        const distances = this.wanted?.get(site);
        const count = distances?.length ?? (this.loggedOnly ? 1 : log.classes.runs[site]);
        for (let nth = 0; nth < count; nth++) {
          const step = first + (distances ? distances[nth] : search.backward ? count - 1 - nth : nth);
          if (step >= from && step <= to) yield step;
        }
      }
    }
  }

  private linkToFrame(block: Block, frame: Step, recordAt: (step: Step) => number): Link {
    return frame >= block.start.firstStep ? recordAt(frame) : block.linkToInherited(frame);
  }

  /** The first block from `index` to `end` that the filters leave for some wanted site, or the one past `end`. */
  private nextBlock(index: number, end: number, direction: number): number {
    const { wanted, log } = this;
    if (!wanted || wanted.size > FEW_SITES) return index;
    const { summaries, firstSeenIn, lastSeenIn } = log.events;
    let nearest = end + direction;
    for (const site of wanted.keys()) {
      const [first, last] = [(firstSeenIn[site] || Infinity) - 1, (lastSeenIn[site] || 0) - 1];
      const [own, other = own] = this.keysAt(site);
      const reached = this.reached.get(site) ?? index;
      let at = direction > 0 ? Math.max(index, first, reached) : Math.min(index, last, reached);
      for (; at >= first && at <= last && (nearest - at) * direction > 0; at += direction) {
        const { filter } = summaries[at];
        if (own !== undefined && !(filter.mayHave(own) && filter.mayHave(other))) continue;
        nearest = at;
        break;
      }
      this.reached.set(site, at);
    }
    return nearest;
  }

  private mayMatch(summary: Summary): boolean {
    const { thread, frame, target, index } = this.search;
    const { filter, sites } = summary;
    if (thread !== undefined && !summary.threads.has(thread)) return false;
    if (frame !== undefined && frame < summary.firstStep && !summary.inherited.some(({ step }) => step === frame))
      return false;
    if (target !== undefined && index !== undefined && !filter.mayHave(elementKey(hashOfObject(target), index)))
      return false;
    for (const id of this.objects) if (!filter.mayHave(key(hashOfObject(id), ANYWHERE))) return false;
    if (this.wanted && this.wanted.size < sites.length) {
      for (const site of this.wanted.keys())
        if (sites[lastAtMost(sites, site)] === site && this.mayMatchAt(summary, site)) return true;
      return false;
    }
    for (const site of sites) if ((this.wanted?.has(site) ?? true) && this.mayMatchAt(summary, site)) return true;
    return false;
  }

  private mayMatchAt({ filter }: Summary, site: SiteId): boolean {
    if (!this.loggedOnly) return true;
    if (this.content && this.log.classes.valueCounts[site] === 0) return false;
    return this.keysAt(site).every((wanted) => filter.mayHave(wanted));
  }

  /** What a block's filter has if an event of this site matches, the rarest first. */
  private keysAt(site: SiteId): number[] {
    const { content, log } = this;
    const keys = this.objects.map((id) => key(hashOfObject(id), site));
    const indexed = content?.kind === 'text' || (content?.kind === 'scalar' && indexesScalars(log.classes.kinds[site]));
    return indexed ? [key(content.hash, site), ...keys] : keys;
  }

  /** The first record from `begin` to `end` that matches, or `NONE`. */
  private next(block: Block, cursor: Decoder, begin: number, end: number, direction: number, frame?: Link): number {
    const { wanted, lowestSite, highestSite, loggedOnly, log } = this;
    const { thread } = this.search;
    const { sites } = block.columns;
    for (let record = begin; (end - record) * direction >= 0; record += direction) {
      const site = sites[record];
      if (site < lowestSite || site > highestSite) continue;
      if (frame !== undefined && log.frameIn(block, record) !== frame) continue;
      if (wanted && !wanted.has(site)) continue;
      if (thread !== undefined && threadIn(block, record) !== thread) continue;
      if (!loggedOnly || this.hasValues(block, cursor, record)) return record;
    }
    return NONE;
  }

  private hasValues(block: Block, cursor: Decoder, record: number): boolean {
    const { log, content } = this;
    const { target, index } = this.search;
    const site = block.columns.sites[record];
    const count = log.classes.valueCounts[site];
    const offset = block.columns.offsets[record];
    const base = block.start.objectBase;
    if (target !== undefined) {
      cursor.at = offset;
      if (count === 0 || !holdsObject(cursor, 1, target - base)) return false;
      const { hasTarget, kind } = log.classes.site(site);
      const isElement = kind === 'readElement' || kind === 'writeElement';
      if (!hasTarget || (index !== undefined && !(isElement && indexAt(cursor) === index))) return false;
    }
    for (const id of this.objects) {
      cursor.at = offset;
      if (!holdsObject(cursor, count, id - base)) return false;
    }
    cursor.at = offset;
    return !content || (this.holdsHash(cursor, count, content, base) && this.holdsKey(block.stepOf(record), content));
  }

  private holdsHash(cursor: Decoder, count: number, content: Content, base: ObjectId): boolean {
    for (let left = count; left > 0; left--) {
      const first = cursor.bits();
      let hash = first >>> 2;
      if ((first & 3) === TAG.wide) hash = hashOfBits(cursor.bits(), cursor.bits());
      else if ((first & 3) === TAG.reference && hash !== 0) hash = this.log.objects.textHashes.get(base + hash) || NaN;
      if (hash === content.hash) return true;
    }
    return false;
  }

  private holdsKey(step: Step, content: Content): boolean {
    const { target, args, value } = this.log.event(step);
    return [target, value, ...args].some((held) => held && valueKey(held) === content.key);
  }
}

/** `id` is the JVM's own, so it is 0 or less for an object of an earlier JVM. */
function holdsObject(cursor: Decoder, count: number, id: number): boolean {
  for (let left = count; left > 0 && id > 0; left--) {
    const first = cursor.bits();
    if (first === id * 4 + TAG.reference) return true;
    for (let more = (first & 3) === TAG.wide ? 2 : 0; more > 0; more--) cursor.bits();
  }
  return false;
}

/** The blocks that may name an object. */
export function summariesWith({ events: { summaries, lifetimes } }: Log, object: ObjectId): Summary[] {
  const anywhere = key(hashOfObject(object), ANYWHERE);
  return summaries
    .slice(lifetimes.firstBlock(object), lifetimes.lastBlock(object) + 1)
    .filter(({ filter }) => filter.mayHave(anywhere));
}

export function* snapshotsWith(log: Log, object: ObjectId, before: Step): Iterable<Step> {
  const wanted = key(hashOfObject(object), IN_SNAPSHOT);
  for (const { filter, firstStep } of summariesWith(log, object).reverse()) {
    if (firstStep >= before || !filter.mayHave(wanted)) continue;
    const block = log.events.block(log.events.blockIndexOf(firstStep));
    for (const [record, offset] of [...block.snapshots].reverse()) {
      const cursor = new Decoder(block.bytes, offset);
      const isEarlier = record < block.count && block.stepOf(record) < before;
      if (isEarlier && holdsObject(cursor, cursor.count(), object - block.start.objectBase)) yield block.stepOf(record);
    }
  }
}

/** Whether an object of these types fits the receiver or a parameter of a call. */
function canTake({ member, dispatch, method }: Site, types: readonly TypeName[]): boolean {
  if (!member || dispatch === 'lambda' || dispatch === 'dynamic' || method.isStandIn) return true;
  const parameters = member.descriptor.slice(0, member.descriptor.indexOf(')')).replaceAll('/', '.');
  if (isArray(types[0]) && (parameters.includes('[') || member.name === 'clone')) return true;
  const receiver = dispatch === 'virtual' || dispatch === 'special' ? member.owner : undefined;
  return types.some((type) => type === receiver || parameters.includes(`L${type};`));
}

/**
 * The call sites that are not ruled out for an object, each with the first step that may have it. Over thousands of blocks
 * the filters alone let a long-lived object pass at nearly every site.
 */
export function possibleCallsWith(log: Log, object: ObjectId, checkpoint: () => void): Map<SiteId, Step> {
  const [hash, types] = [hashOfObject(object), log.objects.supertypesOf(object)];
  const possible = new Map<SiteId, Step>();
  const decided = new Set<SiteId>();
  for (const [index, { filter, sites, firstStep }] of summariesWith(log, object).entries()) {
    if ((index + 1) % FILTERS_A_CHECKPOINT === 0) checkpoint();
    for (const site of sites) {
      if (log.classes.kinds[site] !== CALL || decided.has(site) || !filter.mayHave(key(hash, site))) continue;
      decided.add(site);
      if (!types || canTake(log.classes.site(site), types)) possible.set(site, firstStep);
    }
  }
  return possible;
}
