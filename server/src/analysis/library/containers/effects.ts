// Carries out a call's contract on the abstract heap.
import type { Contract, Effect, Operand, Place as ContractPlace, Stored } from '../../../contracts/contract';
import { CONSTRUCTOR } from '../../../flow/classes';
import { isArray, OBJECT, UNKNOWN_TYPE, type TypeName } from '../../../flow/types';
import { authorOf, joinExits, unsure, type Call, type Exit, type Frame } from '../../machine/frame';
import { allocate, elementAt, readCell } from '../../machine/memory';
import { unknownValue } from '../../machine/unknown';
import { cellOf } from '../../state/cells';
import { DERIVED, type View } from '../../state/model';
import { NONE, union } from '../../state/sets';
import { CAPACITY, MOVES, OTHER_ELEMENTS, SIZE } from '../../state/slots';
import type { State } from '../../state/state';
import {
  ANY_PRIMITIVE,
  ANY_SCALAR,
  identified,
  isNothing,
  isNull,
  joinValues,
  NOTHING,
  NULL,
  numberOf,
  objectValue,
  scalarValue,
  withFrom,
  type Value,
} from '../../state/values';
import { copied, derived } from '../boundary';
import { callFunction, repeatedly } from '../callbacks';
import { isApplicationCode, partsOf, readWhole } from '../opaque';
import {
  clear,
  fill,
  insert,
  makeEmpty,
  mayBeAbsent,
  mayBePresent,
  move,
  perhaps,
  put,
  remove,
  removeSome,
} from './changes';
import { anyItem, joinedValue, list, listByCode, partAt, search, type Item, type Listing } from './elements';
import {
  advance,
  indexOf,
  locate,
  makeView,
  partOf,
  positionOf,
  shownSize,
  storedSize,
  windowsOf,
  type Window,
} from './windows';

type EffectOf<Does extends Effect['does']> = Extract<Effect, { does: Does }>;

const ANY_ARRAY: TypeName = `${UNKNOWN_TYPE}[]`;

/** One call on one window. `state` is replaced as callbacks run. */
class Performance {
  result: Value | undefined;
  /** What the callback that was visited last returned. */
  private produced = NOTHING;
  private readonly called = new Set<Value>();

  constructor(
    private readonly frame: Frame,
    public state: State,
    private readonly call: Call,
    private readonly on: Operand,
    private window: Window | undefined,
  ) {}

  perform(effect: Effect): void {
    if (effect.does === 'create') return this.create(effect);
    if (effect.does === 'copy') return this.copy(effect);
    const { window, frame, state } = this;
    if (!window) return;
    switch (effect.does) {
      case 'read':
        return this.read(window, effect);
      case 'store':
        return this.store(window, effect);
      case 'insert':
        return this.insert(window, effect);
      case 'remove':
        return this.remove(window, effect);
      case 'move':
        return move(frame, state, window, this.permutation(window, effect));
      case 'derive':
        return this.derive(window, effect);
      case 'find':
        return this.find(window, effect);
      case 'view':
      case 'cursor':
      case 'pipe':
        return this.view(window, effect);
      case 'visit':
        return this.visit(window, this.call.args[effect.callback]);
      case 'transform':
        return this.transform(window);
    }
  }

  /** Runs the application's callbacks that no effect has named, such as a collector's or a supplier of a default. */
  finish(): Exit {
    const { frame, call } = this;
    const takesFunction = (index: number): boolean =>
      call.method.parameters[index] !== OBJECT && !isArray(call.method.parameters[index] ?? '');
    const unused = call.args.filter((value, index) => !this.called.has(value) && takesFunction(index));
    const closures = [...partsOf(frame, this.state, unused)].filter(
      (object) => object.traits.closure && isApplicationCode(frame, object),
    );
    for (const closure of call.method.name === CONSTRUCTOR ? [] : closures) {
      if (this.window) this.visit(this.window, objectValue(closure), true);
      if (this.result && call.method.name.startsWith('orElseGet'))
        this.result = joinValues(this.result, derived(this.produced));
    }
    return { state: this.state, value: this.result ?? derived(unknownValue(frame, call.method.returns)) };
  }

