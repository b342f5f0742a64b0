import { digestOf } from '../../base/cache';
import { entriesOf, isInside, readText, stampOf, type Stamp } from '../disk';

/** Reads files for a result, and can tell later whether that result still holds. */
export class Inputs {
  private readonly stamps = new Map<string, Stamp>();
  private readonly files = new Set<string>();

  read(file: string): string | undefined {
    const reading = readText(file);
    this.stamps.set(file, reading.stamp);
    if (!('content' in reading)) return undefined;
    this.files.add(file);
    return reading.content;
  }

  /** A digest of the files read so far inside a folder. */
  fingerprint(folder: string): string {
    const files = [...this.files].filter((file) => isInside(folder, file) && !file.endsWith('.pom')).sort();
    return digestOf(files.map((file) => this.read(file)).join('\0'));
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
