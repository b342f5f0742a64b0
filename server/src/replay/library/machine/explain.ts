// Turns what interpretation learned into verdicts.
import type { Summary } from '../../../analysis/summary';
import { memo } from '../../../base/memo';
import { isIndirection } from '../../../contracts/models';
import type { Call, Step } from '../../../trace/trace';
import { objectOf, valueKey, type Reference, type Value } from '../../../trace/values';
import { hasFailed, operandsOf } from '../log';
import { decided, isSettled, MAX_DOUBTS, type Verdict } from '../verdict';
import { Instance, isSame, NEVER, partsOf, reachable, slotName, type Cell } from './heap';
import { isBookkeeping, isCached, mayBeCached } from './bookkeeping';
import { derivedVerdict } from './derived';
import { Probe } from './probe';
import { verdictOn } from './versions';
import { foreignChanges } from './widen';
import type { Outcome, Shadow } from './shadow';

// Older calls that got stuck are not looked at: with this many after the write, the answer is in doubt anyway.
const MAX_UNEXPLAINED = 200;

export class Explainer {
  private readonly reaches = new Map<Outcome, ReadonlySet<Instance>>();

  constructor(
    readonly shadow: Shadow,
    private readonly summaryOf: (call: Call) => Summary | undefined,
  ) {}

  /** Undefined where the call could not be followed. */
  resultOf(call: Call): Verdict | undefined {
    const outcome = this.shadow.outcomes.get(call.step);
    const result = outcome?.result;
    if (!outcome || !result) return undefined;
    const { source } = result;
    const holders = new Set([...outcome.reads.keys()].map(({ holder }) => holder));
    // Storing the value that is already there writes it, though no result changes.
    const [only] = source ? [source] : outcome.reads.size === 1 ? outcome.reads.keys() : [];
    const isRepeat =
      only?.previous !== undefined &&
      isSame(only.previous.datum, only.datum) &&
      this.shadow.log.calleeOf(call).convention !== 'counts' &&
      !isCached(this.shadow, only);
    const verdict = source?.isGiven
      ? this.ofElement(outcome, source)
      : isRepeat
        ? verdictOn(this.shadow.world, only, false)
        : derivedVerdict(this.shadow, outcome);
    // A snapshot showed a change to what it read, and no call that was followed accounts for that.
    const isUnaccounted = [...outcome.reads.keys()].some(
      (cell) => !cell.isSure && cell.stored === NEVER && cell.at > (verdict?.writer ?? NEVER),
    );
    if (isUnaccounted && !source?.isGiven) return undefined;
    if (!verdict) return undefined;
    const watched = this.watchedParts(holders, verdict.writer ?? NEVER);
    // An element keeps its writer whatever happens on the way to it, as in a list that a framework has wrapped.
    const open = source?.isGiven && watched.has(source.holder) ? [] : [...holders].filter((each) => !watched.has(each));
    const doubted = this.doubted(verdict, new Set(open), outcome.at, source?.isGiven ? call.result : undefined);
    return (source && !isSettled(doubted) && this.guaranteedWrite(doubted, source)) || doubted;
  }

  /** Whether a call read an object that the application uses too or that another call changed, unreplayed. */
  readsBeyondFamily({ step }: Call): boolean {
    const { outcomes, family, log } = this.shadow;
    const holders = new Set([...(outcomes.get(step)?.reads.keys() ?? [])].flatMap(({ holder }) => holder.id ?? []));
    return [...holders].some(
      (id) => (!family.members.has(id) && log.isHandedOver(id)) || foreignChanges(this.shadow, id).length > 0,
    );
  }

  /** Who wrote a cell's value; with `asStorage`, who last stored into it, moves included. */
  ofCell(cell: Cell, before: Step, value: Value | undefined, asStorage: boolean): Verdict {
    return this.doubted(verdictOn(this.shadow.world, cell, asStorage), new Set([cell.holder]), before, value);
  }

  /** In order, the calls before a step that changed an object's own state, or may have. */
  mutationsOf(object: Reference, before: Step): Verdict[] {
    const { shadow } = this;
    const parts = partsOf(shadow.world.datumOf(object));
    const uncertain = new Set(shadow.unexplained);
    return [...shadow.outcomes.values()]
      .filter(({ call }) => call.step < before)
      .flatMap((outcome): Verdict[] => {
        const { call, cells } = outcome;
        const changes = cells.filter(
          (cell) =>
            parts.has(cell.holder) &&
            cell.holder.born !== call.step &&
            (cell.isGiven || !isSame(cell.datum, cell.previous?.datum)),
        );
        if (changes.length > 0)
          return isBookkeeping(shadow, outcome, changes)
            ? []
            : [decided('followed-change', call.step, 'mutated', changes[0].isSure)];
        return uncertain.has(outcome) && this.mayWrite(outcome, parts, undefined)
          ? [decided('could-reach', call.step, 'mutated', false)]
          : [];
      })
      .sort((a, b) => (a.writer ?? 0) - (b.writer ?? 0));
  }

  /** The latest candidate, where it got stuck but analysis shows that it always stores into this field of its receiver. */
  private guaranteedWrite({ writer = NEVER, doubts = [] }: Verdict, { holder, key }: Cell): Verdict | undefined {
    const { outcomes, family } = this.shadow;
    const last = outcomes.get(Math.max(writer, ...doubts));
    if (last?.stuck === undefined || !family.isWhole) return undefined;
    const { call } = last;
    const slot = slotName(key);
    const isOnHolder = holder.id !== undefined && objectOf(call.target)?.id === holder.id && !call.thrown;
    return isOnHolder && this.summaryOf(call)?.writes[`this.${slot}`] === 'always'
      ? { ...decided('always-writes', call.step, 'stored'), slot }
      : undefined;
  }