  private operand(operand: Operand): { value: Value; type: TypeName } {
    const { method, receiver, args } = this.call;
    if (operand === 'result') return { value: this.result ?? NOTHING, type: method.returns };
    return operand === 'this'
      ? { value: receiver ?? NOTHING, type: method.owner }
      : { value: args[operand], type: method.parameters[operand] };
  }

  private locate(window: Window, place: ContractPlace): ReturnType<typeof locate> {
    return locate(this.frame, this.state, window, place, this.call.args);
  }

  private read(window: Window, { place: where, part, orElse }: EffectOf<'read'>): void {
    const { frame, state, call } = this;
    const place = this.locate(window, where);
    const cell = readCell(frame, state, place);
    if (window.shape === 'sequence' && !window.isArray) readCell(frame, state, { base: window.base, slot: MOVES });
    if (where.at === 'next' || where.at === 'previous') advance(state, window, where.at === 'next' ? 1 : undefined);
    let found =
      window.isArray || mayBePresent(cell) ? partAt(frame, state, window, place, cell, partOf(window, part)) : NOTHING;
    const atEnd = where.at === 'first' || where.at === 'last';
    const isFilled = atEnd && (shownSize(frame, state, window) ?? 0) > 0;
    const toleratesNone =
      where.at === 'key' || where.at === 'one' || (atEnd && /^(poll|peek|orElse(Get)?$)|Entry$/.test(call.method.name));
    if (toleratesNone && !isFilled && (mayBeAbsent(cell) || !window.isWhole)) {
      const size = atEnd ? readCell(frame, state, { base: window.base, slot: SIZE }).writers : NONE;
      found = joinValues(
        found,
        withFrom(
          orElse === undefined ? NULL : call.args[orElse],
          window.isWhole && atEnd && !mayBePresent(cell) ? size : cell.removed,
        ),
      );
    }
    this.result = isNothing(found) ? withFrom(unknownValue(frame, call.method.returns), cell.removed) : found;
  }

  private invoke(callback: Value, args: readonly Value[], isCertain: boolean): Value {
    const index = this.call.args.indexOf(callback);
    const once = (frame: Frame, state: State): Exit | undefined =>
      callFunction(frame, state, callback, args, this.call.method.parameters[index]);
    this.called.add(callback);
    const exit = once(this.frame, this.state.fork());
    if (exit && isCertain) this.state = exit.state;
    else if (exit) this.state.absorb(exit.state);
    return exit?.value ?? NOTHING;
  }

  private store(window: Window, { place: where, value: stored, when, only }: EffectOf<'store'>): void {
    const { frame, call } = this;
    if (where.at === 'all' || where.at === 'range') {
      const value = this.valueForAll(stored);
      if (only !== undefined)
        return put(frame, this.state, window, { base: window.base, slot: OTHER_ELEMENTS }, undefined, value, 'true');
      const bound = (argument: number): number | undefined =>
        indexOf(frame, this.state, window, { at: 'index', argument }, call.args);
      const [from, to] =
        where.at === 'range' ? [bound(where.from), bound(where.to)] : window.isWhole ? [0, 'end' as const] : [];
      return fill(frame, this.state, window, from, to, () => value);
    }
    const key = where.at === 'key' ? call.args[where.argument] : undefined;
    if ('argument' in stored)
      return put(frame, this.state, window, this.locate(window, where), key, call.args[stored.argument], when);
    const old = readCell(frame, this.state, this.locate(window, where));
    const needsOld = when === 'present' || stored.orElse !== undefined;
    const runs = when === 'absent' ? mayBeAbsent(old) : !needsOld || mayBePresent(old);
    const isCertain = when === 'absent' ? !mayBePresent(old) : !needsOld || !mayBeAbsent(old);
    const present = withFrom(
      !needsOld && mayBeAbsent(old) ? joinValues(old.value, NULL) : old.value,
      needsOld ? old.writers : union(old.writers, old.removed),
    );
    const args = stored.orElse === undefined ? [key ?? NULL, present] : [present, call.args[stored.orElse]];
    this.called.add(call.args[stored.callback]);
    const computed = runs ? this.invoke(call.args[stored.callback], args, isCertain) : NOTHING;
    const value =
      stored.orElse !== undefined && mayBeAbsent(old) ? joinValues(computed, call.args[stored.orElse]) : computed;
    const place = this.locate(window, where);
    const drop = (state: State): void => remove(frame, state, window, place, false);
    if (isNull(value)) return when === 'absent' ? undefined : drop(this.state);
    if (!isNothing(value)) put(frame, this.state, window, place, key, derived({ ...value, isNullable: false }), when);
    if (value.isNullable && value.scalar === undefined && when !== 'absent') perhaps(this.state, drop);
  }

