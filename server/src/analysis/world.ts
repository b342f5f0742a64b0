import { memo } from '../base/memo';
import type { Task } from '../base/task';
import { frameworkAnnotationOf, isComponent, isMapped, isNamedForProxies, makesMock } from '../contracts/frameworks';
import { conductOf, type Conduct } from '../contracts/libraries';
import {
  CONSTRUCTOR,
  INSTANCE_INITIALISER,
  readableBody,
  STATIC_INITIALISER,
  type ClassInfo,
  type FieldInfo,
  type MethodInfo,
} from '../flow/classes';
import type { FieldRef, Instruction, MethodRef } from '../flow/code';
import type { Hierarchy } from '../flow/hierarchy';
import { producers } from '../flow/origins';
import type { Program } from '../flow/program';
import { OBJECT, UNKNOWN_TYPE, type TypeName } from '../flow/types';
import { libraryBasesIn } from './bases';
import type { Site } from './state/model';
import type { WorkspaceFacts } from './state/space';
import type { Summaries } from './summary';

// Each method found by a search costs a parse, once. A library's main method has about this many tests that call it.
const MAX_METHODS_SEARCHED = 1_500;
// For the first candidates of a slow question, and for a search that only makes an answer more precise.
const FEW_METHODS = 24;
// With more subtypes than this a call on an unknown receiver can do nearly anything, and is not followed.
const MAX_SUBTYPES = 16;
// Subtypes that are only listed cost a parse each.
const MAX_SUBTYPES_LISTED = 300;

export interface Found {
  readonly sites: readonly Site[];
  /** Why some may be missing. */
  readonly problems: readonly string[];
}

/** What is worked out once for a version of the program. */
class Tables {
  readonly fields = new WeakMap<FieldRef, FieldInfo | undefined>();
  readonly methods = new WeakMap<MethodRef, MethodInfo | undefined>();
  readonly dispatched = new WeakMap<MethodRef, Map<TypeName, MethodInfo | undefined>>();
  readonly stable = new WeakMap<FieldInfo, boolean>();
  readonly owning = new WeakMap<FieldInfo, boolean>();
  readonly conducts = new WeakMap<MethodRef, Conduct>();
  readonly held = new WeakMap<FieldInfo, TypeName | undefined>();
  readonly subtypes = new Map<TypeName, readonly ClassInfo[] | undefined>();
  readonly allSubtypes = new Map<TypeName, readonly ClassInfo[] | undefined>();
  readonly leftToFramework = new Map<TypeName, boolean>();
  readonly searches = new Map<unknown, Map<unknown, unknown>>();
  readonly overridden = new WeakMap<MethodInfo, readonly MethodInfo[]>();
}

const tablesOf = new WeakMap<Hierarchy, Tables>();

export const isInitialiser = ({ name }: MethodRef): boolean =>
  name === CONSTRUCTOR || name === INSTANCE_INITIALISER || name === STATIC_INITIALISER;

/** The instructions that made the value which a site stores into a field. Undefined for a parameter. */
export function storedBy({ method, instruction }: Site): Instruction[] | undefined {
  const body = readableBody(method);
  if (!body || instruction.op !== 'putField') return undefined;
  return producers(body, instruction.from, body.instructions.indexOf(instruction))?.map((at) => body.instructions[at]);
}

const findStores = (world: World, field: FieldInfo): Found =>
  world.search(world.program.methodsAssigning(field, world.task), `assignments to ${field.name}`, (each) =>
    world.isStoreTo(each, field),
  );

const findLibraryBases = ({ program, task }: World): TypeName[] => libraryBasesIn(program, task);

/** Whether an annotation on the field or its class lets a framework fill it. */
export function isManaged({ program }: World, field: FieldInfo): boolean {
  const owner = program.classNamed(field.owner);
  return frameworkAnnotationOf(field) !== undefined || (!field.isStatic && owner !== undefined && isMapped(owner));
}

const THREADING = /\b(new Thread|extends Thread|Executor(s|Service)?|CompletableFuture|TimerTask|parallelStream)\b/g;

/** A container shares a component among its threads, and a file that starts threads may share its objects too. */
function servesThreads({ program, task }: World, type: TypeName): boolean {
  const owner = program.classNamed(type);
  const text = owner?.span && program.sources.text(owner.span.file);
  if (!owner || !text) return false;
  const words = new Set(Array.from(text.content.matchAll(THREADING), ([match]) => match.replace(/.* /, '')));
  return isComponent(owner) || [...words].some((word) => [...program.filesNaming(word, task)].includes(text.file));
}

/** The whole program's structure, as the analysis asks about it. */
export class World implements WorkspaceFacts {
  private readonly tables: Tables;

  constructor(
    readonly program: Program,
    readonly hierarchy: Hierarchy,
    readonly summaries: Summaries,
    readonly task: Task,
    /** Only the first candidates are wanted: searches stop early, and callers are not run. */
    readonly isHasty = false,
  ) {
    this.tables = memo(tablesOf, hierarchy, () => new Tables());
  }

