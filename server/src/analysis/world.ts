import { memo } from '../base/memo';
import type { Task } from '../base/task';
import {
  CONSTRUCTOR,
  INSTANCE_INITIALISER,
  readableBody,
  STATIC_INITIALISER,
  type ClassInfo,
  type FieldInfo,
  type MethodInfo,
} from '../flow/classes';
import { reachingDefinitions } from '../flow/cfg';
import type { Body, FieldRef, Instruction, Label, MethodRef, Reg } from '../flow/code';
import type { Hierarchy } from '../flow/hierarchy';
import type { Program } from '../flow/program';
import { OBJECT, UNKNOWN_TYPE, type TypeName } from '../flow/types';
import type { Site } from './state/model';
import type { FieldTraits } from './state/space';
import type { Summaries } from './summary';

// Each method found by a search costs a parse. No list of writers this long gets read to its end.
const MAX_METHODS_SEARCHED = 150;
// With more subtypes than this a call on an unknown receiver can do nearly anything, and is not followed.
const MAX_SUBTYPES = 16;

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
  readonly stores = new WeakMap<FieldInfo, Found>();
  readonly stable = new WeakMap<FieldInfo, boolean>();
  readonly owning = new WeakMap<FieldInfo, boolean>();
  readonly subtypes = new Map<TypeName, readonly ClassInfo[] | undefined>();
  readonly overridden = new WeakMap<MethodInfo, readonly MethodInfo[]>();
}

const tablesOf = new WeakMap<Hierarchy, Tables>();

export const isInitialiser = ({ name }: MethodRef): boolean =>
  name === CONSTRUCTOR || name === INSTANCE_INITIALISER || name === STATIC_INITIALISER;

/** The instructions that made the value in `register`, seen through copies and casts. Undefined for a parameter. */
export function producers(body: Body, register: Reg, at: Label): Label[] | undefined {
  const made = new Set<Label>();
  const copies = new Set<Label>();
  const follow = (from: Reg, label: Label): boolean => {
    const { labels, fromEntry } = reachingDefinitions(body, from, [label]);
    return (
      !fromEntry &&
      labels.every((each) => {
        const instruction = body.instructions[each];
        if (instruction.op !== 'copy' && instruction.op !== 'cast') return made.add(each);
        return copies.has(each) || (copies.add(each) && follow(instruction.from, each));
      })
    );
  };
  return follow(register, at) ? [...made] : undefined;
}

/** The whole program's structure, as the analysis asks about it. */
export class World implements FieldTraits {
  private readonly tables: Tables;

  constructor(
    readonly program: Program,
    readonly hierarchy: Hierarchy,
    readonly summaries: Summaries,
    readonly task: Task,
  ) {
    this.tables = memo(tablesOf, hierarchy, () => new Tables());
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
    return abstract.every(({ name }) => name === abstract[0].name) ? abstract[0] : undefined;
  }

  /** Every source class below `type`. Undefined if there are too many to list. */
  subtypes(type: TypeName): readonly ClassInfo[] | undefined {
    return memo(this.tables.subtypes, type, () => {
      if (type === OBJECT || type === UNKNOWN_TYPE) return undefined;
      const found = new Set<ClassInfo>();
      const queue = this.program.classNamed(type)?.isFinal ? [] : [type];
      for (const parent of queue) {
        for (const child of this.program.directSubtypes(parent, this.task)) {
          if (found.has(child)) continue;
          if (found.add(child).size > MAX_SUBTYPES) return undefined;
          if (!child.isFinal && !child.enclosing) queue.push(child.name);
        }
      }
      return [...found];
    });
  }

  /** The instructions of `methods` that pass `test`. `what` names them in a note. */
  search(
    methods: Iterable<MethodInfo>,
    what: string,
    test: (instruction: Instruction) => boolean,
    most = MAX_METHODS_SEARCHED,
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

  /** Whether `ref` is `field`, or could not be resolved and has its name. */
  mayName(ref: FieldRef, field: FieldInfo): boolean {
    return ref.name === field.name && (this.field(ref) ?? field) === field;
  }

  storesTo(field: FieldInfo): Found {
    return memo(this.tables.stores, field, () =>
      this.search(this.program.methodsAssigning(field, this.task), `assignments to ${field.name}`, (each) =>
        this.isStoreTo(each, field),
      ),
    );
  }

  isStable(field: FieldInfo): boolean {
    const isAllowed = ({ method }: Site): boolean => isInitialiser(method) && method.owner === field.owner;
    return field.isFinal || memo(this.tables.stable, field, () => this.allStores(field, isAllowed));
  }

  isOwner(field: FieldInfo): boolean {
    const storesNew = ({ method, instruction }: Site): boolean => {
      const body = readableBody(method);
      if (!body || instruction.op !== 'putField') return false;
      const made = producers(body, instruction.from, body.instructions.indexOf(instruction));
      return made?.every((label) => ['new', 'newArray', 'const'].includes(body.instructions[label].op)) ?? false;
    };
    return memo(this.tables.owning, field, () => this.allStores(field, storesNew));
  }

  private isStoreTo(instruction: Instruction, field: FieldInfo): boolean {
    return instruction.op === 'putField' && this.mayName(instruction.field, field);
  }

  /** Only where the search is cheap: a field that the whole workspace can assign is taken to fail the test. */
  private allStores(field: FieldInfo, test: (site: Site) => boolean): boolean {
    if (!this.isSource(field) || !(field.isFinal || ['private', 'package'].includes(field.visibility))) return false;
    let count = 0;
    for (const method of this.program.methodsAssigning(field, this.task)) {
      const { sites, problems } = this.search([method], '', (each) => this.isStoreTo(each, field));
      if (++count > MAX_METHODS_SEARCHED || problems.length > 0 || !sites.every(test)) return false;
    }
    return true;
  }
}
