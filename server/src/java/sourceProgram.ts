// The application's source over its libraries, and what an edit to either drops.
import { dirname } from 'node:path';
import { memo } from '../base/memo';
import { UNWATCHED, type Task } from '../base/task';
import type { Sources, Span } from '../base/text';
import type { ClassInfo, ClassSource, FieldInfo, MethodInfo } from '../flow/classes';
import type { Program } from '../flow/program';
import { packageOf, type TypeName } from '../flow/types';
import { topLevelOf, withNested } from './declarations/classes';
import { isSourceClass, type SourceClass } from './declarations/model';
import { membersTypedWith } from './declarations/typedMembers';
import { namesAffected } from './face';
import { Locator, nearest } from './locator';
import { Search, type Reach, type Searchable } from './search';
import { SourceFile, type Surroundings } from './sourceFile';
import type { Syntax } from './syntax/syntax';
import { Relations } from './typing/relations';

// With what resolution keeps beside them, some 400 MB. Past this, all is dropped before the next question.
const MAX_INSTRUCTIONS = 600_000;

export interface Libraries extends ClassSource {
  exportsOf?(module: string): readonly string[];
}

export class SourceProgram implements Program {
  private generation = 0;
  private seen?: { readonly version: number; readonly libraries: Libraries };
  private locator?: Locator;
  private knownRelations?: Relations;
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly classes = new Map<TypeName, ClassInfo | undefined>();
  /** The top-level classes looked up so far that several files declare, and which file was taken. */
  private readonly contested = new Map<TypeName, string | undefined>();
  private focus = '';
  private instructions = 0;

  private readonly inside: Surroundings & Searchable;

  constructor(
    readonly sources: Sources,
    syntax: Syntax,
    private readonly libraries: () => Libraries,
    readonly problems: () => readonly string[],
  ) {
    this.inside = {
      sources,
      syntax,
      classNamed: (name) => this.classNamed(name),
      exportsOf: (module) => this.current().libraries.exportsOf?.(module) ?? [],
      relations: () => (this.knownRelations ??= new Relations(this)),
      hierarchy: () => this.inside.relations().hierarchy,
      grew: (count) => (this.instructions += count),
      fileAt: (file) => this.fileAt(file),
      filesSeeing: (member, word) => this.filesSeeing(member, word),
    };
  }

  get version(): number {
    this.catchUp();
    return this.generation;
  }

  /** Says which file the next question is about. Of classes that share a name, the one nearest to it counts. */
  focusOn(file: string): void {
    this.catchUp();
    this.focus = file;
    const hasMoved = [...this.contested].some(
      ([type, taken]) => nearest(this.locate().filesDeclaring(type), file) !== taken,
    );
    if (hasMoved || this.instructions > MAX_INSTRUCTIONS) this.forget(true);
  }

  classNamed(name: TypeName): ClassInfo | undefined {
    const { libraries } = this.current();
    const known = this.classes.get(name);
    if (known || this.classes.has(name)) return known;
    const file = this.fileDeclaring(name);
    const found = file ? file.classNamed(name) : libraries.classNamed(name);
    // A local class that is missing now may only be waiting for its method to be resolved.
    if (found || !file) this.classes.set(name, found);
    return found;
  }

  classesIn(file: string): readonly SourceClass[] {
    return this.fileAt(file)?.topLevel().flatMap(withNested) ?? [];
  }

  methodsIn(span: Span): readonly MethodInfo[] {
    return this.fileAt(span.file)?.methodsAt(span) ?? [];
  }

  directSubtypes(type: TypeName, task: Task): Iterable<ClassInfo> {
    return new Search(this.inside, task).subtypes(type);
  }

  methodsAssigning(field: FieldInfo, task: Task): Iterable<MethodInfo> {
    return new Search(this.inside, task).fieldUsers(field, 'assigned');
  }

  methodsReading(field: FieldInfo, task: Task): Iterable<MethodInfo> {
    return new Search(this.inside, task).fieldUsers(field, 'any');
  }

  methodsCalling(method: MethodInfo, task: Task): Iterable<MethodInfo> {
    return new Search(this.inside, task).callers(method);
  }

