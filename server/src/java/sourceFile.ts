// One version of one file: its classes, and their code resolved and lowered on demand.
import { basename } from 'node:path';
import { messageOf } from '../base/errors';
import { lazy } from '../base/lazy';
import { memo } from '../base/memo';
import type { SourceText } from '../base/text';
import {
  INSTANCE_INITIALISER,
  STATIC_INITIALISER,
  type FieldInfo,
  type MethodInfo,
  type Unreadable,
} from '../flow/classes';
import type { Body, Literal } from '../flow/code';
import { UNKNOWN_TYPE, type TypeName } from '../flow/types';
import { declareAnonymous, declareClass, withNested } from './declarations/classes';
import { Forge } from './declarations/forge';
import { Imports, type Importable } from './declarations/imports';
import { localBodyNamed } from './declarations/localNames';
import { DeclaredMethod } from './declarations/methods';
import type { SourceClass, SourceMethod, Unit } from './declarations/model';
import { Scope, type Local } from './declarations/scope';
import { TooLarge } from './lower/emitter';
import { noteOn } from './lower/lowering';
import { lowerMethod, type Lowered } from './lower/method';
import { constantValue } from './resolve/constants';
import { resolveMethod } from './resolve/method';
import type { Facts } from './resolve/resolver';
import type { Expression, Range, SyntaxFile } from './syntax/tree';
import type { Relations } from './typing/relations';
import { ANY_OBJECT } from './typing/type';

/** The rest of the program, as it stands whenever it is asked. */
export interface Surroundings extends Importable {
  relations(): Relations;
  /** Hears how many instructions have been made, which is what takes up memory. */
  grew(instructions: number): void;
}

const touches = (a: Range, b: Range): boolean => a.start <= b.end && b.start <= a.end;

const isInside = (inner: SourceClass, outer: TypeName): boolean =>
  !!inner.around && (inner.around.name === outer || isInside(inner.around, outer));

export class SourceFile implements Unit {
  readonly imports: Imports;
  readonly topLevel: () => readonly SourceClass[];
  /** A declaration that could not be read stands as an unreadable method, so that no search passes it in silence. */
  private readonly skipped = lazy(() =>
    this.syntax.unit.problems.map((problem) => {
      const scope = new Scope(this.imports);
      const creation = { supertype: ANY_OBJECT, parameters: [], namesOuter: false };
      const owner = declareAnonymous(
        { ...problem, members: [] },
        problem,
        { unit: this, name: UNKNOWN_TYPE, scope },
        creation,
      );
      const node = new Forge(problem).method(['static'], undefined, '', [], []);
      const method = new DeclaredMethod(owner, { ...node, form: 'method' }, scope);
      this.lowered.set(method, { problem: noteOn(this.text, problem) });
      return method;
    }),
  );
  /** The offsets of the names of methods, outside local classes. A search for calls meets these too. */
  readonly methodNames = lazy(() => {
    const members = this.topLevel()
      .flatMap(withNested)
      .flatMap(({ body }) => body.members);
    return new Set(members.flatMap((member) => (member.kind === 'method' ? [member.name.start] : [])));
  });
  private readonly classes = new Map<TypeName, SourceClass>();
  private readonly facts = new Map<SourceMethod, Facts | Unreadable>();
  private readonly lowered = new Map<SourceMethod, Lowered | Unreadable>();

  constructor(
    readonly text: SourceText,
    readonly syntax: SyntaxFile,
    private readonly program: Surroundings,
  ) {
    this.imports = new Imports(program, syntax.unit, text.file);
    this.topLevel = lazy(() =>
      syntax.unit.types.map((node) =>
        declareClass(node, {
          unit: this,
          name: this.imports.inPackage(node.name.text),
          scope: new Scope(this.imports),
        }),
      ),
    );
  }

  register(declared: SourceClass): void {
    if (!this.classes.has(declared.name)) this.classes.set(declared.name, declared);
  }

  /** A local class comes to be only when the method that declares it is resolved. */
  classNamed(name: TypeName): SourceClass | undefined {
    for (let candidates = this.topLevel(); !this.classes.has(name);) {
      const outer = candidates.find((each) => name.startsWith(`${each.name}$`));
      if (!outer) break;
      const body = /\d/.test(name[outer.name.length + 1]) ? localBodyNamed(outer, name) : undefined;
      const methods = body ? outer.methods.filter(({ ranges }) => ranges.some((range) => touches(range, body))) : [];
      candidates = [...outer.nested, ...methods.flatMap((method) => this.localClasses(method))];
    }
    return this.classes.get(name);
  }

