// The border between an application's statement and the library code that works on its behalf.
import { isNamedAsGetter, onlyDescribes } from '../../contracts/conventions';
import { doubtedCell } from '../state/cells';
import { DERIVED, type Author, type Writer, type Writers } from '../state/model';
import { NONE, union } from '../state/sets';
import { MOVES } from '../state/slots';
import type { State } from '../state/state';
import { doubted, identified, withFrom, type Value } from '../state/values';
import { isArray } from '../../flow/types';
import {
  authorOf,
  crossingOf,
  inputsOf,
  modelFrame,
  siteOf,
  unsure,
  type Access,
  type Call,
  type Exit,
  type Frame,
  type Store,
} from '../machine/frame';
import { mayThrow, noteGlance } from '../machine/unknown';

export const derived = (value: Value): Value => withFrom(value, [DERIVED]);

/** Whether the frame is that of the very call that the application made. */
export const isDirect = (frame: Frame): boolean => !frame.body && frame.parent?.isApplication === true;

/** A copy that the application asks for is a write; one inside a library may be only a move. */
export const copied = (frame: Frame, value: Value): Value => (isDirect(frame) ? derived(value) : value);

/** A store on one of the library's paths is no guarantee of the statement's. */
function doubtPartialStores(state: State, stores: readonly Store[], isOwn: (writer: Writer) => boolean): void {
  for (const { object, slot, author } of stores) {
    const cell = state.contents(object).cells.get(slot);
    if (
      cell &&
      author.unsure &&
      isOwn(author) &&
      (cell.removed.length > 0 ||
        !cell.writers.every((writer) => isOwn(writer) && writer.kind === 'author' && writer.unsure))
    ) {
      state.setCell(
        object,
        slot,
        doubtedCell(cell, (writer) => isOwn(writer) && cell.writers.includes(writer)),
      );
    }
  }
}

/** Bookkeeping during a read is no write: what it stored still comes from those who wrote what it read. */
function keepWriters(
  state: State,
  stores: readonly Store[],
  sources: Writers,
  isOwn: (writer: Writer) => boolean,
  isCache: boolean,
): void {
  for (const { object, slot } of stores) {
    const cell = state.contents(object).cells.get(slot);
    if (!cell?.writers.some(isOwn) || (object.creator && isOwn(object.creator))) continue;
    const writers = isCache
      ? union(
          cell.writers.filter((writer) => !isOwn(writer)),
          sources,
        )
      : doubted(union(cell.writers, sources));
    state.setCell(object, slot, { ...cell, writers });
  }
}

/** `text.ensureCapacity(n)` makes and fills a new array, which leaves `text.toString()` to its earlier writers. */
const mayBeResize = ({ object, slot, writers }: Access): boolean =>
  isArray(slot.field?.type ?? '') ||
  (isArray(object.type) && writers.every((writer) => writer.kind === 'author' && writer.act === 'defaults'));

/** Leaves out each writer that ran before all the writers of some other slot: on every path one of those came later. */
export function latest(reads: readonly Access[], writers: Writers): Writers {
  const starts = reads
    .filter((read) => !read.isDoubtful && !mayBeResize(read))
    .map((read) => Math.min(...read.writers.map((writer) => (writer.kind === 'author' ? writer.time.first : -1))));
  const since = Math.max(-1, ...starts.filter(Number.isFinite));
  return writers.filter((writer) =>
    writer.kind === 'author'
      ? writer.time.last >= since
      : writer.kind === 'gap' && (writer.cause !== 'earlier' || since < 0),
  );
}

/** The writers of the state that a result was derived from. `besides` set static state that it looked at on the way. */
function sourcesOf(
  reads: readonly Access[],
  isWhole: boolean,
  isOwn: (writer: Writer) => boolean,
): { sources: Writers; besides: Writers } {
  const all = reads.filter(
    ({ slot, writers, isApplication }) => !isApplication && slot !== MOVES && !writers.every(isOwn),
  );
  const earlier = all.filter(({ object }) => !object.traits.isJvm);
  const owned = earlier.filter(({ object }) => !object.isAmbient);
  const changing = owned.filter(({ slot }) => !slot.field?.isFinal);
  const shared = earlier.filter(({ slot }) => !slot.field?.isFinal);
  const relevant = [changing, owned, shared].find((some) => some.length > 0) ?? [];
  const writersOf = (some: readonly Access[]): Writers =>
    some.reduce<Writers>((found, read) => union(found, read.writers), NONE).filter((each) => !isOwn(each));
  const kept = isWhole ? latest(relevant, writersOf(relevant)) : writersOf(relevant);
  const statics = all.filter(({ object }) => object.isAmbient || object.traits.isJvm);
  const besides = doubted(writersOf(statics).filter(({ kind }) => kind === 'author'));
  return { sources: isWhole && kept.length === 1 && besides.length === 0 ? kept : doubted(kept), besides };
}

