// The ladder: a question goes to the recording, then to analysis, then to the model, and stops where it is settled.
import { URI } from 'vscode-uri';
import { messageOf, UserError } from '../base/errors';
import { parsePath, type Path } from '../flow/path';
import type { Subject } from '../flow/subject';
import type { Consultation } from '../llm/consultation';
import type { Diagnosis } from '../protocol/doctor';
import { ALL_FIELDS, type Expansion } from '../protocol/expansion';
import type {
  Aliases,
  Answer,
  HistoryQuestion,
  Location,
  Position,
  Question,
  Range,
  Write,
} from '../protocol/question';
import type { ExpandParams } from '../protocol/requests';
import type { Failure, LoadParams, RecordParams, RecordResult, Status } from '../protocol/session';
import type { Slice, SliceQuestion } from '../protocol/slice';
import type { Trace } from '../trace/trace';
import type { Context } from './context';
import { diagnose } from './doctor';
import { BadParameter, type Job } from './engineJob';
import { withModel } from './engineModel';
import { pending } from './enginePending';
import { cursorAt, lensesOf, type Cursor, type Lenses } from './enginePlaces';
import { recordFor } from './engineRecord';
import { EngineState } from './engineState';
import { statusOf } from './engineStatus';
import { expandDeclared, expandText } from './expand/declared';
import { narrowAliases } from './model/aliases';
import { expandFromCode, expandFromText } from './model/expansion';
import type { Inquiry } from './model/inquiry';
import { narrowWriters } from './model/narrow';
import { staticAliases, staticLastWrite, staticWriters } from './static/answers';
import { subjectAt } from './subject';

/** A question with its names looked up. */
interface Posed {
  readonly context: Context;
  readonly file: string;
  readonly offset: number;
  readonly path?: Path;
  readonly trace?: Trace;
  /** For whichever answer it gets. */
  readonly notes: string[];
}

function pathOf(text: string | undefined): Path | undefined {
  try {
    return text === undefined || text === ALL_FIELDS ? undefined : parsePath(text);
  } catch (error) {
    throw new BadParameter(messageOf(error));
  }
}

const withNotes = <Result extends { notes: string[] }>(result: Result, notes: readonly string[]): Result => ({
  ...result,
  notes: [...new Set([...notes, ...result.notes])],
});

const noAnswer = ({ trace }: Posed): Answer => ({
  mode: trace ? 'recorded' : 'static',
  subject: { text: '' },
  writers: [],
  selectedBy: [],
  complete: false,
  notes: [],
});

export class Engine extends EngineState {
  async lastWrite(question: Question, job: Job): Promise<Answer> {
    const posed = this.pose(question, job);
    const answer = this.about(posed, noAnswer(posed), (subject) => staticLastWrite(posed.context, subject, posed.path));
    return this.refine(question, job, answer, narrowWriters);
  }

  writers(question: HistoryQuestion, job: Job): Answer {
    const posed = this.pose(question, job);
    return this.about(posed, noAnswer(posed), (subject) => staticWriters(posed.context, subject, posed.path));
  }

  async aliases(question: Question, job: Job): Promise<Aliases> {
    const posed = this.pose(question, job);
    const found = this.about<Aliases>(posed, { aliases: [], notes: [] }, (subject) =>
      staticAliases(posed.context, subject, posed.path),
    );
    return this.refine(question, job, found, narrowAliases);
  }

  async expand(params: ExpandParams, job: Job): Promise<Expansion> {
    if ('position' in params) return this.refine(params, job, this.expansion(params, job), expandFromCode);
    pathOf(params.path);
    this.workspace.refresh(job);
    const { trace } = this.recording(job);
    const context = this.context(job);
    const known = expandText(context, params);
    return withModel(this.settings.llm, params, job, known, (model) =>
      expandFromText(model, { context, trace }, params, known),
    );
  }

  slice: (question: SliceQuestion, job: Job) => Slice = () => pending('slice');