  /** The classes that have text in `range`, local ones too, outermost first. */
  *classesAt(range: Range, among = this.topLevel()): Iterable<SourceClass> {
    for (const each of among) {
      if (!touches(each.span, range)) continue;
      yield each;
      yield* this.classesAt(range, each.nested);
      for (const method of this.written(each, range)) yield* this.classesAt(range, this.localClasses(method));
    }
  }

  /** Outermost first. */
  methodsAt(range: Range): MethodInfo[] {
    const methods = [...this.classesAt(range)].flatMap((owner) =>
      this.written(owner, range).flatMap((method) => {
        const lowered = method.isAbstract || method.isNative ? undefined : this.lower(method);
        const lambdas = lowered && 'lambdas' in lowered ? lowered.lambdas : [];
        return [method, ...lambdas.filter(({ span }) => span && touches(span, range))];
      }),
    );
    return [...methods, ...this.skipped().filter(({ span }) => touches(span, range))];
  }

  bodyOf(method: SourceMethod): Body | Unreadable {
    const lowered = this.lower(method);
    return 'body' in lowered ? lowered.body : lowered;
  }

  constantOf(field: FieldInfo, owner: SourceClass, initializer: Expression): Literal | undefined {
    const method = owner.methods.find(
      ({ name }) => name === (field.isStatic ? STATIC_INITIALISER : INSTANCE_INITIALISER),
    );
    return constantValue(initializer, field.type, (name) => method && this.readableFacts(method)?.meanings.get(name));
  }

  /** What the class's own code uses from outside, and what it must hand to the local classes that it constructs. */
  capturedBy(declared: SourceClass): readonly Local[] {
    const isLocal = (type: SourceClass | undefined): boolean =>
      !!type && !type.isStatic && (!!type.enclosing || isLocal(type.around));
    const needed = new Set<Local>();
    const reached = new Set(isLocal(declared) ? [declared] : []);
    for (const each of reached) {
      for (const facts of each.methods.map((method) => this.readableFacts(method))) {
        for (const local of facts?.used ?? [])
          if (isInside(each, local.owner) && isInside(declared, local.owner)) needed.add(local);
        for (const other of facts?.constructed ?? []) if (other.unit === this && isLocal(other)) reached.add(other);
      }
    }
    return [...needed];
  }

  private written(owner: SourceClass, range: Range): SourceMethod[] {
    return owner.methods.filter(({ isImplied, ranges }) => !isImplied && ranges.some((each) => touches(each, range)));
  }

  private localClasses(method: SourceMethod): readonly SourceClass[] {
    return this.readableFacts(method)?.classes ?? [];
  }

  private readableFacts(method: SourceMethod): Facts | undefined {
    const facts = this.resolve(method);
    return 'problem' in facts ? undefined : facts;
  }

  private resolve(method: SourceMethod): Facts | Unreadable {
    return memo(this.facts, method, () => {
      // Code that does not compile can name a local class from outside, while its method is still being resolved.
      this.facts.set(method, this.unreadable(method, 'it depends on itself'));
      return this.guarded(method, () => resolveMethod(this.program.relations(), method));
    });
  }

  private lower(method: SourceMethod): Lowered | Unreadable {
    return memo(this.lowered, method, () => {
      const facts = this.resolve(method);
      const lowered =
        'problem' in facts
          ? facts
          : this.guarded(method, () => lowerMethod(this.program.relations().hierarchy, method, facts));
      // The values of constants are worked out from an initialiser's facts at any time.
      if (!('problem' in facts) && method.name !== STATIC_INITIALISER && method.name !== INSTANCE_INITIALISER)
        facts.release();
      if ('body' in lowered) this.program.grew(lowered.body.instructions.length);
      return lowered;
    });
  }

  private guarded<Result>(method: SourceMethod, work: () => Result): Result | Unreadable {
    try {
      return work();
    } catch (error) {
      if (error instanceof TooLarge) return this.unreadable(method, error.message);
      if (error instanceof RangeError) return this.unreadable(method, 'it is nested too deeply');
      return this.unreadable(method, `it could not be understood (${messageOf(error)})`);
    }
  }

  private unreadable({ span }: SourceMethod, reason: string): Unreadable {
    const line = this.text.positionAt(span.start).line + 1;
    return { problem: `The member at line ${line} of ${basename(this.text.file)} was skipped: ${reason}.` };
  }
}