  /** The parts of those collections among some objects whose every change since a step has been replayed. */
  private watchedParts(objects: ReadonlySet<Instance>, since: Step): Set<Instance> {
    const { log, family } = this.shadow;
    const isWatched = ({ id }: Instance): boolean => {
      const past = id !== undefined && family.members.has(id) ? log.trace.pastOf(id) : undefined;
      return (
        past !== undefined && Math.min(past.changed ?? Infinity, log.firstEvent(id ?? 0)?.step ?? Infinity) <= since
      );
    };
    return new Set([...objects].filter(isWatched).flatMap((collection) => [...partsOf(collection)]));
  }

  private ofElement(outcome: Outcome, source: Cell): Verdict {
    const { copiedFrom, takenFrom, holder, origin } = source;
    if (takenFrom && mayBeCached(this.shadow, source)) {
      const behind = this.ofElement(outcome, takenFrom);
      return isCached(this.shadow, source) ? behind : { ...behind, isSure: false };
    }
    const isPiped = copiedFrom && holder.type.startsWith('java.util.Optional');
    // `findFirst()` and `max()` hand an element on, in an `Optional`.
    if (isPiped) return verdictOn(this.shadow.world, copiedFrom, false);
    const selection = new Probe(this.shadow, outcome, true).lastChange(origin);
    return {
      ...verdictOn(this.shadow.world, source, false),
      selectedBy: selection?.isSure ? selection.cell?.stored : undefined,
    };
  }

  /** Adds the calls since the write that got stuck and may have written it again. */
  private doubted(verdict: Verdict, holders: ReadonlySet<Instance>, before: Step, value: Value | undefined): Verdict {
    const { unexplained, family } = this.shadow;
    const since = unexplained
      .filter(({ call }) => call.step > (verdict.writer ?? NEVER) && call.step < before)
      .reverse();
    const doubts: Outcome[] = [];
    for (const outcome of since.slice(0, MAX_UNEXPLAINED))
      if (doubts.length < MAX_DOUBTS && this.mayWrite(outcome, holders, value)) doubts.push(outcome);
    const isSure = verdict.isSure && family.isWhole && since.length <= MAX_UNEXPLAINED;
    // If an uncertain store did not happen, the one before it still stands.
    const earlier = verdict.isSure ? undefined : verdict.previous?.writer;
    if (doubts.length === 0) return { ...verdict, isSure, doubts: earlier === undefined ? undefined : [earlier] };
    doubts.sort((a, b) => Number(hasFailed(a.call)) - Number(hasFailed(b.call)));
    const [{ call, stuck }] = doubts;
    const note = `${this.shadow.log.calleeOf(call).title} could not be followed: ${stuck}.`;
    const steps = doubts.map((doubt) => doubt.call.step);
    if (verdict.isSure) return { ...verdict, isSure, doubts: steps, note };
    // Where the state itself was never accounted for, the latest call that may have changed it is the likelier writer.
    const [writer, ...others] =
      verdict.role === 'created' || verdict.writer === undefined
        ? [...steps, ...[verdict.writer ?? []].flat()]
        : [verdict.writer, ...steps];
    return {
      ...verdict,
      writer,
      role: writer === verdict.writer ? verdict.role : 'changed',
      isSure,
      doubts: others,
      note,
    };
  }

  /** A snapshot shows every store but that of a value which was already there. */
  private mayWrite(outcome: Outcome, holders: ReadonlySet<Instance>, value: Value | undefined): boolean {
    const { call, covered } = outcome;
    const { log, world } = this.shadow;
    const operands = log.calleeOf(call).model?.is === 'observer' ? operandsOf(call).slice(0, 1) : operandsOf(call);
    const reached = memo(this.reaches, outcome, () => reachable(operands.map((operand) => world.datumOf(operand))));
    // A static method that is asked about its class's state can have written any of it, through no operand.
    const isShared = call.site.dispatch === 'static' && this.shadow.family.isStatic;
    const touched = [...holders].filter((holder) => isShared || reached.has(holder));
    const own = call.target && touched.length > 0 ? partsOf(world.datumOf(call.target)) : new Set();
    const isSeen = touched.every(({ id }) => id !== undefined && covered?.has(id));
    // An indirect call's arguments are in an array, out of sight. `in.read(buffer)` stores whatever it finds.
    const isHanded =
      touched.some(({ id, length }) => length !== undefined && call.args.some((arg) => objectOf(arg)?.id === id)) ||
      isIndirection(log.calleeOf(call).method) ||
      (value !== undefined && call.args.some((arg) => valueKey(arg) === valueKey(value)));
    // `statement.executeUpdate(sql)` can store the same count again. Only an object that the application gave must be
    // handed over anew. A call that returns a value is taken to have only read if it changes nothing or is given nothing.
    const mayRepeat =
      objectOf(value) === undefined &&
      (!call.result || (outcome.cells.length > 0 && call.args.length > 0)) &&
      touched.some((holder) => own.has(holder));
    if (touched.length === 0 || (isSeen && !isHanded && !mayRepeat)) return false;
    const summary = this.summaryOf(call);
    return !summary?.complete || Object.values(summary.writes).some((guarantee) => guarantee !== 'never');
  }
}