  failures: (test: string | undefined, job: Job) => Failure[] = () => [];
  hover: (question: Question, job: Job) => { text: string; value: string; remark: string; range: Range } | undefined =
    () => undefined;
  hints: (params: { uri: string; range: Range }, job: Job) => { position: Position; label: string }[] = () => [];

  firstFailure(test: string | undefined, job: Job): Failure {
    const [failure] = this.failures(test, job);
    if (failure) return failure;
    const { trace, notes } = this.recording(job);
    if (!trace) throw new UserError(notes[0] ?? 'There is no recording. Record a run, or ask about a position.');
    const cause =
      test === undefined ? 'The recording has no failed test and no uncaught exception' : `${test} did not fail`;
    throw new UserError(`${cause}. Ask about a position.`);
  }

  async record(params: RecordParams, job: Job): Promise<RecordResult> {
    const result = await recordFor(this, params, job);
    this.load({}, job);
    return result;
  }

  doctor(job: Job): Diagnosis {
    return diagnose(this.workspace, this.settings, () => this.status(job), job);
  }

  status(job: Job): Status {
    return statusOf(this, this.recording(job));
  }

  /** A recording that does not open leaves the one in use. */
  load(params: LoadParams, job: Job): Status {
    const loaded = this.recording(job, params);
    this.choice.loaded = params;
    return statusOf(this, loaded);
  }

  lenses(uri: string, job: Job): Lenses {
    const { file } = this.textOf(uri, job);
    return lensesOf(this.context(job, file), file);
  }

  cursor(question: Question, job: Job): Cursor {
    const { context, file, offset } = this.pose({ ...question, static: true }, job);
    return cursorAt(context, file, offset);
  }

  lineAt({ uri, range }: Location): string {
    const text = this.workspace.text(URI.parse(uri).fsPath);
    return text?.slice(text.lineSpan(range.start.line)) ?? '';
  }

  private expansion(question: Question, job: Job): Expansion {
    const posed = this.pose(question, job);
    const nothing: Expansion = { tree: {}, evidence: 'declared', notes: [] };
    return this.about(posed, nothing, (subject) => expandDeclared(posed.context, subject, posed.path));
  }

  /** Lets the model, if there is one, settle what is still open in a result. */
  private refine<Result extends { notes: string[] }>(
    question: Question,
    job: Job,
    result: Result,
    step: (model: Consultation, inquiry: Inquiry, result: Result) => Promise<Result>,
  ): Promise<Result> {
    return withModel(this.settings.llm, question, job, result, (model) => {
      const { context, file, offset, path, trace } = this.pose(question, job);
      const subject = subjectAt(context, file, offset, path?.root);
      if ('note' in subject) return undefined;
      const expand = (inner: string | undefined): Expansion => this.expansion({ ...question, path: inner }, job);
      const history = (limit: number): Write[] => this.writers({ ...question, limit }, job).writers;
      const classPath = this.workspace.libraries();
      return step(model, { context, classPath, subject, path, trace, expand, history }, result);
    });
  }

  private pose(question: Question, job: Job): Posed {
    const path = pathOf(question.path);
    const text = this.textOf(question.textDocument.uri, job);
    const { trace, notes } = question.static ? { trace: undefined, notes: [] } : this.recording(job);
    const moment = (['occurrence', 'step', 'test'] as const).find((key) => question[key] !== undefined);
    if (moment && !trace) notes.push(`Without a recording, ${moment} has no effect.`);
    return {
      context: this.context(job, text.file),
      file: text.file,
      offset: text.offsetAt(question.position),
      path,
      trace,
      notes,
    };
  }

  private about<Result extends { notes: string[] }>(
    { context, file, offset, path, notes }: Posed,
    nothing: Result,
    answer: (subject: Subject) => Result,
  ): Result {
    const subject = subjectAt(context, file, offset, path?.root);
    return 'note' in subject ? withNotes(nothing, [subject.note, ...notes]) : withNotes(answer(subject), notes);
  }
}
