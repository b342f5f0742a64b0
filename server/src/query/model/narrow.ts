// The last rung for `trace/lastWrite`: expand the root, then walk back over the candidates that analysis left open.
import type { Consultation } from '../../llm/consultation';
import { readVerdict } from '../../llm/replies';
import type { Answer, Write } from '../../protocol/question';
import { inferAliases, type Pairs } from './aliases';
import { readingOf, type Candidate, type Reading } from './candidates';
import { expandFromCode } from './expansion';
import type { Inquiry } from './inquiry';
import { paragraphs } from './scene';
import { statementAt } from './statement';
import { outlineOf } from './structure';

/**
 * The writers that rank before the first guaranteed one. A sole writer is the answer whatever a model says, and so is
 * a store that the run shows, of which only the order among threads is in doubt.
 */
function undecided({ writers, complete, mode }: Answer, { trace }: Inquiry): Write[] {
  if (complete && writers.length === 1) return [];
  const isOpen = ({ evidence, step }: Write): boolean =>
    evidence === 'possible' &&
    !(mode === 'recorded' && step !== undefined && trace?.siteAt(step).kind.startsWith('write'));
  const end = writers.findIndex((write) => !isOpen(write));
  return end < 0 ? writers : writers.slice(0, end);
}

const sentencesOn = (pairs: Pairs | undefined): string =>
  [...(pairs ?? [])]
    .map(
      ([path, names]) => `At the candidate, ${path} is thought to be ${names.join(' and ') || 'none of its operands'}.`,
    )
    .join('\n');

async function judge(
  model: Consultation,
  reading: Reading,
  root: string,
  candidate: Candidate,
): Promise<boolean | undefined> {
  const { scene, open, trueExample } = candidate;
  const inferred = open.size > 0 ? await inferAliases(model, scene, root, open) : undefined;
  const aliases = paragraphs(candidate.aliases, sentencesOn(inferred));
  const data = { ...scene, location: reading.location, reader: reading.reader, root, aliases };
  return model.ask({ kind: 'definition', data, builtInExample: 'definition', trueExample }, readVerdict);
}

function ranked(answer: Answer, chosen: Write | undefined, rejected: readonly Write[]): Answer {
  const writers = [
    ...(chosen ? [{ ...chosen, evidence: 'inferred' as const, reason: withOpinion(chosen, 'it does') }] : []),
    ...answer.writers.filter((write) => write !== chosen && !rejected.includes(write)),
    ...rejected.map((write) => ({ ...write, reason: withOpinion(write, 'it does not') })),
  ];
  return { ...answer, writers };
}

const withOpinion = ({ reason }: Write, opinion: string): string =>
  `${reason.replace(/\.$/, '')}; the model thinks that ${opinion} write the value.`;

/** Only reorders the writers, and marks one `inferred`. Unless the walk comes to an end, the answer stays as it was. */
export async function narrowWriters(model: Consultation, inquiry: Inquiry, answer: Answer): Promise<Answer> {
  const open = undecided(answer, inquiry);
  const reader = open.length > 0 ? statementAt(inquiry.context, inquiry.subject.anchor) : undefined;
  const reading = reader && readingOf(inquiry, answer, reader, open.slice(0, model.maxCalls));
  if (!reading) return answer;
  // With no path into the object, its declared structure says all that the verdicts need.
  const expansion =
    reading.root && inquiry.path?.steps.length ? await expandFromCode(model, inquiry, reading.root) : reading.root;
  const root = paragraphs(expansion?.evidence === 'inferred' && 'Its values are a guess.', outlineOf(expansion?.root));
  const rejected: Write[] = [];
  for (const candidate of reading.candidates) {
    const writes = await judge(model, reading, root, candidate);
    if (writes) return ranked(answer, candidate.write, rejected);
    if (writes === false) rejected.push(candidate.write);
    else if (!model.isDryRun || model.isOver) return answer;
  }
  if (reading.candidates.length < open.length) model.note(model.limitNote);
  if (rejected.length < open.length) return answer;
  if (rejected.length === answer.writers.length) model.note('The model rejected every candidate.');
  return ranked(answer, undefined, rejected);
}
