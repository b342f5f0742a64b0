import type { Span } from '../../base/text';
import type { MethodInfo } from '../../flow/classes';
import type { Instruction, MethodRef } from '../../flow/code';
import type { Act, Author, Site } from '../state/model';
import type { Found } from '../world';

/** A statement that can be the answer. */
export interface Finding {
  readonly at: Span;
  /** Absent for a declaration that has no code. */
  readonly method?: MethodInfo;
  readonly instruction?: Instruction;
  /** `mutates`: changes the object that the location holds. `declares`: a field that keeps its default. */
  readonly act: Act | 'mutates' | 'declares';
  readonly through?: MethodRef;
  readonly isSure: boolean;
  /** It was found by a search of the workspace, and not on a path to the question. */
  readonly isElsewhere?: boolean;
  /** Higher is likelier. */
  readonly rank: number;
}

/** What a static question has found so far. */
export class Findings {
  readonly writers: Finding[] = [];
  readonly selectors: Finding[] = [];
  readonly notes = new Set<string>();
  isComplete = true;

  add(site: Site, act: Finding['act'], more: Partial<Finding> = {}): void {
    const at = site.instruction.origin?.anchor ?? site.method.anchor;
    if (at) this.writers.push({ ...site, at, act, isSure: false, rank: 0, ...more });
  }

  addAuthor({ site, act, through, unsure, time, problem }: Author, more: Partial<Finding> = {}): void {
    this.add(site, act, { through, isSure: unsure !== undefined, rank: act === 'reaches' ? 0.5 : time.last, ...more });
    if (problem) this.notes.add(problem);
  }

  /** A writer may be missing. */
  lacks(note: string): void {
    this.isComplete = false;
    this.notes.add(note);
  }

  /** The sites of a search, whose problems become notes. */
  sitesOf({ sites, problems }: Found): readonly Site[] {
    for (const problem of problems) this.lacks(problem);
    return sites;
  }
}
