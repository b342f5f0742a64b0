// The program's searches, which go from the places where a word is written to the code there.
import type { Task } from '../base/task';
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
import { OBJECT, shortName, type TypeName } from '../flow/types';
import { topLevelOf, withNested } from './declarations/classes';
import { isSourceClass, type SourceClass } from './declarations/model';
import type { SourceFile } from './sourceFile';
import type { Syntax, WordUse } from './syntax/syntax';

export interface Searchable extends ClassSource {
  readonly syntax: Syntax;
  hierarchy(): Hierarchy;
  fileAt(file: string): SourceFile | undefined;
  /** Where code that uses the member can be, nearest first. */
  filesSeeing(member: Pick<FieldInfo, 'owner' | 'visibility'>): Iterable<string>;
}

// The keyword, and how the text goes on from it, of each statement that calls a method without naming it.
const FOR_EACH = ['for', /for\s*\([^;]*:/y] as const;
const IMPLIED_CALLERS = new Map<string, readonly [string, RegExp]>([
  ['iterator', FOR_EACH],
  ['hasNext', FOR_EACH],
  ['next', FOR_EACH],
  ['close', ['try', /try\s*[(/]/y]],
]);

// Supertypes that a keyword gives.
const KEYWORDS = new Map([
  ['java.lang.Enum', 'enum'],
  ['java.lang.Record', 'record'],
]);

const simpleName = (type: TypeName): string => shortName(type).replace(/^.*(\.|\$\d+)/, '');

function* unique<Item>(...lists: Iterable<Item>[]): Iterable<Item> {
  const seen = new Set<Item>();
  for (const list of lists) for (const item of list) if (!seen.has(item) && seen.add(item)) yield item;
}

export class Search {
  constructor(
    private readonly program: Searchable,
    private readonly task: Task,
  ) {}

  *subtypes(type: TypeName): Iterable<ClassInfo> {
    const parent = this.program.classNamed(type);
    const files = (): Iterable<string> =>
      this.program.filesSeeing({ owner: type, visibility: parent?.visibility ?? 'public' });
    const constants =
      isSourceClass(parent) && parent.kind === 'enum'
        ? this.program.fileAt(parent.span.file)?.classesAt(parent.span)
        : [];
    const keyword = KEYWORDS.get(type);
    const named = this.classesAt(keyword ?? simpleName(type), keyword ? 'any' : 'supertype', files());
    for (const each of unique(constants ?? [], named))
      if ((each.superclass === type || each.interfaces.includes(type)) && this.isCurrent(each.name, each.span.file))
        yield each;
  }

  fieldUsers(field: FieldInfo, use: WordUse): Iterable<MethodInfo> {
    const owner = this.program.classNamed(field.owner);
    const own = isSourceClass(owner) ? this.unwritten(owner) : [];
    const whole =
      isSourceClass(owner) && field.isSynthetic ? this.program.fileAt(owner.span.file)?.methodsAt(owner.span) : [];
    return unique(own, whole ?? [], this.methodsAt(field.name, use, this.program.filesSeeing(field)));
  }

  callers(method: MethodInfo): Iterable<MethodInfo> {
    const owner = this.program.classNamed(method.owner);
    const own = isSourceClass(owner) ? this.unwritten(topLevelOf(owner), false) : [];
    if (method.name === CONSTRUCTOR) return unique(this.constructorCallers(method, owner), own);
    const { classes } = this.program.hierarchy().ancestry(method.owner);
    const isInherited = classes.slice(1).some(({ methods }) => methods.some(({ name }) => name === method.name));
    const files = (): Iterable<string> =>
      this.program.filesSeeing(
        isInherited && method.visibility !== 'private' ? { owner: OBJECT, visibility: 'public' } : method,
      );
    const [keyword, shape] = (method.parameters.length === 0 && IMPLIED_CALLERS.get(method.name)) || [];
    return unique(
      this.methodsAt(method.name, 'called', files()),
      keyword ? this.methodsAt(keyword, 'any', files(), shape) : [],
      owner?.recordComponents?.includes(method.name) ? this.methodsAt(simpleName(method.owner), 'called', files()) : [],
      own,
    );
  }

  private *constructorCallers(method: MethodInfo, owner: ClassInfo | undefined): Iterable<MethodInfo> {
    const constructorsOf = (type?: ClassInfo): readonly MethodInfo[] =>
      type?.methods.filter(({ name }) => name === CONSTRUCTOR) ?? [];
    if (isSourceClass(owner)) {
      yield* constructorsOf(owner);
      if (owner.kind === 'enum') yield* owner.methods.filter(({ name }) => name === STATIC_INITIALISER);
      if (owner.enclosing) yield* this.program.fileAt(owner.span.file)?.methodsAt(owner.anchor) ?? [];
    }
    yield* this.methodsAt(simpleName(method.owner), 'called', this.program.filesSeeing(method));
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

  private *places(word: string, use: WordUse, files: Iterable<string>, shape?: RegExp): Iterable<[SourceFile, number]> {
    for (const { file, offsets } of this.program.syntax.search(word, use, this.task, files)) {
      const source = this.program.fileAt(file);
      for (const offset of source ? offsets : []) {
        this.task.checkpoint();
        if (shape) shape.lastIndex = offset;
        if (source && (!shape || shape.test(source.text.content))) yield [source, offset];
      }
    }
  }

  private *classesAt(word: string, use: WordUse, files: Iterable<string>): Iterable<SourceClass> {
    for (const [source, start] of this.places(word, use, files)) yield* source.classesAt({ start, end: start });
  }

  private *methodsAt(word: string, use: WordUse, files: Iterable<string>, shape?: RegExp): Iterable<MethodInfo> {
    for (const [source, start] of this.places(word, use, files, shape))
      yield* source.methodsAt({ start, end: start }).filter(({ owner }) => this.isCurrent(owner, source.text.file));
  }
}
