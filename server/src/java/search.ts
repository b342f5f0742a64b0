// The program's searches, which go from the places where a word is written to the code there.
import type { Task } from '../base/task';
import type { Sources } from '../base/text';
import {
  CONSTRUCTOR,
  INSTANCE_INITIALISER,
  STATIC_INITIALISER,
  type ClassInfo,
  type ClassSource,
  type FieldInfo,
  type MethodInfo,
} from '../flow/classes';
import type { Hierarchy } from '../flow/hierarchy';
import { OBJECT, simpleName, UNKNOWN_TYPE, type TypeName } from '../flow/types';
import { topLevelOf, withNested } from './declarations/classes';
import { isSourceClass, type SourceClass } from './declarations/model';
import type { SourceFile } from './sourceFile';
import type { Syntax, WordHits, WordUse } from './syntax/syntax';
import type { Range } from './syntax/tree';

/** A member, as far as that decides which files can use it. */
export type Reach = Pick<FieldInfo, 'owner' | 'visibility'>;

export interface Searchable extends ClassSource {
  readonly sources: Sources;
  readonly syntax: Syntax;
  hierarchy(): Hierarchy;
  fileAt(file: string): SourceFile | undefined;
  /** Where code that uses the member can be, nearest first. Files without `word` may be left out. */
  filesSeeing(member: Reach, word?: string): Iterable<string>;
}

/** A word in one use, or for what a keyword stands for, the shape of the text. */
type Wanted = { readonly word: string; readonly use: WordUse } | RegExp;

