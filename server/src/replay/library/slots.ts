// A library's stores into the arrays and fields that the application reads itself. There every store counts.
import type { Task } from '../../base/task';
import { canChange } from '../../contracts/contract';
import { isPlatformClass } from '../../contracts/lookup';
import { fillsArray } from '../../contracts/models';
import { isArray, isValueType, OBJECT } from '../../flow/types';
import type { Site } from '../../trace/sites';
import type { Call, Step } from '../../trace/trace';
import { valueKey, type Reference, type Value } from '../../trace/values';
import type { Cell } from '../writes';
import type { Engines } from './engines';
import { isConstruction, numberOf, objectOf, type CallLog } from './log';
import { attempt, fieldKey, Instance, NEVER, type Cell as Version } from './machine/heap';
import type { Explainer } from './machine/explain';
import { reflectedStore, unseenStore } from './reflection';
import { MAX_DOUBTS, type Verdict } from './verdict';

/** What an array needs to be answered from the log alone: no call kept it, so only those that get it can write it. */
function isBorrowedAt(log: CallLog, site: Site): boolean {
  const { contract, model, method } = log.calleeAt(site);
  if (contract) return !contract.effects.some(({ does }) => does === 'view');
  if (model || isValueType(method.owner)) return true;
  const givesObject =
    site.dispatch !== 'static' ||
    !(isValueType(method.returns) || method.returns === 'void' || isArray(method.returns));
  return isPlatformClass(method.owner) && (!givesObject || !method.parameters.some(isArray));
}

/** Whether a call stored into an element; undefined where only its code can tell. */
function storesElement(log: CallLog, call: Call, array: Reference, index: number): boolean | undefined {
  const { contract, model, method } = log.calleeOf(call);
  const positions = call.args.flatMap((arg, position) => (objectOf(arg)?.id === array.id ? [position] : []));
  const within = (from: Value, count: number): boolean => index >= numberOf(from) && index < numberOf(from) + count;
  if (model?.is === 'arraycopy')
    return !call.thrown && positions.includes(2) && within(call.args[3], numberOf(call.args[4]));
  if (model && model.is !== 'access') return false;
  if (!contract) {
    const isOpaque =
      isPlatformClass(method.owner) && !model && positions.every((position) => method.parameters[position] === OBJECT);
    return isOpaque || (isValueType(method.owner) && !fillsArray(method)) ? false : undefined;
  }
  if (!positions.some((position) => canChange(contract, position))) return false;
  const [effect] = contract.effects;
  if (effect.does !== 'store' || call.thrown) return undefined;
  const { place } = effect;
  return (
    place.at !== 'range' ||
    within(call.args[place.from], numberOf(call.args[place.to]) - numberOf(call.args[place.from]))
  );
}

/** Whether the array that a call returned is one that the library does not keep. */
function isHandedOver(log: CallLog, producer: Call): boolean {
  const { contract, model, method } = log.calleeOf(producer);
  const isCopy = contract?.effects.some(({ does }) => does === 'copy') === true;
  return (
    isCopy || model !== undefined || isValueType(method.owner) || (isPlatformClass(method.owner) && !producer.target)
  );
}

export class Slots {
  private readonly log: CallLog;

  constructor(private readonly engines: Engines) {
    this.log = engines.log;
  }

  /** The library's last store after the application's own at `after`. Undefined if there can have been none. */
  lastStore(
    slot: Cell,
    after: Step | undefined,
    before: Step,
    seen: Value | undefined,
    task: Task,
  ): Verdict | undefined {
    const { log } = this;
    const { object } = slot;
    const own = after === undefined ? undefined : log.trace.event(after);
    const isStore = own?.site.kind === 'writeField' || own?.site.kind === 'writeElement';
    const isContradicted =
      isStore && own.value !== undefined && seen !== undefined && valueKey(own.value) !== valueKey(seen);
    if (slot.kind === 'element') {
      const direct = this.byLog(slot.object, slot.index, after, before);
      if (direct !== 'unknown' && (direct || !isContradicted)) {
        const { explainer, cell } = direct && seen === undefined ? this.byCode(slot, before, task) : {};
        return direct && cell?.stored === direct.writer
          ? { ...direct, value: cell && explainer?.shadow.world.valueIn(cell) }
          : direct;
      }
    } else {
      const reflected = reflectedStore(log, slot, this.accessSites(object), after, before, seen);
      if (reflected && reflected !== 'unknown') return reflected;
      if (!isContradicted && !this.mayBeWritten(slot, isStore, reflected === 'unknown'))
        return unseenStore(log, slot, after, before, seen);
    }
    const { explainer, cell } = this.byCode(slot, before, task);
    // No call that was followed went near the static field's class.
    if (!object && !cell && !isContradicted) {
      const { unexplained, family } = explainer.shadow;
      const doubts = unexplained.flatMap(({ call }) =>
        call.step > (after ?? NEVER) && log.calleeOf(call).model ? [call.step] : [],
      );
      const isOpen = after !== undefined && (doubts.length > 0 || family.start > after);
      return isOpen ? { writer: after, role: 'stored', isSure: false, doubts: doubts.slice(-MAX_DOUBTS) } : undefined;
    }
    const verdict = cell && explainer.ofCell(cell, before, seen, true);
    const isRight = cell !== undefined && (seen === undefined || explainer.shadow.world.matches(cell.datum, seen));
    // What a library's constructor stores is more than the default that its `new` gives.
    const isConstructed =
      own?.site.dispatch !== undefined && cell?.stored === cell?.holder.born && cell?.holder.slots.has(cell.key);
    const isOwn = verdict?.writer === undefined || (verdict.writer <= (after ?? NEVER) && !isConstructed);
    const doubts = (verdict?.doubts ?? []).filter((step) => step > (after ?? NEVER));
    if (isRight && verdict && !isOwn) return verdict;
    if (isRight && !isContradicted && after !== undefined) {
      const isOpen = doubts.length > 0 || explainer.shadow.family.start > after;
      if (isOpen) return { writer: after, role: 'stored', isSure: false, doubts, note: verdict?.note };
      return slot.kind === 'field' ? unseenStore(log, slot, after, before, seen) : undefined;
    }
    const [writer, ...others] = doubts.length > 0 ? doubts : this.suspects(object, after, before);
    if (writer === undefined && !isContradicted) return undefined;
    const isSure = cell !== undefined && !isRight && doubts.length === 1 && explainer.shadow.family.start === 0;
    return {
      writer,
      role: 'stored',
      isSure,
      doubts: others,
      note: verdict?.note ?? 'A library stored this in a way that the recording does not show.',
    };
  }