  /** The result of a search, which is kept until the program changes. */
  remembered<Subject, Result>(search: (world: World, subject: Subject) => Result, subject: Subject): Result {
    const known = memo(this.tables.searches, search, () => new Map<unknown, unknown>());
    if (this.isHasty && !known.has(subject)) return search(this, subject);
    return memo(known, subject, () => search(this, subject)) as Result;
  }

  isSource(member: MethodInfo | FieldInfo): boolean {
    return 'enclosing' in member && member.enclosing
      ? true
      : this.program.classNamed(member.owner)?.origin === 'source';
  }

  field(ref: FieldRef): FieldInfo | undefined {
    return memo(this.tables.fields, ref, () => this.hierarchy.field(ref));
  }

  method(ref: MethodRef): MethodInfo | undefined {
    return memo(this.tables.methods, ref, () => this.hierarchy.method(ref));
  }

  dispatch(type: TypeName, ref: MethodRef): MethodInfo | undefined {
    const byType = memo(
      this.tables.dispatched,
      this.method(ref) ?? ref,
      () => new Map<TypeName, MethodInfo | undefined>(),
    );
    return memo(byType, type, () => this.hierarchy.dispatch(type, ref));
  }

  /** An abstract method of the application gets here only where a framework implements it. */
  conductOf(ref: MethodRef): Conduct {
    return memo(this.tables.conducts, ref, () => {
      const declared = this.method(ref);
      if (declared && this.isSource(declared)) return { handles: declared.isAbstract ? 'opens' : 'keeps' };
      // `new TypeMismatchException(cart, Order.class)` only keeps what it reports.
      if (ref.name === CONSTRUCTOR && this.is(ref.owner, 'java.lang.Throwable')) return { handles: 'keeps' };
      // `mock(Map.class, delegatesTo(real))` gives an object that can do whatever its answer does.
      return makesMock(ref) && ref.parameters.at(1)?.startsWith('org.')
        ? { handles: 'opens' }
        : conductOf(declared ?? ref);
    });
  }

  /** Whether the call's result may be of a generated class, which passes calls on to another object. */
  mayGiveProxy(method: MethodRef): boolean {
    return isNamedForProxies(method) && this.conductOf(method).handles === 'opens';
  }

  /** Whether some test has a mock call its class's own code. */
  mocksRunRealCode(): boolean {
    const names = ['thenCallRealMethod', 'doCallRealMethod', 'willCallRealMethod'];
    return names.some((name) => [...this.program.filesNaming(name, this.task)].length > 0);
  }

  is(type: TypeName, supertype: TypeName): boolean {
    return this.hierarchy.isSubtype(type, supertype) === true;
  }

  /** The methods of supertypes that `method` overrides. */
  overridden(method: MethodInfo): readonly MethodInfo[] {
    return memo(this.tables.overridden, method, () => {
      if (isInitialiser(method) || method.enclosing) return [];
      const supertypes = this.hierarchy.ancestry(method.owner).classes.slice(1);
      return supertypes.flatMap(({ methods }) =>
        methods.filter(
          (base) => !base.isStatic && base.visibility !== 'private' && this.hierarchy.overrides(method, base),
        ),
      );
    });
  }

  /** The one abstract method of an interface that a lambda can implement. */
  functionalMethod(type: TypeName): MethodInfo | undefined {
    if (this.program.classNamed(type)?.kind !== 'interface') return undefined;
    const abstract = this.hierarchy
      .ancestry(type)
      .classes.flatMap(({ methods }) => methods)
      .filter((method) => method.isAbstract && this.dispatch(type, method)?.isAbstract);
    const isFirst = ({ name, parameters }: MethodInfo): boolean =>
      name === abstract[0].name && parameters.length === abstract[0].parameters.length;
    return abstract.every(isFirst) ? abstract[0] : undefined;
  }

  /** An interface of the application that neither a class of its own nor a lambda implements, as a Spring Data repository. */
  isLeftToFramework(type: TypeName): boolean {
    const found = this.program.classNamed(type);
    if (found?.origin !== 'source' || found.kind !== 'interface') return false;
    const isOpening = (each: TypeName): boolean =>
      conductOf({ owner: each }).handles === 'opens' && this.program.classNamed(each)?.origin !== 'source';
    return memo(this.tables.leftToFramework, type, () => {
      const isMarked = frameworkAnnotationOf(found) !== undefined || found.interfaces.some(isOpening);
      if (!isMarked && this.functionalMethod(type)) return false;
      return this.subtypesUpTo(MAX_SUBTYPES, type, ({ isAbstract }) => isAbstract) !== undefined;
    });
  }

  /** Every source class below `type`. Undefined if there are too many to list. */
  subtypes(type: TypeName): readonly ClassInfo[] | undefined {
    return memo(this.tables.subtypes, type, () => this.subtypesUpTo(MAX_SUBTYPES, type));
  }

