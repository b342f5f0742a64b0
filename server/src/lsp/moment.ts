import { URI } from 'vscode-uri';
import type { Question } from '../protocol/question';
import type { ViewRequest, Visit } from '../protocol/view';
import { originsOf } from '../report/items';

/** Clients spell one file's URI in several ways. */
export const sameFile = (a: string, b: string): boolean => a === b || URI.parse(a).fsPath === URI.parse(b).fsPath;

/** The result that the user last went to. It decides which execution of its line a question is about. */
export class Moment {
  private visited?: Visit;

  visit(visit?: Visit): void {
    this.visited = visit;
  }

  edited(uri: string): void {
    if (this.visited && sameFile(this.visited.location.uri, uri)) this.visited = undefined;
  }

  question<Asked extends Question>(question: Asked): Asked {
    const step = this.visitAt(question)?.step;
    const decided = question.static || question.step !== undefined || question.occurrence !== undefined;
    return step === undefined || decided ? question : { ...question, step };
  }

  /** The last write of a write is itself, so from the very place of a result the question is what that result read. */
  view(request: ViewRequest): ViewRequest {
    if (!('position' in request)) return request;
    const visit = this.visitAt(request);
    const isPlain = request.view === 'lastWrite' && request.path === undefined && request.occurrence === undefined;
    return isPlain && visit?.location.range.start.character === request.position.character
      ? originsOf(visit, request)
      : this.question(request);
  }

  private visitAt({ textDocument, position }: Question): Visit | undefined {
    const location = this.visited?.location;
    const isHere = location?.range.start.line === position.line && sameFile(location.uri, textDocument.uri);
    return isHere ? this.visited : undefined;
  }
}
