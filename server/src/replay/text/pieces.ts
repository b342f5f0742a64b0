// Which call put each stretch of text into a builder or a writer. It plays their contracts, and runs no bytecode.
import {
  editOf,
  holdsText,
  measuresText,
  passesTextOn,
  takesText,
  type Addition,
  type TextEdit,
} from '../../contracts/text';
import { isArray } from '../../flow/types';
import type { Call, Step } from '../../trace/trace';
import { numberOf, objectOf, type Reference, type Value } from '../../trace/values';
import { methodAt } from '../calls';
import { producerOf, type Run } from '../run';
import { printed } from './characters';

// About a second's reading. A text made by more calls than this is followed as any other library object is.
const MAX_EDITS = 200_000;

export interface Piece {
  readonly step: Step;
  /** The argument of that call that it is a part of, and where in that it starts. */
  readonly argument?: number;
  readonly offset: number;
  /** NaN where the arguments do not show it. */
  readonly length: number;
  readonly text?: string;
}

export interface Pieces {
  /** In the order of the text. */
  readonly pieces: readonly Piece[];
  /** The calls that took some of it away, or turned it round, with where they began. */
  readonly cuts: readonly { readonly step: Step; readonly from: number }[];
  /** The call that made the holder, or last emptied it. */
  readonly start: Step;
}

interface Edit {
  readonly call: Call;
  readonly edit: TextEdit;
}

const lengthOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, { length }) => sum + length, 0);

/** `sb.setLength(0)`, `sb.delete(0, sb.length())`, or the `new`. */
function isFreshStart(run: Run, holder: Reference, { call, edit }: Edit): boolean {
  if (call.site.dispatch === 'new' || edit.does === 'reset') return true;
  if (numberOf(call.args[0]) !== 0 || edit.does !== 'deleteRange')
    return edit.does === 'setLength' && numberOf(call.args[0]) === 0;
  const end = producerOf(run, call.step, -1);
  const measured = end !== undefined && run.trace.siteAt(end).kind === 'result' ? run.trace.call(end) : undefined;
  return (
    objectOf(measured?.target)?.id === holder.id && measured !== undefined && measuresText(methodAt(measured.site))
  );
}

/** The library calls that got an object before a step, latest first, and last the one that made it. */
function* callsWith({ trace, task }: Run, { id }: Reference, before: Step): Iterable<Call> {
  const sites = [...trace.callSitesWith(id, ({ dispatch }) => dispatch !== 'lambda')].map((site) => site.id);
  for (const step of sites.length > 0 ? trace.find({ sites, object: id, before, backward: true }) : []) {
    task.checkpoint();
    const call = trace.call(step);
    if (call.callee === undefined && !call.thrown) yield call;
  }
  const first = trace.first({ object: id });
  if (first !== undefined && trace.siteAt(first).kind === 'result' && trace.siteAt(first).dispatch === 'new')
    yield trace.call(first);
}

/** In order, what was done to a holder and its wrappers since it was last empty. Undefined if a library made it. */
function editsOf(run: Run, holder: Reference, before: Step): Edit[] | undefined {
  const edits: Edit[] = [];
  const sinks = [holder];
  let start: Step | undefined;
  for (const sink of sinks) {
    for (const call of callsWith(run, sink, before)) {
      if (call.step < (start ?? -1)) break;
      const method = methodAt(call.site);
      const made = call.site.dispatch === 'new' ? objectOf(call.result) : undefined;
      const isOwn = (made ?? objectOf(call.target))?.id === sink.id;
      const isHanded = call.args.some(
        (arg, at) => objectOf(arg)?.id === sink.id && takesText(method.parameters[at] ?? ''),
      );
      if (made && !isOwn && passesTextOn(made.type)) sinks.push(made);
      else if (isOwn || isHanded) edits.push({ call, edit: isOwn ? editOf(method) : { does: 'addUnknown' } });
      if (edits.length > MAX_EDITS) return undefined;
      if (isOwn && sink === holder && isFreshStart(run, holder, edits[edits.length - 1])) start = call.step;
    }
    if (start === undefined) return undefined;
  }
  return edits.sort((a, b) => a.call.step - b.call.step);
}

/** What the application's own `toString` gave a library that printed its object. */
function calledText({ trace }: Run, call: Call): Value | undefined {
  const [frame] = call.end === call.step + 1 ? [] : trace.entered(call.step);
  const exit = frame === undefined ? undefined : trace.exit(frame);
  return exit === undefined ? undefined : trace.event(exit).value;
}

