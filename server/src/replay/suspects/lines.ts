// The lines that a failure can be blamed on: those that its test ran, and those that it depends on.
import { memo } from '../../base/memo';
import type { SourceText, Span } from '../../base/text';
import { STATIC_INITIALISER } from '../../flow/classes';
import type { RecordedMethod, Site } from '../../trace/sites';
import type { Step, Stretch, TestRun } from '../../trace/trace';
import type { Account } from '../failure/account';
import type { Run } from '../run';
import { stretchOf } from '../tests';
import { Spectrum, type Counts } from './spectrum';
import { isMaker, walkFrom, type Lead } from './walk';

export interface Line {
  readonly source: SourceText;
  /** From 0. */
  readonly line: number;
  /** Without its comment. */
  readonly code: string;
  /** Absent for a declaration that has no code. */
  readonly method?: RecordedMethod;
  readonly declaration?: Span;
  readonly sites: Site[];
  /** One for each of its sites that the failure depends on, nearest first. */
  readonly leads: Lead[];
  /** Of its site that the fewest passed tests ran. */
  counts: Counts;
  /** The same among the ways that its branches took. */
  turn: Counts;
  /** About when the test last ran it. */
  last?: Step;
}

export interface Scene {
  readonly run: Run;
  readonly account: Account;
  readonly test?: TestRun;
  readonly stretch: Stretch;
  readonly spectrum: Spectrum;
  readonly lines: readonly Line[];
  /** Whether every dependence was followed. */
  readonly isWhole: boolean;
}

const CODE = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?!\/[/*]).)*/;

/** The lead that says most of why the line matters. */
export const bestLeadOf = ({ run }: Scene, { leads }: Line): Lead | undefined =>
  leads.find(({ isCarrier, dependence }) => isCarrier && dependence.char !== undefined) ??
  leads.find((lead) => isMaker(run, lead)) ??
  leads.at(0);

export function sceneOf(run: Run, account: Account, test: TestRun | undefined): Scene {
  const { trace, source, program } = run;
  const stretch = test
    ? stretchOf(trace, test)
    : { first: trace.jvmAt(account.step).firstStep, last: account.step, except: new Set<number>() };
  const ran = trace.coverage(stretch);
  const spectrum = new Spectrum(trace, test ? trace.tests : [], ran.keys());
  const walk = walkFrom(run, account, stretch.first);
  const lines = new Map<string, Line>();
  const lineAt = (text: SourceText, line: number, own: Pick<Line, 'method' | 'declaration'>): Line =>
    memo(lines, `${text.file} ${line}`, () => {
      const code = CODE.exec(text.slice(text.lineSpan(line)))?.[0].trim() ?? '';
      return { source: text, line, code, ...own, sites: [], leads: [], counts: spectrum.all, turn: spectrum.all };
    });
  const rarer = (a: Counts, b: Counts | undefined): Counts => (b && spectrum.rarity(b) > spectrum.rarity(a) ? b : a);

  for (const site of new Set([...[...ran.keys()].map((id) => trace.site(id)), ...walk.sites.keys(), account.site])) {
    const lead = walk.sites.get(site);
    // A class file has one line for a whole table, where the source shows which entry it was.
    const line = (lead && source.markOf(site)?.line) ?? source.lineOf(site);
    const text = source.fileOf(site.method)?.text;
    // An `unwind` has its method's last line, which need not have run.
    if (!text || line === undefined || site.kind === 'enter' || site.kind === 'unwind') continue;
    const each = lineAt(text, line, { method: site.method });
    const isFirst = each.sites.push(site) === 1;
    if (lead) each.leads.push(lead);
    if (ran.has(site.id)) each.last = Math.max(each.last ?? 0, ran.get(site.id) ?? 0);
    // A class is initialised under whichever test comes first, and serves them all.
    const counts = site.method.name === STATIC_INITIALISER ? undefined : spectrum.of(site.id);
    if (!counts) continue;
    each.counts = isFirst ? counts : rarer(each.counts, counts);
    const turns = site.kind === 'branch' ? site.successors.map((id) => spectrum.of(id)) : [];
    each.turn = [each.counts, ...turns].reduce<Counts>(rarer, isFirst ? counts : each.turn);
  }
  for (const lead of walk.declarations) {
    const { at } = lead.dependence;
    const text = at && program.sources.text(at.file);
    if (at && text) lineAt(text, text.positionAt(at.start).line, { declaration: at }).leads.push(lead);
  }
  for (const { leads } of lines.values()) leads.sort((a, b) => a.cost - b.cost);
  return { run, account, test, stretch, spectrum, lines: [...lines.values()], isWhole: walk.isWhole };
}