  *filesNaming(word: string, task: Task): Iterable<string> {
    const { syntax } = this.inside;
    for (const { file } of syntax.search(word, 'any', task, syntax.filesThatMayHold(word))) yield file;
  }

  *membersTypedWith(word: string, task: Task): Iterable<FieldInfo | MethodInfo> {
    const { syntax } = this.inside;
    for (const { file } of syntax.search(word, 'memberType', task, syntax.filesThatMayHold(word)))
      for (const owner of this.classesIn(file)) yield* membersTypedWith(owner, word);
  }

  methodsCallingAny(name: string, task: Task, files?: Iterable<string>): Iterable<MethodInfo> {
    return new Search(this.inside, task, files).callersOfAny(name);
  }

  /** The libraries are asked for only with the version, since that can look at the disk. */
  private current(): NonNullable<SourceProgram['seen']> {
    return this.seen?.version === this.sources.version ? this.seen : this.catchUp();
  }

  private catchUp(): NonNullable<SourceProgram['seen']> {
    const before = this.seen;
    const libraries = this.libraries();
    if (before?.version === this.sources.version && before.libraries === libraries) return before;
    const seen = (this.seen = { version: this.sources.version, libraries });
    if (this.locator?.isStale()) this.locator = undefined;
    const { sources, inside } = this;
    const changed = [...this.files].filter(([file, known]) => known?.text !== sources.text(file));
    const isLocal = ([file, known]: (typeof changed)[number]): boolean => {
      const [text, syntax] = [sources.text(file), inside.syntax.file(file)];
      const names = known && text && syntax && namesAffected(known, { text, syntax });
      for (const name of names ?? [])
        for (const hit of inside.syntax.search(name, 'any', UNWATCHED, [...this.files.keys()]))
          this.files.delete(hit.file);
      this.files.delete(file);
      return names !== undefined;
    };
    this.forget(!this.locator || before?.libraries !== libraries || !changed.every(isLocal));
    return seen;
  }

  /** Other files' code names a class only by name, so it outlives an edit that changes nothing that it uses. */
  private forget(everything: boolean): void {
    this.generation++;
    this.classes.clear();
    this.knownRelations = undefined;
    if (!everything) return;
    this.files.clear();
    this.contested.clear();
    this.instructions = 0;
  }

  private locate(): Locator {
    return (this.locator ??= new Locator(this.sources, this.inside.syntax));
  }

  /** A `$` may be part of a top-level class's own name. */
  private fileDeclaring(name: TypeName): SourceFile | undefined {
    for (let end = name.indexOf('$', 1); ; end = name.indexOf('$', end + 1)) {
      const topLevel = end < 0 ? name : name.slice(0, end);
      const files = this.locate().filesDeclaring(topLevel);
      const file = nearest(files, this.focus);
      if (files.length > 1) this.contested.set(topLevel, file);
      const source = file === undefined ? undefined : this.fileAt(file);
      if (end < 0 || (source && !this.locate().filesDeclaring(name).length)) return source;
    }
  }

  private fileAt(file: string): SourceFile | undefined {
    this.current();
    return memo(this.files, file, () => {
      const [text, syntax] = [this.sources.text(file), this.inside.syntax.file(file)];
      return text && syntax && new SourceFile(text, syntax, this.inside);
    });
  }

  private *filesSeeing({ owner, visibility }: Reach, word: string | undefined): Iterable<string> {
    const declared = this.classNamed(owner);
    const all = (): readonly string[] =>
      word === undefined ? this.sources.files() : this.inside.syntax.filesThatMayHold(word);
    if (!isSourceClass(declared)) return yield* all();
    const home = declared.span.file;
    yield home;
    if (visibility === 'private') return;
    const twins = this.locate().filesDeclaring(topLevelOf(declared).name);
    const folder = dirname(home);
    const seeing = visibility === 'package' ? this.locate().filesIn(packageOf(owner)) : all();
    const others = seeing.filter((file) => file !== home && nearest(twins, file) === home);
    yield* others.filter((file) => file.startsWith(folder));
    yield* others.filter((file) => !file.startsWith(folder));
  }
}
