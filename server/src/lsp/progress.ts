import type { ProgressToken, WorkDoneProgressReporter } from 'vscode-languageserver/node';
import { plain } from '../report/text';
import { offer, type Session } from './session';

/** One progress indicator in the client. It appears with its first report, so quick work shows none. */
export class Progress {
  private reporter?: Promise<WorkDoneProgressReporter>;

  constructor(
    private readonly session: Session,
    private readonly token: ProgressToken | undefined,
    private readonly cancel: (() => void) | undefined,
  ) {}

  report(text: string, fraction?: number): void {
    const message = plain(text);
    const percentage = fraction === undefined ? undefined : Math.round(100 * Math.min(1, Math.max(0, fraction)));
    if (!this.reporter) this.reporter = this.begin(message, percentage);
    else
      offer(
        this.reporter.then((reporter) =>
          percentage === undefined ? reporter.report(message) : reporter.report(percentage, message),
        ),
      );
    offer(this.reporter);
  }

  done(): void {
    offer(this.reporter?.then((reporter) => reporter.done()));
  }

  private async begin(message: string, percentage: number | undefined): Promise<WorkDoneProgressReporter> {
    const { window } = this.session.connection;
    const created = this.token === undefined ? await window.createWorkDoneProgress() : undefined;
    if (this.cancel) created?.token.onCancellationRequested(this.cancel);
    const reporter = created ?? window.attachWorkDoneProgress(this.token);
    reporter.begin('java-trace', percentage, message, this.cancel !== undefined);
    return reporter;
  }
}