  /** The same, for a search that lists what they do and runs none of it. */
  allSubtypes(type: TypeName): readonly ClassInfo[] | undefined {
    return (
      this.subtypes(type) ?? memo(this.tables.allSubtypes, type, () => this.subtypesUpTo(MAX_SUBTYPES_LISTED, type))
    );
  }

  /** The instructions of `methods` that pass `test`. `what` names them in a note. */
  search(
    methods: Iterable<MethodInfo>,
    what: string,
    test: (instruction: Instruction) => boolean,
    most = this.isHasty ? FEW_METHODS : MAX_METHODS_SEARCHED,
  ): Found {
    const sites: Site[] = [];
    const problems: string[] = [];
    let count = 0;
    for (const method of methods) {
      this.task.checkpoint();
      if (++count > most) {
        problems.push(`The search for ${what} stopped at its limit of ${most} methods.`);
        break;
      }
      const body = method.body();
      if (body && 'problem' in body) problems.push(body.problem);
      else {
        for (const instruction of body?.instructions ?? []) {
          if (test(instruction)) sites.push({ method, instruction });
          else if (instruction.op === 'unknown' && instruction.problem) problems.push(instruction.problem);
        }
      }
    }
    return { sites, problems };
  }

  /** Every method, lambda and initialiser of a file. */
  methodsOf(file: string): readonly MethodInfo[] {
    return this.program.methodsIn({ file, start: 0, end: this.textOf(file).length });
  }

  textOf(file: string | undefined): string {
    return (file === undefined ? undefined : this.program.sources.text(file)?.content) ?? '';
  }

  /** Whether `ref` is `field`, or could not be resolved and has its name. */
  mayName(ref: FieldRef, field: FieldInfo): boolean {
    return ref.name === field.name && (this.field(ref) ?? field) === field;
  }

  storesTo(field: FieldInfo): Found {
    return this.remembered(findStores, field);
  }

  isStable(field: FieldInfo): boolean {
    const isAllowed = ({ method }: Site): boolean => isInitialiser(method) && method.owner === field.owner;
    return field.isFinal || memo(this.tables.stable, field, () => this.allStores(field, isAllowed));
  }

  isShared(field: FieldInfo): boolean {
    return this.isSource(field) && (field.isVolatile || this.remembered(servesThreads, field.owner));
  }

  isOwner(field: FieldInfo): boolean {
    const storesNew = (site: Site): boolean =>
      storedBy(site)?.every(({ op }) => ['new', 'newArray', 'const'].includes(op)) ?? false;
    return memo(this.tables.owning, field, () => this.allStores(field, storesNew));
  }

  classHeld(field: FieldInfo): TypeName | undefined {
    return memo(this.tables.held, field, () => {
      const types = new Set<TypeName>();
      const isPlain = (each: Instruction): boolean =>
        each.op === 'new' ? !!types.add(each.type) : each.op === 'const';
      const isShown =
        !isManaged(this, field) && this.allStores(field, (site) => storedBy(site)?.every(isPlain) ?? false);
      return isShown && types.size === 1 ? [...types][0] : undefined;
    });
  }

  isStoreTo(instruction: Instruction, field: FieldInfo): boolean {
    return instruction.op === 'putField' && this.mayName(instruction.field, field);
  }

  /** Undefined as soon as there are too many, or one fails the test. */
  private subtypesUpTo(
    most: number,
    type: TypeName,
    test: (each: ClassInfo) => boolean = () => true,
  ): ClassInfo[] | undefined {
    if (type === OBJECT || type === UNKNOWN_TYPE) return undefined;
    const found = new Set<ClassInfo>();
    const { isFinal, origin } = this.program.classNamed(type) ?? {};
    const bases = origin === 'library' && !isFinal ? this.remembered(findLibraryBases, undefined) : [];
    const queue = isFinal ? [] : [type, ...bases.filter((base) => base !== type && this.is(base, type))];
    for (const parent of queue) {
      for (const child of this.program.directSubtypes(parent, this.task)) {
        if (found.has(child)) continue;
        if (found.add(child).size > most || !test(child)) return undefined;
        if (!child.isFinal && !child.enclosing) queue.push(child.name);
      }
    }
    return [...found];
  }

  /** Only where the search is cheap: a field that the whole workspace can assign is taken to fail the test. */
  private allStores(field: FieldInfo, test: (site: Site) => boolean): boolean {
    if (!this.isSource(field) || !(field.isFinal || ['private', 'package'].includes(field.visibility))) return false;
    let count = 0;
    for (const method of this.program.methodsAssigning(field, this.task)) {
      const { sites, problems } = this.search([method], '', (each) => this.isStoreTo(each, field));
      if (++count > FEW_METHODS || problems.length > 0 || !sites.every(test)) return false;
    }
    return true;
  }
}
