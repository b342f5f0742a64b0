// The two ways to replay library calls, each built on demand and kept for the next question.
import type { Summaries } from '../../analysis/summary';
import type { Task } from '../../base/task';
import type { Site } from '../../trace/sites';
import type { Call, Step } from '../../trace/trace';
import type { Reference, Value } from '../../trace/values';
import { rootOf } from './containers/schedule';
import { Simulation } from './containers/simulation';
import { objectOf, type CallLog } from './log';
import { Explainer } from './machine/explain';
import { familyOf } from './machine/family';
import { Shadow } from './machine/shadow';

// A slice returns to the same few objects; a hot container's replay can hold hundreds of megabytes.
const KEPT_REPLAYS = 16;
// With fewer calls than this on a container, replaying all of them at once serves every later question.
const HOT_CALLS = 20_000;

/** Keeps the most recently used entries. */
class Recent<T> {
  private readonly entries: T[] = [];

  use(fits: (entry: T) => boolean, make: () => T): T {
    const at = this.entries.findIndex(fits);
    const entry = at < 0 ? make() : this.entries.splice(at, 1)[0];
    if (this.entries.unshift(entry) > KEPT_REPLAYS) this.entries.pop();
    return entry;
  }
}

export class Engines {
  private readonly simulations = new Recent<{ root: Reference; end: Step; simulation: Simulation }>();
  private readonly shadows = new Recent<Shadow>();

  constructor(
    readonly log: CallLog,
    public summaries: Summaries,
  ) {}

  /** The contracts played on a container, or on the one that it is a view of, up to a step. */
  simulation(container: Reference, task: Task, end: Step = this.log.trace.steps): Simulation {
    const root = rootOf(this.log, container);
    return this.simulations.use(
      (entry) => entry.root.id === root.id && entry.end === end,
      () => ({ root, end, simulation: new Simulation(this.log, root, { end }, task) }),
    ).simulation;
  }

  /** For a hot map or set, the contracts played on one key alone, which the recording's index finds at once. */
  simulationOfKey(container: Reference, key: Value, end: Step, task: Task): Simulation | undefined {
    const { log } = this;
    const sites = log.sitesWith(container.id);
    if (sites.reduce((sum, { id }) => sum + log.trace.executions(id), 0) < HOT_CALLS) return undefined;
    if (rootOf(log, container) !== container) return undefined;
    const simulation = new Simulation(log, container, { end, key }, task);
    const store = simulation.handles.get(container.id)?.store;
    return store?.isKeyed && simulation.keys.isPlain(key, store) ? simulation : undefined;
  }

  /** The bytecode run for every call before `end` that bears on some objects, or on the static state behind some sites. */
  explainer(seeds: readonly Reference[], end: Step, task: Task, sites: readonly Site[] = []): Explainer {
    const { log } = this;
    const shadow = this.shadows.use(
      ({ family }) =>
        sites.length === 0 &&
        seeds.length > 0 &&
        (family.start === 0 ? family.end >= end : family.end === end) &&
        seeds.every(({ id }) => family.members.has(id)),
      () => new Shadow(log, familyOf(log, seeds, sites, end, task), task),
    );
    return new Explainer(shadow, (call) => this.isPure(call, task));
  }

  private isPure(call: Call, task: Task): boolean {
    const { target } = this.log.calleeOf(call);
    if (!target || this.log.classes.isRecorded(target.owner)) return false;
    const { complete, writes } = this.summaries.of(target, objectOf(call.target)?.type, task);
    return complete && Object.values(writes).every((guarantee) => guarantee === 'never');
  }
}
