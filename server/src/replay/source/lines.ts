// Where the lines of a recorded file stand after edits.
import { diffArrays } from 'diff';

// Past this many changed lines a comparison takes seconds, and the file is no longer the one that ran.
const MAX_EDITED_LINES = 3000;
// Fewer lines than this recur by chance, and do not show that a block was moved.
const MIN_MOVED_LINES = 3;

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());

/** For each old line, the new line that the shortest edit pairs it with. */
function pairs(then: readonly string[], now: readonly string[]): (number | undefined)[] {
  const paired = then.map((): number | undefined => undefined);
  let [from, to] = [0, 0];
  for (const { added, removed, count } of diffArrays([...then], [...now], { maxEditLength: MAX_EDITED_LINES }) ?? []) {
    if (!added && !removed) for (let index = 0; index < count; index++) paired[from + index] = to + index;
    if (!added) from += count;
    if (!removed) to += count;
  }
  return paired;
}

function uniqueLines(lines: readonly string[]): Map<string, number | undefined> {
  const unique = new Map<string, number | undefined>();
  lines.forEach((line, index) => unique.set(line, unique.has(line) ? undefined : index));
  return unique;
}

/** Pairs blocks that are the same around a line that occurs once in each text, wherever they now stand. */
function addMoves(then: readonly string[], now: readonly string[], paired: (number | undefined)[]): void {
  const taken = new Set(paired);
  const inNow = uniqueLines(now);
  for (const [text, from] of uniqueLines(then)) {
    const to = inNow.get(text);
    if (from === undefined || to === undefined) continue;
    const fits = (by: number): boolean =>
      from + by in then && then[from + by] === now[to + by] && paired[from + by] === undefined && !taken.has(to + by);
    if (!fits(0)) continue;
    let [first, last] = [0, 0];
    while (fits(first - 1)) first--;
    while (fits(last + 1)) last++;
    if (then.slice(from + first, from + last + 1).filter(Boolean).length < MIN_MOVED_LINES) continue;
    for (let by = first; by <= last; by++) taken.add((paired[from + by] = to + by));
  }
}

/** Lines count from 0. Indentation and line ends make no difference. */
export class LineMap {
  readonly isEdited: boolean;
  private readonly recorded: readonly string[];
  private readonly forward: (number | undefined)[] = [];
  private readonly kept: ReadonlySet<number | undefined>;

  constructor(recorded: string, current: string) {
    const [then, now] = [linesOf(recorded.replace(/^\uFEFF/, '')), linesOf(current)];
    this.recorded = then;
    this.isEdited = then.join('\n').trimEnd() !== now.join('\n').trimEnd();
    if (this.isEdited) {
      // Where equal lines allow two pairings, comparing from each end gives both, and neither is trusted.
      const fromEnd = pairs(then.toReversed(), now.toReversed()).reverse();
      this.forward = pairs(then, now).map((to, from) =>
        to === now.length - 1 - (fromEnd[from] ?? NaN) ? to : undefined,
      );
      addMoves(then, now, this.forward);
    }
    this.kept = new Set(this.forward);
  }

  /** Undefined for a line that was changed or deleted. */
  current(recordedLine: number): number | undefined {
    return this.isEdited ? this.forward[recordedLine] : recordedLine;
  }

  wasRecorded(currentLine: number): boolean {
    return !this.isEdited || this.kept.has(currentLine);
  }

  recordedText(recordedLine: number): string {
    return this.recorded[recordedLine] ?? '';
  }
}
