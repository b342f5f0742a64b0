/** A stretch of a source file: an absolute path, and UTF-16 offsets into its `SourceText`. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** Counts from 0, in UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export const encloses = (outer: Span, inner: Span): boolean =>
  outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;

/** One version of a file, decoded, as an editor shows it: line ends and `\uXXXX` escapes are kept as typed. */
export class SourceText {
  private starts?: number[];

  constructor(
    readonly file: string,
    readonly content: string,
  ) {}

  get lineCount(): number {
    return this.lineStarts().length;
  }

  positionAt(offset: number): Position {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low, character: offset - starts[low] };
  }

  /** A position past the end of its line, or of the file, means that end. */
  offsetAt({ line, character }: Position): number {
    const { start, end } = this.lineSpan(line);
    return Math.min(start + character, end);
  }

  /** The line without its terminator. */
  lineSpan(line: number): Span {
    const starts = this.lineStarts();
    const start = starts[line] ?? this.content.length;
    let end = starts[line + 1] ?? this.content.length;
    while (end > start && '\r\n'.includes(this.content[end - 1])) end--;
    return { file: this.file, start, end };
  }

  slice({ start, end }: Span): string {
    return this.content.slice(start, end);
  }

  private lineStarts(): number[] {
    if (!this.starts) {
      this.starts = [0];
      for (const match of this.content.matchAll(/\r\n?|\n/g)) this.starts.push(match.index + match[0].length);
    }
    return this.starts;
  }
}

/** The application's Java files as they stand now, unsaved buffers included. */
export interface Sources {
  /** Grows with each change of a file's text or of the list of files. */
  readonly version: number;
  files(): readonly string[];
  /** The same object until the file changes. Undefined for a file that is gone or cannot be read. */
  text(file: string): SourceText | undefined;
}