  /** Latest first, every store by a library before a step. */
  history(slot: Cell, before: Step, task: Task): Verdict[] {
    const { log } = this;
    if (slot.kind === 'element') {
      const { object, index } = slot;
      const sites = log.sitesWith(object.id);
      const calls = [...log.calls({ object: object.id, sites: sites.map(({ id }) => id), before, backward: true })];
      const answers = calls.map((call) => storesElement(log, call, object, index));
      if (sites.every((site) => isBorrowedAt(log, site)) && !answers.includes(undefined) && !log.producerOf(object.id))
        return calls.flatMap((call, at) =>
          answers[at] ? [{ writer: call.step, role: 'stored', isSure: true } as const] : [],
        );
    } else if (!this.mayBeWritten(slot, true, this.accessSites(slot.object).length > 0)) return [];
    const stores: Verdict[] = [];
    const { explainer, cell: last } = this.byCode(slot, before, task);
    for (let cell = last; cell; cell = cell.previous)
      if (cell.stored !== NEVER && log.trace.siteAt(cell.stored).kind === 'call')
        stores.push({
          writer: cell.stored,
          role: 'stored',
          isSure: cell.isSure,
          value: explainer.shadow.world.valueIn(cell),
        });
    return stores;
  }

  private byLog(
    array: Reference,
    index: number,
    after: Step | undefined,
    before: Step,
  ): Verdict | undefined | 'unknown' {
    const { log } = this;
    const sites = log.sitesWith(array.id);
    const producer = log.producerOf(array.id);
    if (!sites.every((site) => isBorrowedAt(log, site)) || (producer && !isHandedOver(log, producer))) return 'unknown';
    for (const call of log.calls({
      object: array.id,
      sites: sites.map(({ id }) => id),
      after,
      before,
      backward: true,
    })) {
      const stores = storesElement(log, call, array, index);
      if (stores === undefined) return 'unknown';
      if (stores) return { writer: call.step, role: log.calleeOf(call).model ? 'copied' : 'stored', isSure: true };
    }
    return producer && producer.step > (after ?? NEVER)
      ? { writer: producer.step, role: 'copied', isSure: true }
      : undefined;
  }

  /** A library reaches a field that it declares itself, that a handle names, or of an object that it made. */
  private mayBeWritten(
    { object, field }: Extract<Cell, { kind: 'field' }>,
    wasStored: boolean,
    isHandled: boolean,
  ): boolean {
    const { log } = this;
    if (!log.classes.isRecorded(log.hierarchy.field(field)?.owner ?? field.owner)) return object !== undefined;
    if (isHandled) return true;
    const producer = object && !wasStored ? log.producerOf(object.id) : undefined;
    return producer !== undefined && !isConstruction(producer);
  }

  private accessSites(object: Reference | undefined): Site[] {
    const { log } = this;
    const all = log.modelledSites(
      (model) => model.is === 'access' && model.access !== 'get' && model.address !== 'element',
    );
    return object && all.length > 0 ? log.sitesWith(object.id).filter((site) => all.includes(site)) : all;
  }

  private byCode(slot: Cell, before: Step, task: Task): { explainer: Explainer; cell?: Version } {
    const { object } = slot;
    const explainer = this.engines.explainer(
      object ? { seeds: [object], end: before } : { seeds: [], sites: this.accessSites(undefined), end: before },
      task,
    );
    const { world } = explainer.shadow;
    const declared = slot.kind === 'field' ? (world.hierarchy.field(slot.field) ?? slot.field) : undefined;
    const holder = object ? world.datumOf(object) : declared && world.statics.get(declared.owner);
    const key = slot.kind === 'element' ? slot.index : fieldKey(declared ?? slot.field);
    if (!(holder instanceof Instance)) return { explainer };
    return { explainer, cell: attempt(() => world.loader(holder, key, world.typeOfSlot(holder, key), before)) };
  }

  /** The library calls that got the object, made it, or were running when it was made. */
  private suspects(object: Reference | undefined, after: Step | undefined, before: Step): Step[] {
    const { log } = this;
    const sites = (object ? log.sitesWith(object.id) : this.accessSites(undefined)).filter((site) => {
      const { contract, model } = log.calleeAt(site);
      return !contract && model?.is !== 'observer';
    });
    const found: Step[] = [];
    for (const { step } of log.calls({
      object: object?.id,
      sites: sites.map(({ id }) => id),
      after,
      before,
      backward: true,
    }))
      if (found.push(step) >= MAX_DOUBTS) break;
    const producer = object && log.producerOf(object.id);
    return producer && (producer.end ?? Infinity) > (after ?? NEVER) ? [...found, producer.step] : found;
  }
}
