import { memo } from '../../../base/memo';
import type { TypeName } from '../../../flow/types';
import type { Step } from '../../../trace/trace';
import { Instance, NEVER, Stuck, type Cell, type Route, type SlotKey, type Tracked } from './heap';

/** Gives the cell of a slot before a step, with the application's own stores applied. */
export type Loader = (holder: Instance, key: SlotKey, type: TypeName, before: Step) => Cell;

interface Store {
  readonly cell: Cell;
  readonly value: Tracked;
  readonly route: Route | undefined;
}

/** The loads and stores of one call. Nothing of it reaches the heap before `flush`. */
export class Transaction {
  /** The cells from before the call that it read, each with the route to it. */
  readonly reads = new Map<Cell, Route | undefined>();
  /** Whether it took two equal boxes or strings, or an unknown value, to be the one expected. */
  hasGuessed = false;
  /** Whether it went on from a time that it made up. */
  hasAssumed = false;
  /** Whether it made up the result of a callback that never ran. */
  hasEstimated = false;
  /** How far the run has come, which callbacks advance. */
  now: Step;
  private readonly pending = new Map<Instance, Map<SlotKey, Store>>();
  private readonly flushed: Store[] = [];

  constructor(
    readonly step: Step,
    private readonly loader: Loader,
    /** Instructions that it may still run. */
    public fuel: number,
    /** Where set, what is reached through one of these routes shows as it was before this step. */
    private readonly past?: { readonly step: Step; readonly routes: (route: Route | undefined) => boolean },
  ) {
    this.now = step;
  }

  spend(amount: number): void {
    if ((this.fuel -= amount) < 0) throw new Stuck('it runs too long to be followed');
  }

  load(holder: Instance, route: Route | undefined, key: SlotKey, type: TypeName): Tracked {
    const own = this.pending.get(holder)?.get(key);
    if (own) return own.value;
    const cell = this.loader(holder, key, type, this.past?.routes(route) ? this.past.step : this.now + 1);
    if (cell.stored === this.step && this.step !== NEVER) {
      const earlier = this.flushed.findLast((store) => store.cell === cell);
      if (earlier) return earlier.value;
      if (holder.born === this.step) return { datum: cell.datum };
    }
    if (cell.stored === NEVER && cell.isSure) return { datum: cell.datum, route };
    this.reads.set(cell, route);
    return { datum: cell.datum, source: cell, route, isGiven: cell.isGiven };
  }

  store(holder: Instance, route: Route | undefined, key: SlotKey, value: Tracked): void {
    const { step } = this;
    const { datum, isGiven = false } = value;
    const isUpdate = value.element?.holder === holder && value.element.key === key;
    const cell = { datum, holder, key, at: this.now, stored: step, origin: step, isGiven, isSure: true, isUpdate };
    memo(this.pending, holder, () => new Map()).set(key, { cell, value, route });
  }

  /** The slots of an object that this call has stored and not yet flushed. */
  keysOf(holder: Instance): Iterable<SlotKey> {
    return this.pending.get(holder)?.keys() ?? [];
  }

  /** Whether it has stored into an object that was there before. */
  hasStores(): boolean {
    return [...this.pending.keys()].some(({ born }) => born !== this.step && born !== NEVER);
  }

  /** After `commit`: whether it stored this very value, and not only an equal one. */
  hasStored(value: Tracked | undefined): boolean {
    return this.flushed.some((store) => store.value === value);
  }

  flush(): void {
    for (const [holder, stores] of this.pending)
      for (const store of stores.values()) {
        holder.push(store.cell);
        this.flushed.push(store);
      }
    this.pending.clear();
  }

  /**
   * Ends the call and tells moves from copies: a value that stays within the operand that it was loaded through keeps
   * its writer. With `handsOver`, so does one that goes from an operand to a new object outside all of them.
   */
  commit(handsOver: (route: Route | undefined) => boolean): Cell[] {
    this.flush();
    const homes = this.homes();
    for (const { cell, value } of this.flushed) {
      const { source, route } = value;
      if (!source) continue;
      const home = homes.get(cell.holder);
      // A number that goes from one field to another, as a buffer's position becomes its limit, is not an element.
      if (typeof cell.datum !== 'object' && typeof cell.key === 'string' && cell.key !== source.key)
        cell.takenFrom = source;
      else if (home === undefined ? handsOver(route) : home === route) {
        cell.origin = source.origin;
        cell.isSure = source.isSure;
        cell.isUpdate = source.isUpdate;
        cell.copiedFrom = source.copiedFrom;
        cell.takenFrom = source.takenFrom;
      } else cell.copiedFrom = source;
    }
    return this.flushed.map(({ cell }) => cell);
  }

  /** The operand that each written object belongs to: the one that it was reached through, or was linked into. */
  private homes(): Map<Instance, Route> {
    const homes = new Map<Instance, Route>();
    const links = new Map<Instance, Instance[]>();
    for (const { cell, route } of this.flushed) {
      if (route !== undefined) homes.set(cell.holder, route);
      if (cell.datum instanceof Instance && cell.datum.born === this.step)
        memo(links, cell.holder, () => []).push(cell.datum);
    }
    for (const [holder, route] of homes)
      for (const linked of links.get(holder) ?? []) if (!homes.has(linked)) homes.set(linked, route);
    return homes;
  }
}
