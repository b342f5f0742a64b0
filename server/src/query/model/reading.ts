// All that the prompts can say about a read, and about each statement that may have written its value.
import { formatPath } from '../../flow/path';
import { signatureOf } from '../../flow/listing';
import type { Line } from '../../llm/sections';
import type { Answer, Write } from '../../protocol/question';
import { referenceOf, type Run } from '../../replay/run';
import type { Step } from '../../trace/trace';
import { sightingOf } from '../recorded/moment';
import { runOf } from '../recorded/places';
import { Callees, type Listing } from './callees';
import { linesAround, type Lines } from './excerpt';
import type { Inquiry } from './inquiry';
import { lineTextOf, placeOf, statementAt, statementOf, type Statement } from './statement';
import { circumstancesOf, deedAt, objectsAt, ranAt, statementRun } from './values';

/** A statement, and with a recording one execution of it. */
export interface Account {
  readonly statement: Statement;
  /** Its place, what it does, and how it came to run. */
  readonly row: string;
  readonly lines: Lines;
  readonly callees: readonly Listing[];
  readonly objects: readonly Line[];
}

export interface Candidate extends Account {
  readonly write: Write;
}

export interface Reading {
  /** What is asked about, and the value that it had. */
  readonly location: string;
  /** The read as it is written, then the access inside an application method that it leads to, if a recording shows one. */
  readonly reads: readonly Account[];
  readonly candidates: readonly Candidate[];
  /** The writer that is the read itself, as where `gson.fromJson(text)` makes its value. It is no candidate. */
  readonly itself?: Write;
  readonly isRecorded: boolean;
}

// The read's own code and objects rank before the candidates'.
const CANDIDATE_RANK = 1;

class Accounts {
  private readonly callees: Callees;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly run: Run | undefined,
    private readonly read: Step | undefined,
  ) {
    this.callees = new Callees(inquiry.context, inquiry.classPath);
  }

  of(
    statement: Statement,
    step: Step | undefined,
    base: number,
    facts: readonly (string | false | undefined)[] = [],
  ): Account {
    const { inquiry, run, read } = this;
    const { context } = inquiry;
    const rowOf = (deed: string, ...more: string[]): string =>
      [`${placeOf(statement)} ${deed}`, ...facts, ...more].filter(Boolean).join('; ');
    if (!run || step === undefined || read === undefined) {
      const lines = linesAround(context, statement, undefined, base);
      return {
        statement,
        row: rowOf(lineTextOf(statement)),
        lines,
        callees: this.callees.of(statement),
        objects: [],
      };
    }
    const ran = ranAt(context, run, step);
    return {
      statement,
      row: rowOf(deedAt(run, step) ?? lineTextOf(statement), ...circumstancesOf(run, step, ran, read)),
      lines: linesAround(context, statement, ran, base),
      callees: this.callees.of(statement, referenceOf(run.trace.event(step).target)?.type),
      objects: objectsAt(run, step, placeOf(statement), base),
    };
  }
}

/** The event that fetched the value: a library call, or the read of a field or element. */
function accessOf(run: Run, { subject, path, when }: Inquiry): Step | undefined {
  const seen = sightingOf(run, subject, { ...when, path });
  if ('fallback' in seen) return undefined;
  const { location } = seen;
  return location.kind === 'library'
    ? location.call
    : location.kind === 'cell' && location.isRead
      ? location.before
      : undefined;
}

/** With its package, since the imports are not shown. */
function calleeOf({ code }: Statement): string | undefined {
  const own = code?.body.instructions[code.labels[0]];
  if (own?.op !== 'call') return undefined;
  return `it calls ${own.method.owner.replace(/[^.]*$/, '')}${signatureOf(own.method)}`;
}

/** `writes` are among the answer's writers. Undefined if the source of one is gone. */
export function readingOf(inquiry: Inquiry, answer: Answer, writes: readonly Write[]): Reading | undefined {
  const { context, subject, path, trace } = inquiry;
  const reader = statementAt(context, subject.anchor);
  if (!reader) return undefined;
  const run = answer.mode === 'recorded' && trace ? runOf(context, trace) : undefined;
  const { step: asked, value } = answer.subject;
  const access = run && accessOf(run, inquiry);
  const inner = run && access !== undefined ? statementRun(context, run, access) : undefined;
  const isInner = inner !== undefined && placeOf(inner) !== placeOf(reader);
  const accounts = new Accounts(inquiry, run, access ?? asked);
  const reads = [
    accounts.of(reader, isInner ? asked : (access ?? asked), 0, [calleeOf(reader)]),
    ...(isInner ? [accounts.of(inner, access, 0, [calleeOf(inner)])] : []),
  ];
  const placed = writes.flatMap((write) => {
    const statement = statementOf(context, write.location);
    return statement ? [{ write, statement }] : [];
  });
  if (placed.length < writes.length) return undefined;
  const itself = placed.find(({ write, statement: { anchor } }) =>
    run
      ? access !== undefined && write.step === access
      : anchor.file === subject.anchor.file && anchor.start === subject.anchor.start,
  );
  const candidates = placed
    .filter((each) => each !== itself)
    .map(({ write, statement }) => {
      const facts = [
        write.isCreation && 'creation or default',
        !run && write.evidence === 'proven' && !write.isCreation && 'surely writes it, though perhaps not last',
        write.isInTest && 'in a test',
      ];
      return { write, ...accounts.of(statement, write.step, CANDIDATE_RANK, facts) };
    });
  const what = path
    ? `${formatPath(path)}, at the moment of the read`
    : `The value of ${subject.text.replace(/\s+/g, ' ').replace(/(?<=[.(]) /g, '')}`;
  const location = value === undefined ? what : `${what}, which was ${value}`;
  return { location, reads, candidates, itself: itself?.write, isRecorded: run !== undefined };
}