const FOR_EACH = /\bfor\s*\([^;]{0,500}?:/g;
// The methods that a statement calls without naming them, by the interface that declares them.
const IMPLIED_CALLS = new Map([
  ['iterator', { type: 'java.lang.Iterable', statement: FOR_EACH }],
  ['hasNext', { type: 'java.util.Iterator', statement: FOR_EACH }],
  ['next', { type: 'java.util.Iterator', statement: FOR_EACH }],
  ['close', { type: 'java.lang.AutoCloseable', statement: /\btry\s*[(/]/g }],
]);

const IMPLIED_SUPERTYPES = new Map([
  ['java.lang.Enum', /\benum\s/g],
  ['java.lang.Record', /\brecord\s+[^\s(<;=]+\s*[(<]/g],
]);

const called = (word: string): Wanted => ({ word, use: 'called' });

function* unique<Item>(...lists: Iterable<Item>[]): Iterable<Item> {
  const seen = new Set<Item>();
  for (const list of lists) for (const item of list) if (!seen.has(item) && seen.add(item)) yield item;
}

export class Search {
  constructor(
    private readonly program: Searchable,
    private readonly task: Task,
    /** Where given, only these are searched. */
    private readonly files?: Iterable<string>,
  ) {}

  *subtypes(type: TypeName): Iterable<ClassInfo> {
    const parent = this.program.classNamed(type);
    const reach = { owner: type, visibility: parent?.visibility ?? 'public' };
    const constants =
      isSourceClass(parent) && parent.kind === 'enum'
        ? this.program.fileAt(parent.span.file)?.classesAt(parent.span)
        : [];
    const named = this.classesAt(IMPLIED_SUPERTYPES.get(type) ?? { word: simpleName(type), use: 'supertype' }, reach);
    for (const each of unique(constants ?? [], named))
      if ((each.superclass === type || each.interfaces.includes(type)) && this.isCurrent(each.name, each.span.file))
        yield each;
  }

  fieldUsers(field: FieldInfo, use: WordUse): Iterable<MethodInfo> {
    const owner = this.program.classNamed(field.owner);
    const own = isSourceClass(owner) ? this.unwritten(owner) : [];
    const whole =
      isSourceClass(owner) && field.isSynthetic ? this.program.fileAt(owner.span.file)?.methodsAt(owner.span) : [];
    const reach: Reach = use === 'assigned' && field.isFinal ? { owner: field.owner, visibility: 'private' } : field;
    const declaring = field.anchor && this.program.fileAt(field.anchor.file)?.methodsAt(field.anchor);
    return unique(own, whole ?? [], declaring ?? [], this.methodsAt({ word: field.name, use }, reach));
  }

  callers(method: MethodInfo): Iterable<MethodInfo> {
    const owner = this.program.classNamed(method.owner);
    const own = isSourceClass(owner) ? this.unwritten(topLevelOf(owner), false) : [];
    if (method.name === CONSTRUCTOR) return unique(this.constructorCallers(method, owner), own);
    const { classes } = this.program.hierarchy().ancestry(method.owner);
    const isInherited = classes.slice(1).some(({ methods }) => methods.some(({ name }) => name === method.name));
    const reach: Reach =
      isInherited && method.visibility !== 'private' ? { owner: OBJECT, visibility: 'public' } : method;
    const implied = method.parameters.length === 0 ? IMPLIED_CALLS.get(method.name) : undefined;
    return unique(
      this.methodsAt(called(method.name), reach),
      implied && this.program.hierarchy().isSubtype(method.owner, implied.type) !== false
        ? this.methodsAt(implied.statement, reach)
        : [],
      owner?.recordComponents?.includes(method.name) ? this.methodsAt(called(simpleName(method.owner)), reach) : [],
      own,
    );
  }

  callersOfAny(name: string): Iterable<MethodInfo> {
    return unique(this.methodsAt(called(name), { owner: OBJECT, visibility: 'public' }));
  }

  private *constructorCallers(method: MethodInfo, owner: ClassInfo | undefined): Iterable<MethodInfo> {
    const constructorsOf = (type?: ClassInfo): readonly MethodInfo[] =>
      type?.methods.filter(({ name }) => name === CONSTRUCTOR) ?? [];
    if (isSourceClass(owner)) {
      yield* constructorsOf(owner);
      if (owner.kind === 'enum') yield* owner.methods.filter(({ name }) => name === STATIC_INITIALISER);
      if (owner.enclosing) yield* this.program.fileAt(owner.span.file)?.methodsAt(owner.anchor) ?? [];
    }
    yield* this.methodsAt(called(simpleName(method.owner)), method);
    for (const child of this.subtypes(method.owner)) yield* constructorsOf(child);
  }

  /** The methods in which a member can be used without being named there. */
  private unwritten(owner: SourceClass, withInitialisers = true): MethodInfo[] {
    const isInitialiser = (name: string): boolean =>
      [CONSTRUCTOR, STATIC_INITIALISER, INSTANCE_INITIALISER].includes(name);
    const mayStore = withInitialisers && (owner.kind === 'record' || owner.kind === 'enum');
    return withNested(owner).flatMap((each) =>
      each.methods.filter(({ isImplied, name }) => isImplied || (mayStore && each === owner && isInitialiser(name))),
    );
  }

  /** False for a class that a nearer one of its name hides. */
  private isCurrent(type: TypeName, file: string): boolean {
    return this.program.classNamed(type)?.span?.file === file;
  }

  private *hits(wanted: Wanted, reach: Reach): Iterable<WordHits> {
    const { syntax, sources } = this.program;
    if (!(wanted instanceof RegExp))
      return yield* syntax.search(
        wanted.word,
        wanted.use,
        this.task,
        this.files ?? this.program.filesSeeing(reach, wanted.word),
      );
    for (const file of this.files ?? this.program.filesSeeing(reach)) {
      this.task.checkpoint();
      const offsets = Array.from(sources.text(file)?.content.matchAll(wanted) ?? [], ({ index }) => index);
      if (offsets.length > 0) yield { file, offsets };
    }
  }

  /** Many files declare a `Node` or a `Builder`. One of them can mean another's only by naming the class around that. */
  private meansItsOwn(file: string, wanted: Wanted, owner: TypeName): boolean {
    const declared = this.program.classNamed(owner);
    if (wanted instanceof RegExp || !isSourceClass(declared) || wanted.word !== simpleName(owner)) return false;
    const has = (word: string, use: WordUse): boolean =>
      [...this.program.syntax.search(word, use, this.task, [file])].length > 0;
    return (
      declared.around !== undefined && has(wanted.word, 'typeDeclared') && !has(simpleName(declared.around.name), 'any')
    );
  }

  private *places(wanted: Wanted, reach: Reach): Iterable<[SourceFile, Range]> {
    for (const { file, offsets } of this.hits(wanted, reach)) {
      if (this.meansItsOwn(file, wanted, reach.owner)) continue;
      const source = this.program.fileAt(file);
      for (const start of offsets) {
        this.task.checkpoint();
        if (source && !source.methodNames().has(start)) yield [source, { start, end: start }];
      }
    }
  }

  private *classesAt(wanted: Wanted, reach: Reach): Iterable<SourceClass> {
    for (const [source, range] of this.places(wanted, reach)) yield* source.classesAt(range);
  }

  private *methodsAt(wanted: Wanted, reach: Reach): Iterable<MethodInfo> {
    for (const [source, range] of this.places(wanted, reach))
      yield* source
        .methodsAt(range)
        .filter(({ owner }) => owner === UNKNOWN_TYPE || this.isCurrent(owner, source.text.file));
  }
}
