// Pairs a method's bytecode sites with its source. A class file has lines and no columns, so within a statement only
// the order of things tells them apart: the cheapest pairing of the two sequences is found, as a Viterbi search.
import { memo } from '../../base/memo';
import { CONSTRUCTOR, INSTANCE_INITIALISER } from '../../flow/classes';
import type { Register } from '../../flow/code';
import type { RecordedMethod, Site, SiteId } from '../../trace/sites';
import type { Trace } from '../../trace/trace';
import { CAPTURED_PREFIX, isWithin, keysOf, READ_LOCAL, WRITE_LOCAL, type Mark } from './marks';
import { websOf } from './webs';

// Leaving a site unpaired. Code that javac adds by itself is cheaper to leave than a detour to a mark that resembles it.
const UNPAIRED = { named: 9, plain: 4, nameless: 2.5, slight: 1.5 };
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
// A longer statement outweighs the detour to it.
const MAX_SMALL_STATEMENT = 3;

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
  /** The site's line in the current source, undefined if it was edited. */
  lineOf(site: Site): number | undefined;
}

interface Path {
  /** The index of the last mark that was paired. */
  readonly at: number;
  readonly cost: number;
  readonly paired?: { readonly site: SiteId; readonly at: number; readonly earlier?: Path['paired'] };
}

/** The variables that a site without a name can be of. */
type Choices = ReadonlyMap<Site, ReadonlySet<Register>>;

