// A recursive call is a loop: its state goes back to the entry of the active call, and that call's exit comes out.
import { NONE, union } from '../state/sets';
import type { Registers, State } from '../state/state';
import { joinValues, type Value } from '../state/values';
import type { Outcome } from './body';
import type { Exit } from './frame';

function widen(known: Exit | undefined, found: Exit | undefined): { exit: Exit | undefined; changed: boolean } {
  if (!known || !found) return { exit: known ?? found, changed: found !== undefined };
  const value = joinValues(known.value, found.value);
  const changed = known.state.absorb(found.state);
  return { exit: { state: known.state, value }, changed: changed || value !== known.value };
}

export class Recursion {
  private outcome: Outcome = {};
  private hasRecursed = false;
  private hasGrown = false;

  /** `entry` has the callee's registers on top. */
  constructor(private readonly entry: State) {}

  solve(runOnce: (state: State) => Outcome): Outcome {
    for (;;) {
      this.hasGrown = false;
      const found = runOnce(this.entry.fork());
      if (!this.hasRecursed) return found;
      const returned = widen(this.outcome.returned, found.returned);
      const thrown = widen(this.outcome.thrown, found.thrown);
      this.outcome = { returned: returned.exit, thrown: thrown.exit };
      if (!this.hasGrown && !returned.changed && !thrown.changed) return this.outcome;
    }
  }

  /** What is known so far of a nested call made in `state`. */
  reenter(state: State, registers: Registers): Outcome {
    this.hasRecursed = true;
    const depth = this.entry.depth - 1;
    const projected = state.fork();
    projected.truncate(depth);
    projected.push(registers);
    if (this.entry.absorb(projected)) {
      this.hasGrown = true;
      return {};
    }
    const resume = (exit: Exit | undefined): Exit | undefined => {
      if (!exit) return undefined;
      const after = exit.state.fork();
      after.facts = NONE;
      // The nested call may have allocated at the same sites, so an object held here may have become an older one.
      const aged = (value: Value | undefined): Value | undefined => {
        const older = value?.objects.flatMap((object) =>
          object.older && after.heap.has(object.older) ? [object.older] : [],
        );
        return value && older?.length
          ? { ...value, objects: older.reduce((all, one) => union(all, [one]), value.objects) }
          : value;
      };
      for (let level = depth; level < state.depth; level++) after.push(state.registers(level).map(aged));
      return { state: after, value: { ...exit.value, token: undefined } };
    };
    return { returned: resume(this.outcome.returned), thrown: resume(this.outcome.thrown) };
  }
}