/** Where a library's call was not followed, a value that it passes to a callback can be any that it has come upon. */
export function storesSeenBy(frame: Frame): Writers {
  const crossing = crossingOf(frame);
  if (!frame.run.hasGuessed || !crossing) return NONE;
  const reads = frame.run.reads
    .slice(crossing.firstRead)
    .filter(({ isApplication, slot }) => !isApplication && slot.kind !== 'model');
  const writers = reads.reduce<Writers>((found, read) => union(found, read.writers), NONE);
  return doubted(writers.filter((each) => each.kind === 'author' && each.act === 'stores'));
}

export type LibraryWork = (frame: Frame, state: State, call: Call) => Exit | undefined;

/** Runs `work` for the statement that `caller` is at, and says who wrote what it returns. */
export function crossIntoLibrary(
  caller: Frame,
  entry: State,
  call: Call,
  work: LibraryWork,
  canThrow = true,
): Exit | undefined {
  if (!caller.isApplication) return work(caller, entry, call);
  const { run } = caller;
  const [firstRead, firstStore, hadGuessed] = [run.reads.length, run.stores.length, run.hasGuessed];
  const site = siteOf(caller);
  const isOwn = (writer: Writer): writer is Author => writer.kind === 'author' && writer.site === site;
  const frame = modelFrame(caller, call.method);
  frame.crossing = { operands: inputsOf(call), firstRead };
  if (canThrow) mayThrow(caller, entry);
  run.hasGuessed = false;
  const looksInside = onlyDescribes(call.method) || call.method.name === 'equals';
  noteGlance(run, looksInside ? inputsOf(call) : call.args);
  const inner = { ...call, args: call.args.map(derived) };
  const exit = run.budget.forLibraryCall(() => work(frame, entry, inner));
  const hasGuessed = run.hasGuessed;
  run.hasGuessed ||= hadGuessed;
  if (!exit) return undefined;
  const { state, value } = exit;
  const stores = run.stores.slice(firstStore);
  doubtPartialStores(state, stores, isOwn);
  if (canThrow) mayThrow(caller, state);
  if (call.method.returns === 'void') return exit;

  const onlyReads = onlyDescribes(call.method);
  const loaded = value.from.filter((writer) => writer !== DERIVED);
  let from = value.isComputed && loaded.length > 1 ? doubted(loaded) : loaded;
  const mayCache = call.args.length === 0 && (onlyReads || isNamedAsGetter(call.method));
  // What it has just brought up to date comes from whatever it read to do that.
  const isRefreshed = loaded.some((writer) => isOwn(writer) && (mayCache || writer.act === 'reaches'));
  if (loaded.length === 0 || loaded.length < value.from.length || isRefreshed) {
    const changedNothing = onlyReads || stores.every(({ object }) => object.creator?.site === site);
    const isWhole = call.args.length === 0 && changedNothing && !hasGuessed;
    const { sources, besides } = sourcesOf(run.reads.slice(firstRead), isWhole, isOwn);
    const maker = authorOf(frame, 'makes');
    const isNew = value.objects.some(({ creator }) => creator?.site === site);
    const made =
      sources.length > 0 && !isNew
        ? NONE
        : [hasGuessed || loaded.length + sources.length + besides.length > 0 ? unsure(maker) : maker];
    from = union(union(loaded, loaded.length > 0 || isNew ? doubted(sources) : sources), union(made, besides));
  }
  // A call that changes its receiver and then returns it, or tells how that went, is behind its own result.
  const isReceiver = call.receiver?.objects.some((object) => value.objects.includes(object));
  const hasChanged = !mayCache && stores.some(({ object, author }) => isOwn(author) && object.creator?.site !== site);
  if (hasChanged && (isReceiver || call.method.returns === 'boolean'))
    from = union(from, [unsure(authorOf(frame, 'makes'))]);
  if (mayCache) keepWriters(state, stores, from, isOwn, onlyReads);
  return { state, value: withFrom(identified(value), hasGuessed ? doubted(from) : from) };
}
