// Finds the files that declare a top-level class, reading as few as it can.
import { basename, dirname, sep } from 'node:path';
import { memo } from '../base/memo';
import type { Sources, SourceText } from '../base/text';
import { packageOf, type TypeName } from '../flow/types';
import type { Syntax } from './syntax/syntax';

// It also finds member classes and words in comments; the file's outline has the last word.
const DECLARATION = /\b(?:class|interface|enum|record)\s+([\p{L}\p{N}\p{Sc}_]+)/gu;

const declaredIn = (text: SourceText | undefined): string[] =>
  Array.from(text?.content.matchAll(DECLARATION) ?? [], (match) => match[1]);

const spells = (folder: string, packageName: string): boolean =>
  packageName !== '' && folder.endsWith(sep + packageName.replaceAll('.', sep));

function grouped<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) memo(groups, keyOf(item), () => []).push(item);
  return groups;
}

const sharedFolders = (a: string, b: string): number => {
  const [first, second] = [a.split(sep), b.split(sep)];
  const differing = first.findIndex((part, index) => part !== second[index]);
  return differing < 0 ? first.length + 1 : differing;
};

/** Of files that declare the same class, the one that code in `from` most likely means. */
export const nearest = (files: readonly string[], from: string): string | undefined =>
  files.length < 2
    ? files[0]
    : files.toSorted(
        (a, b) => sharedFolders(b, from) - sharedFolders(a, from) || a.split(sep).length - b.split(sep).length,
      )[0];

interface Consulted {
  text?: SourceText;
  readonly packageName?: string;
  /** Only of a file that has been outlined. */
  topLevel?: readonly string[];
}

/** It serves one list of files, until `isStale`. */
export class Locator {
  private readonly files: readonly string[];
  private readonly byName: Map<string, string[]>;
  private readonly byFolder: Map<string, string[]>;
  private readonly packages = new Map<string, Map<string, [string, string][]>>();
  private readonly found = new Map<TypeName, readonly string[]>();
  /** The files whose text an answer rests on. */
  private readonly consulted = new Map<string, Consulted>();
  private unruly?: string[];

  constructor(
    private readonly sources: Sources,
    private readonly syntax: Syntax,
  ) {
    this.files = sources.files();
    this.byName = grouped(this.files, (file) => basename(file, '.java'));
    this.byFolder = grouped(this.files, dirname);
  }

  filesDeclaring(type: TypeName): readonly string[] {
    return memo(this.found, type, () => {
      const [packageName, simple] = [packageOf(type), type.slice(type.lastIndexOf('.') + 1)];
      const declares = (file: string): boolean => {
        const seen = this.consult(file);
        return seen.packageName === packageName && (seen.topLevel ??= this.topLevelIn(file)).includes(simple);
      };
      const named = (this.byName.get(simple) ?? []).filter(declares);
      // Unrelated programs share the unnamed package, where a class need not be in a file of its name to have twins.
      if (named.length > 0 && packageName !== '') return named;
      const others = (this.declaredInPackage(packageName).get(simple) ?? []).map(([, file]) => file);
      return [...new Set([...named, ...others.filter(declares)])];
    });
  }

  filesIn(packageName: string): string[] {
    const folders = new Set([
      ...[...this.byFolder.keys()].filter((folder) => spells(folder, packageName)),
      ...this.unrulyFolders(),
    ]);
    return [...folders]
      .flatMap((folder) => this.byFolder.get(folder) ?? [])
      .filter((file) => this.consult(file).packageName === packageName);
  }

  isStale(): boolean {
    const files = this.sources.files();
    if (
      files !== this.files &&
      (files.length !== this.files.length || files.some((file, index) => file !== this.files[index]))
    )
      return true;
    for (const [file, seen] of this.consulted) {
      const text = this.sources.text(file);
      if (text === seen.text) continue;
      if (this.syntax.packageOf(file) !== seen.packageName || declaredIn(text).join() !== declaredIn(seen.text).join())
        return true;
      if (seen.topLevel && seen.topLevel.join() !== this.topLevelIn(file).join()) return true;
      seen.text = text;
    }
    return false;
  }

  private topLevelIn(file: string): string[] {
    return this.syntax.file(file)?.unit.types.map(({ name }) => name.text) ?? [];
  }

  private consult(file: string): Consulted {
    return memo(this.consulted, file, () => ({
      text: this.sources.text(file),
      packageName: this.syntax.packageOf(file),
    }));
  }

  /** Folders whose path does not spell the package of their first file, and which so may hold any. */
  private unrulyFolders(): string[] {
    return (this.unruly ??= [...this.byFolder].flatMap(([folder, files]) => {
      const sample = files.find((file) => !file.endsWith('-info.java'));
      return sample && !spells(folder, this.consult(sample).packageName ?? '') ? [folder] : [];
    }));
  }

  private declaredInPackage(packageName: string): Map<string, [string, string][]> {
    return memo(this.packages, packageName, () => {
      const pairs = this.filesIn(packageName).flatMap((file) =>
        declaredIn(this.sources.text(file)).map((name): [string, string] => [name, file]),
      );
      return grouped(pairs, ([name]) => name);
    });
  }
}
