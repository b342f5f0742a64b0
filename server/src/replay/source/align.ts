// Pairs a method's bytecode sites with its source. A class file has lines and no columns, so within a statement only
// the order of things tells them apart: the cheapest pairing of the two sequences is found, as a Viterbi search.
import { memo } from '../../base/memo';
import type { Register } from '../../flow/code';
import type { RecordedMethod, Site, SiteId } from '../../trace/sites';
import type { Trace } from '../../trace/trace';
import { CAPTURED_PREFIX, keysOf, READ_LOCAL, WRITE_LOCAL, type Mark } from './marks';

// Leaving a site unpaired. Code that javac adds by itself is cheaper to leave than a detour to a mark that resembles it.
const UNPAIRED = { named: 9, plain: 4, slight: 1.5 };
// Passing over a mark.
const SKIPPED = { written: 1, slight: 0.25, most: 3 };
// javac repeats and reorders whole statements (`finally`, loop updates, cases), and never the parts of one.
const OTHER_STATEMENT = 2;
const BACKWARD = 12;
// A call's own line is marked exactly. Pattern variables are stored on lines that differ between releases.
const OFF_ITS_LINE = 0.5;
const OUTSIDE_STATEMENT = 2.5;
// Bound the work on a huge initialiser; a pairing that is further behind than these can no longer win.
const BEAM = 24;
const MAX_CANDIDATES = 48;

/** Calls that javac also makes where the source has none. */
const GENERATED_CALL =
  /^call (<init>|append|toString|valueOf|iterator|hasNext|next|close|addSuppressed|ordinal|hashCode|equals|requireNonNull|getClass|clone)$/;
const SLIGHT = /^(constant|this$|branch|return|throw|catch|numeric|box|unbox)/;

export interface Alignment {
  readonly marks: ReadonlyMap<SiteId, Mark>;
  /** The slot of each variable that has one. */
  readonly slots: ReadonlyMap<Register, number>;
}

export interface Aligning {
  readonly trace: Trace;
  readonly method: RecordedMethod;
  readonly marks: readonly Mark[];
  /** The site's line in the current source: 'any' in a class without a line table, undefined if it was edited. */
  lineOf(site: Site): number | 'any' | undefined;
}

interface Path {
  /** The index of the last mark that was paired. */
  readonly at: number;
  readonly cost: number;
  readonly paired?: { readonly site: SiteId; readonly at: number; readonly earlier?: Path['paired'] };
}

const registerOf = ({ body, register }: Mark): Register | undefined =>
  register === undefined ? undefined : body.registers[register];

const nameAt = ({ variable, member }: Site): string | undefined =>
  (variable ?? member)?.name.replace(CAPTURED_PREFIX, '');

class Aligner {
  private readonly byKey = new Map<string, number[]>();
  private readonly onLine = new Map<string, number[]>();
  /** The cost of passing over all marks before an index. */
  private readonly skipped = [0];
  /** For each mark, the stretch of marks that its statement has there. */
  private readonly stretches: { readonly first: number; end: number }[] = [];
  private readonly hasNames: boolean;

  constructor(private readonly job: Aligning) {
    job.marks.forEach(({ key, origin }, index) => {
      memo(this.byKey, key, (): number[] => []).push(index);
      this.skipped.push(
        this.skipped[index] + (origin.isImplied || SLIGHT.test(key) ? SKIPPED.slight : SKIPPED.written),
      );
      const continues = job.marks[index - 1]?.origin.statement.start === origin.statement.start;
      this.stretches.push(continues ? this.stretches[index - 1] : { first: index, end: index });
      this.stretches[index].end = index + 1;
    });
    this.hasNames = job.method.variables.length > 0;
  }

  pair(slots: ReadonlyMap<Register, number>): Map<SiteId, Mark> {
    const { method, marks, trace } = this.job;
    let paths: Path[] = [{ at: -1, cost: 0 }];
    for (const site of method.sites) {
      const keys = keysOf(site, trace);
      const line = this.job.lineOf(site);
      if (keys.length === 0 || line === undefined) continue;
      const unpaired = this.unpairedCost(site, keys[0]);
      const next = new Map(paths.map((path) => [path.at, { ...path, cost: path.cost + unpaired }]));
      for (const at of this.candidates(site, keys, line, paths[0].at, slots)) {
        const misfit = this.misfit(site, marks[at], line);
        for (const path of paths) {
          const cost = path.cost + this.move(path.at, at) + misfit;
          if (cost < (next.get(at)?.cost ?? Infinity))
            next.set(at, { at, cost, paired: { site: site.id, at, earlier: path.paired } });
        }
      }
      paths = [...next.values()].sort((a, b) => a.cost - b.cost || a.at - b.at).slice(0, BEAM);
    }
    const finished = ({ at, cost }: Path): number => cost + this.skipping(at + 1, this.stretches[at]?.end ?? 0);
    const [best] = paths.sort((a, b) => finished(a) - finished(b));
    const found: [SiteId, Mark][] = [];
    for (let pair = best.paired; pair; pair = pair.earlier) found.push([pair.site, marks[pair.at]]);
    return new Map(found.reverse());
  }

