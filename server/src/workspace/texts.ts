import { SourceText } from '../base/text';
import { MAX_FILE_BYTES, readText, stampOf, TOO_LARGE, type Stamp } from './disk';

interface Entry {
  readonly text?: SourceText;
  /** Absent for an editor's buffer. */
  readonly stamp?: Stamp;
}

/** The text of each file that has been asked for. An editor's buffer wins over the disk. */
export class Texts {
  private readonly entries = new Map<string, Entry>();
  private readonly faults = new Map<string, string>();

  /** `onChange` hears of a file whose text is no longer the one that was handed out. */
  constructor(private readonly onChange: (file: string) => void) {}

  text(file: string): SourceText | undefined {
    return (this.entries.get(file) ?? this.load(file)).text;
  }

  /** Why `text` gave nothing. */
  faultOf(file: string): string | undefined {
    return this.faults.get(file);
  }

  /** Of the files asked for so far. */
  unreadable(): Iterable<string> {
    return this.faults.keys();
  }

  open(file: string, content: string): void {
    this.store(file, content.length > MAX_FILE_BYTES ? { fault: TOO_LARGE } : { content });
  }

  close(file: string): void {
    this.load(file);
  }

  /** Puts a buffer under another spelling of its path. */
  move(from: string, to: string): void {
    const content = this.text(from)?.content;
    if (content !== undefined) this.open(to, content);
  }

  /** Reads a file again if it changed on disk. */
  check(file: string): void {
    const stamp = this.entries.get(file)?.stamp;
    if (stamp !== undefined && stamp !== stampOf(file)) this.load(file);
  }

  checkAll(): void {
    for (const file of this.entries.keys()) this.check(file);
  }

  /** Frees the files that are no longer in the workspace. */
  retain(files: ReadonlySet<string>): void {
    for (const file of this.entries.keys()) {
      if (files.has(file)) continue;
      this.entries.delete(file);
      this.faults.delete(file);
    }
  }

  private load(file: string): Entry {
    return this.store(file, readText(file));
  }

  private store(file: string, { content, fault, stamp }: { content?: string; fault?: string; stamp?: Stamp }): Entry {
    const before = this.entries.get(file);
    const unchanged = before?.text?.content === content;
    const fresh = content === undefined ? undefined : new SourceText(file, content);
    const entry = { text: unchanged ? before?.text : fresh, stamp };
    this.entries.set(file, entry);
    if (fault) this.faults.set(file, fault);
    else this.faults.delete(file);
    if (before && !unchanged) this.onChange(file);
    return entry;
  }
}