  private valueForAll(stored: Stored): Value {
    if ('argument' in stored) return this.call.args[stored.argument];
    const callback = this.call.args[stored.callback];
    if (!this.called.has(callback)) this.repeat(callback, [derived(ANY_PRIMITIVE)], true);
    return derived(this.produced);
  }

  private add(state: State, window: Window, index: number | 'end' | undefined, { key, value }: Item): void {
    const { frame } = this;
    if (window.shape === 'set') put(frame, state, window, elementAt(state, window.base, value), value, value, 'absent');
    else if (window.shape !== 'map') insert(frame, state, window, index, value);
    else if (key) put(frame, state, window, elementAt(state, window.base, key), key, value, 'always');
    else
      put(
        frame,
        state,
        window,
        { base: window.base, slot: OTHER_ELEMENTS },
        unknownValue(frame, OBJECT),
        joinValues(value, derived(unknownValue(frame, OBJECT))),
        'always',
      );
  }

  private insertionIndex(window: Window, place: ContractPlace): number | 'end' | undefined {
    if (place.at === 'last') return window.isWhole && window.offset === 0 ? 'end' : undefined;
    return window.shape === 'sequence' ? indexOf(this.frame, this.state, window, place, this.call.args) : 'end';
  }

  private insert(window: Window, { place, value: stored }: EffectOf<'insert'>): void {
    const { frame, state, call } = this;
    const index = this.insertionIndex(window, place);
    const item = { value: 'argument' in stored ? call.args[stored.argument] : NOTHING };
    const size = storedSize(frame, state, window);
    const hasRoom = window.base.objects.every((object) => {
      if (!frame.run.world.is(object.type, 'java.util.concurrent.BlockingQueue')) return true;
      const capacity = numberOf(state.cell(object, CAPACITY).value);
      return capacity === Infinity || (size ?? Infinity) < (capacity ?? 0);
    });
    if (/^(offer|try)/.test(call.method.name) && !hasRoom)
      perhaps(state, (changed) => this.add(changed, window, index, item));
    else this.add(state, window, index, item);
    if (place.at === 'next') advance(state, window, 1);
    if (call.method.returns === OBJECT) this.result = item.value;
  }

  private remove(window: Window, { place: where, when }: EffectOf<'remove'>): void {
    const { frame, state, call } = this;
    const isKeyed = window.shape === 'set' || (window.shape === 'map' && (window.part ?? 'key') === 'key');
    if (where.at === 'all' && window.isWhole) return clear(frame, state, window);
    if (['all', 'accepted', 'among', 'notAmong', 'range'].includes(where.at)) return removeSome(frame, state, window);
    if (where.at === 'key' && !isKeyed) {
      const { isThere, index } = search(frame, state, window, call.args[where.argument]);
      const place =
        index === undefined || where.last
          ? { base: window.base, slot: OTHER_ELEMENTS }
          : elementAt(state, window.base, scalarValue(index));
      return isThere === false ? undefined : remove(frame, state, window, place, isThere === true);
    }
    const place = this.locate(window, where);
    const mayMiss = where.at === 'key' || (call.method.name.startsWith('poll') && !shownSize(frame, state, window));
    const drop = (changed: State): void => remove(frame, changed, window, place, !mayMiss);
    if ((when === 'true' && call.args.length > 1) || (where.at === 'key' && !window.isWhole)) perhaps(state, drop);
    else drop(state);
    if (where.at === 'current') advance(state, window, -1);
  }

  private permutation(window: Window, { how }: EffectOf<'move'>): ((index: number) => number) | undefined {
    const size = shownSize(this.frame, this.state, window);
    const [a, b] = this.call.args.slice(1).map(numberOf);
    if (size === undefined || window.offset !== 0) return undefined;
    if (how === 'reverse') return (index) => (index < size ? size - 1 - index : index);
    if (how === 'rotate' && a !== undefined)
      return (index) => (index < size ? (((index + a) % size) + size) % size : index);
    return how === 'swap' && a !== undefined && b !== undefined
      ? (index) => (index === a ? b : index === b ? a : index)
      : undefined;
  }

