import { entriesOf, readText, stampOf, type Stamp } from '../disk';

/** Reads files for a result, and can tell later whether that result still holds. */
export class Inputs {
  private readonly stamps = new Map<string, Stamp>();

  read(file: string): string | undefined {
    const reading = readText(file);
    this.stamps.set(file, reading.stamp);
    return 'content' in reading ? reading.content : undefined;
  }

  exists(path: string): boolean {
    const stamp = stampOf(path);
    this.stamps.set(path, stamp);
    return stamp !== 'absent';
  }

  list(folder: string): string[] {
    return this.exists(folder) ? entriesOf(folder).map(({ name }) => name) : [];
  }

  isCurrent(): boolean {
    for (const [path, stamp] of this.stamps) if (stampOf(path) !== stamp) return false;
    return true;
  }
}
