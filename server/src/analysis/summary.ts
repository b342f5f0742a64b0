import type { Task } from '../base/task';
import type { MethodInfo } from '../flow/classes';
import type { TypeName } from '../flow/types';

/** What a method does to one location, over all of its paths that return. */
export type Guarantee = 'always' | 'never' | 'unknown';

/** A location as a method sees it on entry: `this.pair.reference`, `0.[]`. The step `[]` is any element. */
export type AccessPath = string;

export interface Summary {
  /** False where part of the method could not be followed. What is absent below is then unknown, not "never". */
  readonly complete: boolean;
  readonly writes: Readonly<Record<AccessPath, Guarantee>>;
  /** For each written location, the arguments (`this`, `0`, `1`, …) that its last write may store. */
  readonly assigns: Readonly<Record<AccessPath, Readonly<Record<AccessPath, Guarantee>>>>;
  /** The arguments and locations whose value may be returned as it is. */
  readonly returns: Readonly<Record<AccessPath, Guarantee>>;
  /** The locations that the result is computed from or chosen by. */
  readonly dependsOn: readonly AccessPath[];
  /** The arguments that may outlive the call: stored, or passed to code that could not be followed. */
  readonly escapes: readonly AccessPath[];
}

export interface Summaries {
  /** `receiver` is the receiver's exact class, where it is known. */
  of(method: MethodInfo, receiver: TypeName | undefined, task: Task): Summary;
}