  private derive(window: Window, { from }: EffectOf<'derive'>): void {
    const { frame, state, call } = this;
    if (from === 'contents') return readWhole(frame, state, partsOf(frame, state, [window.base, ...call.args]));
    const size = shownSize(frame, state, window);
    const seen = window.stands ? numberOf(positionOf(state, window)) : 0;
    const { name } = call.method;
    const isEmpty = size === undefined || seen === undefined ? undefined : seen >= size;
    const flag = isEmpty === undefined || name === 'hasPrevious' ? undefined : Number(isEmpty === /empty$/i.test(name));
    const { writers } = readCell(frame, state, { base: window.base, slot: SIZE });
    this.result = withFrom(
      scalarValue(call.method.returns === 'boolean' ? flag : name === 'size' ? size : undefined),
      writers,
    );
  }

  private find(window: Window, { argument, part }: EffectOf<'find'>): void {
    const { frame, state, call } = this;
    const answer = (isThere: boolean | undefined): Value =>
      scalarValue(isThere === undefined || call.method.returns !== 'boolean' ? undefined : Number(isThere));
    if (window.shape === 'set' || (window.shape === 'map' && partOf(window, part) === 'key')) {
      const cell = readCell(frame, state, this.locate(window, { at: 'key', argument }));
      const isThere = !mayBePresent(cell) ? false : mayBeAbsent(cell) || !window.isWhole ? undefined : true;
      this.result = withFrom(answer(isThere), union(cell.added, cell.removed));
      return;
    }
    const { isThere, writers } = search(frame, state, window, call.args[argument]);
    const moves =
      call.method.returns === 'int' ? readCell(frame, state, { base: window.base, slot: MOVES }) : undefined;
    this.result = withFrom(answer(isThere), moves && isThere === undefined ? union(writers, moves.writers) : writers);
  }

  private view(window: Window, effect: EffectOf<'view' | 'cursor' | 'pipe'>): void {
    const { frame, state, call } = this;
    const { part, isWhole, offset } = window;
    let view: View = { part, isWhole, offset };
    let position: Value | undefined;
    if (effect.does === 'pipe') {
      if (effect.keeps === 'some')
        view = { part, isWhole: false, offset: call.method.name === 'findFirst' ? offset : undefined };
    } else if (effect.does === 'cursor') {
      view = {
        part: effect.part ?? part,
        isWhole,
        offset: effect.place.at === 'last' ? undefined : offset,
        stands: 'between',
      };
      position = effect.place.at === 'index' ? call.args[effect.place.argument] : scalarValue(0);
    } else if (effect.place.at === 'all') {
      view = {
        part: effect.part ?? part,
        isWhole,
        offset: effect.reversed ? undefined : offset,
        stands: window.stands,
      };
      position = window.stands && ANY_PRIMITIVE;
    } else {
      const start =
        effect.place.at === 'range'
          ? indexOf(frame, state, window, { at: 'index', argument: effect.place.from }, call.args)
          : undefined;
      view = { part, isWhole: false, offset: start };
    }
    this.result = withFrom(makeView(frame, state, call.method.returns, window, view, position), [
      unsure(authorOf(frame, 'makes')),
    ]);
  }

  private repeat(callback: Value, args: readonly Value[], runsAtLeastOnce: boolean): void {
    const first = runsAtLeastOnce ? this.invoke(callback, args, true) : NOTHING;
    const declared = this.call.method.parameters[this.call.args.indexOf(callback)];
    this.called.add(callback);
    const exit = repeatedly(this.frame, this.state, (frame, state) =>
      callFunction(
        frame,
        state,
        callback,
        args.map((value) => ({ ...value, token: {} })),
        declared,
      ),
    );
    [this.state, this.produced] = [exit.state, joinValues(first, exit.value)];
  }

