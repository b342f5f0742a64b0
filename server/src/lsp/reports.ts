import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { URI } from 'vscode-uri';
import type { Item, View } from '../protocol/view';
import { markdownReport, type Report } from '../report/markdown';

// More than anyone keeps open. Reports hold the program's data, so older ones are deleted.
const MAX_REPORTS = 50;

const ADVICE = 'To keep going, ask for code actions on a line above, or back in the source where you asked.';

/** The generated files that show a view in a client with no plugin. */
export class Reports {
  private folder?: string;
  private readonly written = new Map<string, Report['items']>();
  private serial = 0;

  /** Each report is a new file, since editors do not reload one that changes. Returns its URI. */
  write(view: View, kind: string): string {
    const folder = (this.folder ??= this.makeFolder());
    const name = `${++this.serial}-${kind}.java-trace.md`;
    const { text, items } = markdownReport(view, ADVICE);
    writeFileSync(join(folder, name), text, { mode: 0o600 });
    this.written.set(name, items);
    for (const old of [...this.written.keys()].slice(0, -MAX_REPORTS)) {
      this.written.delete(old);
      rmSync(join(folder, old), { force: true });
    }
    return URI.file(join(folder, name)).toString();
  }

  itemAt(uri: string, line: number): Item | undefined {
    return this.written.get(basename(uri))?.[line];
  }

  private makeFolder(): string {
    const folder = mkdtempSync(join(tmpdir(), 'java-trace-reports-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    return folder;
  }
}
