import type { Step } from '../../trace/trace';
import type { Value } from '../../trace/values';

/** What the writer did to the state that was read. */
export type Role =
  | 'stored'
  | 'copied'
  | 'created'
  | 'mutated'
  | 'changed'
  | 'resized'
  | 'added'
  | 'removed'
  | 'computed'
  | 'piped'
  | 'started';

/** One way's answer to who wrote something. */
export interface Verdict {
  /** A library call, or a store of the application's own. Absent where no statement of the run is known to have. */
  readonly writer?: Step;
  readonly role: Role;
  /** False where the writer is only the likeliest. */
  readonly isSure: boolean;
  /** Other calls that may have written it instead, likeliest first. */
  readonly doubts?: readonly Step[];
  /** A later call that decided which element was read. */
  readonly selectedBy?: Step;
  /** The stream operation that passed the value on. It is the writer, unless it is in the expression that reads. */
  readonly through?: Step;
  /** The field that was written, where that says more than the method's contract. */
  readonly slot?: string;
  /** What it stored, where that is known. */
  readonly value?: Value;
  /** The write that this one replaced. */
  readonly previous?: Verdict;
  /** Why it is not sure, for a person. */
  readonly note?: string;
}

export const isSettled = (verdict: Verdict | undefined): boolean =>
  verdict !== undefined && verdict.isSure && verdict.writer !== undefined && !verdict.doubts?.length;

/** Enough to show where to look; a longer list helps no one. */
export const MAX_DOUBTS = 8;