  private visit(window: Window, callback: Value, evenIfEmpty = false): void {
    const { frame, call } = this;
    const size = shownSize(frame, this.state, window);
    const item = size === 0 ? undefined : anyItem(frame, this.state, window);
    this.called.add(callback);
    if (!item) return evenIfEmpty ? this.repeat(callback, [], false) : undefined;
    const visitsAll = /^(forEach|ifPresent|replaceAll)/.test(call.method.name) && !evenIfEmpty && !window.stands;
    const accumulated =
      call.method.name === 'reduce' ? joinValues(item.value, derived(unknownValue(frame, OBJECT))) : item.value;
    const argsFor = ({ key, value }: Item): Value[] =>
      key ? [key, value] : [call.method.name === 'reduce' ? accumulated : value, value];
    const { items, more } =
      visitsAll && window.shape === 'sequence' && (size ?? Infinity) <= 4
        ? list(frame, this.state, window)
        : { items: NONE, more: item };
    if (more) return this.repeat(callback, argsFor(item), visitsAll && (size ?? 0) > 0);
    this.produced = items.map((each) => this.invoke(callback, argsFor(each), true)).reduce(joinValues, NOTHING);
  }

  private transform(window: Window): void {
    const { frame, call } = this;
    const size = shownSize(frame, this.state, window);
    const made = (value: Value): Value => withFrom(value, union(value.from, [DERIVED]));
    const flat =
      call.method.name === 'flatMap' ? joinedValue(this.listing(this.produced, UNKNOWN_TYPE)) : this.produced;
    const value = call.method.name === 'reduce' ? joinValues(flat, joinedValue(list(frame, this.state, window))) : flat;
    const isOneEach = call.method.name.startsWith('map') && size !== undefined && size <= 8 && !value.isNullable;
    this.create({ does: 'create', holding: 'nothing' });
    if (!isNothing(value))
      this.addAll(
        'result',
        { at: 'last' },
        isOneEach
          ? { items: new Array<Item>(size).fill({ value: made(value) }) }
          : { items: NONE, more: { value: made(value) } },
      );
  }

  private create({ holding }: EffectOf<'create'>): void {
    const { frame, state, call } = this;
    const { method, receiver, args } = call;
    if (isArray(method.returns)) {
      const array = allocate(frame, state, method.returns.includes('.') ? ANY_ARRAY : method.returns);
      const size =
        method.name === 'copyOf' ? args[1] : scalarValue(this.window && shownSize(frame, state, this.window));
      state.setCell(array, SIZE, cellOf(size, [authorOf(frame, 'defaults')]));
      this.result = withFrom(objectValue(array), [authorOf(frame, 'makes')]);
      return;
    }
    if (method.name === CONSTRUCTOR) {
      for (const object of receiver?.objects ?? []) {
        makeEmpty(frame, state, object);
        object.traits.hasLooseKeys = method.parameters.some(
          (type, index) => type === 'java.util.Comparator' && !isNull(args[index]),
        );
        state.setCell(object, CAPACITY, cellOf(method.parameters[0] === 'int' ? args[0] : scalarValue(Infinity), NONE));
      }
      return;
    }
    const type =
      method.name === 'clone'
        ? (receiver?.objects[0].type ?? UNKNOWN_TYPE)
        : method.returns === OBJECT
          ? UNKNOWN_TYPE
          : method.returns;
    const object = allocate(frame, state, type);
    makeEmpty(frame, state, object);
    this.result = withFrom(
      identified(method.name === 'collect' ? joinValues(objectValue(object), ANY_SCALAR) : objectValue(object)),
      [authorOf(frame, 'makes')],
    );
    const pairs = args.flatMap((key, index) => (index % 2 === 0 ? [{ key, value: args[index + 1] }] : []));
    const isOptional = type === 'java.util.Optional' && args[0]?.isNullable && method.name !== 'of';
    if (holding === 'pairs') this.addAll('result', { at: 'last' }, { items: pairs });
    if (holding === 'repeats') this.addAll('result', { at: 'last' }, { items: NONE, more: { value: args[1] } });
    if (holding === 'arguments' && !(isOptional && isNull(args[0]))) {
      this.addAll(
        'result',
        { at: 'last' },
        isOptional ? { items: NONE, more: { value: args[0] } } : { items: args.map((value) => ({ value })) },
      );
    }
  }