  private unpairedCost(site: Site, key: string): number {
    if (SLIGHT.test(key)) return UNPAIRED.slight;
    const isNamed = key === 'closure' || (site.kind === 'writeLocal' ? site.variable : site.member) !== undefined;
    return isNamed && key !== READ_LOCAL && !GENERATED_CALL.test(key) ? UNPAIRED.named : UNPAIRED.plain;
  }

  private candidates(
    site: Site,
    keys: readonly string[],
    line: number | 'any',
    near: number,
    slots: ReadonlyMap<Register, number>,
  ): number[] {
    const { marks } = this.job;
    const fits = (at: number): boolean => this.isSameVariable(site, marks[at], slots);
    const within = (key: string): number[] =>
      memo(this.onLine, `${line} ${key}`, () =>
        (this.byKey.get(key) ?? []).filter((at) => line === 'any' || isWithin(line, marks[at])),
      );
    let found = keys.flatMap(within).filter(fits);
    if (site.kind === 'writeLocal' && site.variable && found.length === 0)
      found = (this.byKey.get(WRITE_LOCAL) ?? []).filter((at) => fits(at) && isPattern(marks[at]));
    if (found.length <= MAX_CANDIDATES) return found;
    const distance = (at: number): number => (at > near ? at - near : marks.length + at);
    return found.sort((a, b) => distance(a) - distance(b)).slice(0, MAX_CANDIDATES);
  }

  private isSameVariable(site: Site, mark: Mark, slots: ReadonlyMap<Register, number>): boolean {
    const register = registerOf(mark);
    if (!register?.variable) return true;
    const { name, kind } = register.variable;
    if (nameAt(site) !== undefined) return nameAt(site) === name && (site.kind !== 'readField' || kind === 'captured');
    if (this.hasNames && site.kind === 'readLocal' && kind !== 'captured') return false;
    const isParameter = this.job.method.parameters.some(({ slot }) => slot === site.slot);
    if (kind === 'captured' && this.job.method.name === '<init>') return isParameter;
    return isParameter === (kind !== 'local') && (slots.get(register) ?? site.slot) === site.slot;
  }

  private misfit(site: Site, mark: Mark, line: number | 'any'): number {
    if (line === 'any') return 0;
    if (!isWithin(line, mark)) return OUTSIDE_STATEMENT;
    return site.kind === 'call' && line !== mark.line ? OFF_ITS_LINE : 0;
  }

  private skipping(from: number, to: number): number {
    return from < to ? Math.min(this.skipped[to] - this.skipped[from], SKIPPED.most) : 0;
  }

  private move(from: number, to: number): number {
    const [left, entered] = [this.stretches[from] ?? { end: 0 }, this.stretches[to]];
    if (left === entered) return to > from ? this.skipping(from + 1, to) : BACKWARD;
    const between = entered.first >= left.end ? this.skipping(left.end, entered.first) : OTHER_STATEMENT;
    return this.skipping(from + 1, left.end) + Math.min(between, OTHER_STATEMENT) + this.skipping(entered.first, to);
  }
}

const isWithin = (line: number, { firstLine, lastLine }: Mark): boolean => firstLine <= line && line <= lastLine;

/** It sets its variable where that is declared, from no expression of its own. */
const isPattern = (mark: Mark): boolean =>
  registerOf(mark)?.variable?.anchor.start === mark.origin.anchor.start &&
  mark.origin.span.end <= mark.origin.anchor.end;

/** javac puts a lambda's captured values before its parameters, and a local class's after its constructor's. */
function parameterSlots({ method, marks }: Aligning): Map<Register, number> {
  const slots = new Map<Register, number>();
  const { body } = marks.findLast((mark) => mark.method.name !== '<fields>') ?? {};
  const shift = method.synthetic ? method.parameters.length - (body?.parameters.length ?? 0) : 0;
  body?.parameters.forEach((parameter, index) => {
    const register = body.registers[parameter];
    const slot = method.parameters[index + shift]?.slot;
    if (register.variable?.kind === 'parameter' && slot !== undefined) slots.set(register, slot);
  });
  return slots;
}

/** Each variable gets the slot that most of its sites have; a site that has its name settles it. */
function likeliestSlots({ trace, method }: Aligning, marks: ReadonlyMap<SiteId, Mark>): Map<Register, number> {
  const votes = new Map<Register, Map<number, number>>();
  for (const [id, mark] of marks) {
    const { slot, variable, kind } = trace.site(id);
    const register = registerOf(mark);
    if (!register || slot === undefined) continue;
    const tally = memo(votes, register, () => new Map<number, number>());
    tally.set(slot, (tally.get(slot) ?? 0) + (variable ? method.sites.length : kind === 'readLocal' ? 1.5 : 1));
  }
  return new Map([...votes].map(([register, tally]) => [register, [...tally].sort((a, b) => b[1] - a[1])[0][0]]));
}

export function align(job: Aligning): Alignment {
  const aligner = new Aligner(job);
  const passed = parameterSlots(job);
  const marks = aligner.pair(passed);
  const slots = new Map([...likeliestSlots(job, marks), ...passed]);
  const disagrees = ([id, mark]: [SiteId, Mark]): boolean => {
    const { slot, variable } = job.trace.site(id);
    const register = registerOf(mark);
    return !variable && register !== undefined && slot !== undefined && slots.get(register) !== slot;
  };
  return { marks: [...marks].some(disagrees) ? aligner.pair(slots) : marks, slots };
}