function pieceOf(run: Run, call: Call, { argument, cut, isCode }: Addition): Piece {
  const given = call.args[argument];
  const object = objectOf(given);
  const isPlain = object === undefined || object.text !== undefined || isArray(object.type);
  const shown = isPlain ? given : (calledText(run, call) ?? given);
  const whole = isCode ? String.fromCodePoint(Math.max(0, numberOf(given)) % 0x110000) : printed(shown);
  const inner = object && !cut && holdsText(object.type) ? piecesOf(run, object, call.step) : undefined;
  const [first, second] = [1, 2].map((after) => numberOf(call.args[argument + after]));
  const offset = cut ? first : 0;
  const size = inner ? lengthOf(inner.pieces) : (objectOf(shown)?.length ?? whole?.length ?? NaN);
  const length = cut === 'offset, count' ? second : cut ? second - first : size;
  return { step: call.step, argument, offset, length, text: whole?.slice(offset, offset + length) };
}

/** The part of the text between two positions. */
export function between(pieces: readonly Piece[], from: number, to: number): Piece[] {
  let position = 0;
  return pieces.flatMap((piece) => {
    const [start, end] = [Math.max(0, from - position), Math.min(piece.length, to - position)];
    position += piece.length;
    if (end <= start) return [];
    return { ...piece, offset: piece.offset + start, length: end - start, text: piece.text?.slice(start, end) };
  });
}

const unknownPiece = ({ step }: Call): Piece => ({ step, offset: 0, length: NaN });

/** The stretch that an edit replaces. */
function stretchOf({ call: { args }, edit }: Edit): [number, number] | undefined {
  const [first, second] = args.map(numberOf);
  const place = edit.does === 'add' ? edit.place : edit.does;
  if (place === 'at index') return [first, first];
  if (place === 'over index' || place === 'deleteOne') return [first, first + 1];
  if (place === 'over range' || place === 'deleteRange') return [first, second];
  return place === 'setLength' ? [first, Infinity] : undefined;
}

/** Gives each piece of unknown length what lies between its neighbours in the text. */
function fitted(pieces: readonly Piece[], text: string): Piece[] | undefined {
  let position = 0;
  const result: Piece[] = [];
  for (const [index, piece] of pieces.entries()) {
    let { length } = piece;
    if (Number.isNaN(length)) {
      const next = pieces.at(index + 1);
      const rest = lengthOf(pieces.slice(index + 1));
      const end = Number.isNaN(rest) ? (next?.text ? text.indexOf(next.text, position) : position) : text.length - rest;
      length = end - position;
    }
    if (length < 0 || (piece.text && !text.startsWith(piece.text.slice(0, text.length - position), position)))
      return undefined;
    result.push({ ...piece, length, text: text.slice(position, position + length) });
    position += length;
  }
  return result;
}

/** `shown` is the whole text, where the program asked for it. Undefined where the calls do not account for it. */
export function piecesOf(run: Run, holder: Reference, before: Step, shown?: Reference): Pieces | undefined {
  const [first, ...later] = editsOf(run, holder, before) ?? [];
  if (!first) return undefined;
  let pieces: Piece[] = [];
  const cuts: { step: Step; from: number }[] = [];
  for (const each of first.edit.does === 'add' ? [first, ...later] : later) {
    const { call, edit } = each;
    const added = edit.does === 'add' ? [pieceOf(run, call, edit)] : [];
    if (edit.does === 'addUnknown' || (edit.does === 'add' && edit.endsLine)) added.push(unknownPiece(call));
    const stretch = stretchOf(each);
    if (!stretch && edit.does !== 'reverse') {
      pieces.push(...added);
      continue;
    }
    if (Number.isNaN(lengthOf(pieces))) return undefined;
    if (edit.does !== 'add') cuts.push({ step: call.step, from: stretch?.[0] ?? 0 });
    pieces = stretch
      ? [...between(pieces, 0, stretch[0]), ...added, ...between(pieces, stretch[1], Infinity)]
      : pieces.reverse().map(({ step, length }) => ({ step, length, offset: 0 }));
  }
  const whole = shown?.digest === undefined ? shown?.text : undefined;
  const known = whole === undefined ? pieces : fitted(pieces, whole);
  const length = shown?.length ?? whole?.length;
  if (!known || Number.isNaN(lengthOf(known)) || lengthOf(known) !== (length ?? lengthOf(known))) return undefined;
  return { pieces: known.filter((piece) => piece.length > 0), cuts, start: first.call.step };
}