const registerOf = (mark: Mark | undefined): Register | undefined => mark?.body.registers[mark.register ?? -1];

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

  constructor(
    private readonly job: Aligning,
    private readonly passed: ReadonlyMap<Register, number>,
  ) {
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

  /** The variables that the source reads, or writes, where a site does. */
  variablesAt(site: Site): Set<Register> {
    const { marks, trace } = this.job;
    const line = this.job.lineOf(site);
    const found = line === undefined ? [] : keysOf(site, trace).flatMap((key) => this.within(key, line));
    return new Set(found.flatMap((at) => registerOf(marks[at]) ?? []));
  }

  pair(choices: Choices): Map<SiteId, Mark> {
    const { method, marks, trace } = this.job;
    let paths: Path[] = [{ at: -1, cost: 0 }];
    for (const site of method.sites) {
      const keys = keysOf(site, trace);
      const line = this.job.lineOf(site);
      if (keys.length === 0 || line === undefined) continue;
      const unpaired = this.unpairedCost(site, keys[0]);
      const next = new Map(paths.map((path) => [path.at, { ...path, cost: path.cost + unpaired }]));
      for (const at of this.candidates(site, keys, line, paths[0].at, choices)) {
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
    return this.withLeftovers(new Map(found), choices);
  }

  /** A statement too small to be worth a detour, such as `case 1 -> 2`, leaves one site and one mark that fit. */
  private withLeftovers(paired: Map<SiteId, Mark>, choices: Choices): Map<SiteId, Mark> {
    const { method, marks, trace } = this.job;
    const nameOf = ({ key, origin }: Mark): string => `${key} ${origin.anchor.start}`;
    const taken = new Set([...paired.values()].map(nameOf));
    const isAlone = (at: number): boolean => this.stretches[at].end - this.stretches[at].first <= MAX_SMALL_STATEMENT;
    for (const site of method.sites) {
      const line = paired.has(site.id) ? undefined : this.job.lineOf(site);
      const fitting = line === undefined ? [] : this.candidates(site, keysOf(site, trace), line, 0, choices);
      const at = fitting.find(
        (each) => isAlone(each) && !marks[each].origin.isImplied && !taken.has(nameOf(marks[each])),
      );
      if (at === undefined) continue;
      paired.set(site.id, marks[at]);
      taken.add(nameOf(marks[at]));
    }
    return new Map([...paired].sort(([a], [b]) => a - b));
  }

  private unpairedCost(site: Site, key: string): number {
    if (SLIGHT.test(key)) return UNPAIRED.slight;
    if (site.slot !== undefined && !site.variable) return UNPAIRED.nameless;
    const isNamed = key === 'closure' || (site.kind === 'writeLocal' ? site.variable : site.member) !== undefined;
    return isNamed && key !== READ_LOCAL && !GENERATED_CALL.test(key) ? UNPAIRED.named : UNPAIRED.plain;
  }

  private within(key: string, line: number): number[] {
    return memo(this.onLine, `${line} ${key}`, () =>
      (this.byKey.get(key) ?? []).filter((at) => isWithin(line, this.job.marks[at])),
    );
  }

  private candidates(site: Site, keys: readonly string[], line: number, near: number, choices: Choices): number[] {
    const { marks } = this.job;
    const fits = (at: number): boolean => this.isSameVariable(site, marks[at], choices);
    let found = keys.flatMap((key) => this.within(key, line)).filter(fits);
    if (site.kind === 'writeLocal' && (site.variable ?? choices.get(site)?.size) && found.length === 0)
      found = (this.byKey.get(WRITE_LOCAL) ?? []).filter((at) => fits(at) && isPattern(marks[at]));
    if (found.length <= MAX_CANDIDATES) return found;
    const distance = (at: number): number => (at > near ? at - near : marks.length + at);
    return found.sort((a, b) => distance(a) - distance(b)).slice(0, MAX_CANDIDATES);
  }

  private isSameVariable(site: Site, mark: Mark, choices: Choices): boolean {
    const register = registerOf(mark);
    if (!register?.variable) return true;
    const { name, kind } = register.variable;
    if (nameAt(site) !== undefined) return nameAt(site) === name && (site.kind !== 'readField' || kind === 'captured');
    if (choices.get(site)?.has(register) === false) return false;
    if (this.hasNames && site.kind === 'readLocal' && kind !== 'captured') return false;
    const isParameter = this.job.method.parameters.some(({ slot }) => slot === site.slot);
    if (kind === 'captured' && this.job.method.name === CONSTRUCTOR) return isParameter;
    return isParameter === (kind !== 'local') && (this.passed.get(register) ?? site.slot) === site.slot;
  }

  private misfit(site: Site, mark: Mark, line: number): number {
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

/** It sets its variable where that is declared, from no expression of its own. */
const isPattern = (mark: Mark): boolean =>
  registerOf(mark)?.variable?.anchor.start === mark.origin.anchor.start &&
  mark.origin.span.end <= mark.origin.anchor.end;

/** javac puts a lambda's captured values before its parameters, and a local class's after its constructor's. */
function parameterSlots({ method, marks }: Aligning): Map<Register, number> {
  const slots = new Map<Register, number>();
  const { body } = marks.findLast((mark) => mark.method.name !== INSTANCE_INITIALISER) ?? {};
  const shift = method.synthetic ? method.parameters.length - (body?.parameters.length ?? 0) : 0;
  body?.parameters.forEach((parameter, index) => {
    const register = body.registers[parameter];
    const slot = method.parameters[index + shift]?.slot;
    if (register.variable?.kind === 'parameter' && slot !== undefined) slots.set(register, slot);
  });
  return slots;
}

/** Without names, each web is the variable that a first pairing gives most of its sites, else a temporary. */
function guessedVariables({ method, marks }: Aligning, aligner: Aligner): Choices {
  const webs = websOf(method);
  const mentioned = new Map(webs.flat().map((site) => [site, aligner.variablesAt(site)]));
  const patterns = new Set(marks.filter((mark) => mark.key === WRITE_LOCAL && isPattern(mark)).map(registerOf));
  const choose = (choice: (web: Site[]) => Register[]): Choices =>
    new Map(webs.flatMap((web) => [new Set(choice(web))].flatMap((set) => web.map((site) => [site, set] as const))));
  // The compiler reads some variables by itself: a resource to close it, a record's parameter to store it.
  const first = aligner.pair(
    choose((web) =>
      [...new Set(web.flatMap((site) => [...(mentioned.get(site) ?? [])]))].filter((register) => {
        const absent = web.filter((site) => !mentioned.get(site)?.has(register));
        const isRead = web.some((site) => site.kind === 'readLocal' && !absent.includes(site));
        return (
          absent.length === 0 ||
          (isRead && (patterns.has(register) || absent.every(({ kind }) => kind === 'readLocal')))
        );
      }),
    ),
  );
  return choose((web) => {
    const votes = web.flatMap(({ id }) => registerOf(first.get(id)) ?? []);
    const wins = (register: Register): boolean =>
      2 * votes.filter((vote) => vote === register).length >
      web.filter((site) => mentioned.get(site)?.has(register)).length;
    return [...new Set(votes)].filter(wins).slice(0, 1);
  });
}

export function align(job: Aligning): Alignment {
  const passed = parameterSlots(job);
  const aligner = new Aligner(job, passed);
  const marks = aligner.pair(job.method.variables.length > 0 ? new Map() : guessedVariables(job, aligner));
  const slots = new Map(passed);
  for (const [id, mark] of marks) {
    const [register, { slot }] = [registerOf(mark), job.trace.site(id)];
    if (register && slot !== undefined && !slots.has(register)) slots.set(register, slot);
  }
  return { marks, slots };
}