  private listing(value: Value, type: TypeName): Listing {
    const windows = windowsOf(this.frame, this.state, value, type);
    if (!windows) return value.objects.length > 0 ? listByCode(this.frame, this.state, value, type) : { items: NONE };
    const listings = windows.map((window) => list(this.frame, this.state, window));
    if (listings.length === 1 && windows[0].shape === 'sequence') return listings[0];
    const all = listings.flatMap(({ items, more }) => (more ? [...items, more] : items));
    const isKeyed = listings.length === 1 && !listings[0].more;
    if (isKeyed || all.length === 0) return { items: all, isShuffled: true };
    return {
      items: NONE,
      more: all.reduce((a, b) => ({
        value: joinValues(a.value, b.value),
        key: a.key && b.key && joinValues(a.key, b.key),
      })),
    };
  }

  private copy({ from, into, place, drains }: EffectOf<'copy'>): void {
    const { frame } = this;
    if (into === 'result' && !this.result) this.create({ does: 'create', holding: 'nothing' });
    const source = this.operand(from);
    const own = from === this.on ? this.window : undefined;
    const { items, more, isShuffled } = this.listing(
      own ? { ...source.value, objects: own.through ? [own.through] : own.base.objects } : source.value,
      source.type,
    );
    const copy = ({ key, value }: Item): Item => ({ key: key && copied(frame, key), value: copied(frame, value) });
    const isPartial = drains && this.call.args.length > 1;
    const listing = isPartial
      ? { items: NONE, more: copy({ value: joinedValue({ items, more }) }) }
      : { items: items.map(copy), more: more && copy(more), isShuffled };
    this.addAll(into, place, listing);
    if (typeof into === 'number' && this.result && isArray(this.call.method.returns))
      this.result = joinValues(this.result, derived(this.call.args[into]));
    if (drains && own) (isPartial ? removeSome : clear)(frame, this.state, own);
  }

  private addAll(into: Operand, place: ContractPlace, listing: Listing): void {
    const { frame, state } = this;
    const { value, type } = this.operand(into);
    const windows = into === this.on && this.window ? [this.window] : (windowsOf(frame, state, value, type) ?? []);
    const each = (changed: State, window: Window): void => {
      const { more } = listing;
      const any = { ...joinedValue(listing), token: undefined };
      const isKeyed = window.shape === 'map' || window.shape === 'set';
      const items = listing.isShuffled && !isKeyed ? listing.items.map(() => ({ value: any })) : listing.items;
      if (window.isArray || place.at === 'all') {
        const size = storedSize(frame, changed, window);
        const end = more ? undefined : Math.min(items.length, size ?? Infinity);
        if (!isNothing(any))
          fill(frame, changed, window, 0, end, (index) => (index === undefined ? any : items[index].value));
        return;
      }
      const start = this.insertionIndex(window, place);
      items.forEach((item, index) =>
        this.add(changed, window, typeof start === 'number' ? start + index : start, item),
      );
      if (!more) return;
      repeatedly(frame, changed, (_, next) => {
        this.add(next, window, start === 'end' ? start : undefined, {
          key: more.key && { ...more.key, token: undefined },
          value: { ...more.value, token: undefined },
        });
        return { state: next, value: NOTHING };
      });
    };
    for (const window of windows) {
      if (windows.length === 1) each(state, window);
      else perhaps(state, (changed) => each(changed, window));
    }
  }
}

/** False where the container is known by its code, so that the contract cannot be used. */
export function performContract(
  frame: Frame,
  state: State,
  call: Call,
  { on, effects }: Contract,
): Exit | undefined | false {
  const container = on === 'this' ? call.receiver : typeof on === 'number' ? call.args[on] : undefined;
  const declared = typeof on === 'number' ? call.method.parameters[on] : call.method.owner;
  const isFactory = effects[0]?.does === 'create' && (on !== 'this' || call.method.name === CONSTRUCTOR);
  const windows = isFactory ? [undefined] : container && windowsOf(frame, state, container, declared);
  const writesCode = effects.some(
    (effect) =>
      effect.does === 'copy' &&
      typeof effect.into === 'number' &&
      !windowsOf(frame, state, call.args[effect.into], call.method.parameters[effect.into]),
  );
  if (!windows || writesCode) return false;
  let exit: Exit | undefined;
  for (const window of windows) {
    const performance = new Performance(frame, windows.length > 1 ? state.fork() : state, call, on, window);
    for (const effect of effects) performance.perform(effect);
    exit = joinExits(exit, performance.finish());
  }
  return exit;
}
