// Supertypes with their arguments, and which types fit which.
import { memo } from '../../base/memo';
import type { ClassInfo, ClassSource, MethodInfo } from '../../flow/classes';
import { Hierarchy } from '../../flow/hierarchy';
import {
  isPrimitive,
  OBJECT,
  UNKNOWN_TYPE,
  type GenericType,
  type TypeName,
  type TypeParameter,
} from '../../flow/types';
import {
  ANY_OBJECT,
  arrayOf,
  boxed,
  erasure,
  fromErased,
  intersection,
  is,
  isOpen,
  isPrimitiveType,
  isVariable,
  mentions,
  named,
  NULL,
  primitiveOf,
  promoted,
  substitute,
  typeVariable,
  UNKNOWN,
  upperBounds,
  VOID,
  widens,
  type Bindings,
  type Named,
  type Type,
  type TypeVariable,
} from './type';

/** It remembers its answers, so it serves one version of the program. */
export class Relations {
  readonly hierarchy: Hierarchy;
  private readonly libraryVariables = new Map<TypeParameter, TypeVariable>();

  constructor(readonly classes: ClassSource) {
    this.hierarchy = new Hierarchy(classes);
  }

  /** The type parameters of the method if there is one, else of the class. */
  variablesOf(owner: ClassInfo, method?: MethodInfo): readonly TypeVariable[] {
    return (method ?? owner).typeParameters.map((parameter) =>
      isVariable(parameter)
        ? parameter
        : memo(this.libraryVariables, parameter, () =>
            typeVariable(parameter.name, () => parameter.bounds.map((bound) => this.declared(bound, owner, method))),
          ),
    );
  }

  /** A type as it is written in the class or method. A library's variables are known there by name alone. */
  declared(type: GenericType, owner: ClassInfo, method?: MethodInfo): Type {
    if (owner.origin === 'source') return type as Type;
    const convert = (part: GenericType): Type => this.declared(part, owner, method);
    switch (type.kind) {
      case 'named':
        return type.name.endsWith(']') ? fromErased(type.name) : named(type.name, type.args.map(convert));
      case 'array':
        return arrayOf(convert(type.element));
      case 'wildcard':
        return { kind: 'wildcard', upper: type.upper && convert(type.upper), lower: type.lower && convert(type.lower) };
      case 'variable': {
        const own = this.variablesOf(owner, method).find(({ name }) => name === type.name);
        const around = method
          ? owner
          : owner.outer && owner.outer !== owner.name && this.classes.classNamed(owner.outer);
        return own ?? (around ? this.declared(type, around) : ANY_OBJECT);
      }
    }
  }

  /** The type of `this` inside the class. */
  ownType(owner: ClassInfo): Named {
    return named(owner.name, this.variablesOf(owner));
  }

  isRaw(type: Named): boolean {
    return type.args.length === 0 && (this.classes.classNamed(type.name)?.typeParameters.length ?? 0) > 0;
  }

  /** What the class's variables stand for in `type`, with wildcards captured. */
  bindingsOf(type: Named): Bindings {
    const owner = this.classes.classNamed(type.name);
    const bindings = new Map(type.outer);
    (owner ? this.variablesOf(owner) : []).forEach((variable, index) => {
      const argument: Type = type.args[index] ?? fromErased(erasure(variable));
      const bounds = (upper?: Type): Type[] => [
        ...(upper ? [upper] : []),
        ...variable.bounds.map((bound) => substitute(bound, bindings)),
      ];
      const isWild = argument.kind === 'wildcard';
      bindings.set(variable, isWild ? typeVariable('?', () => bounds(argument.upper), argument.lower) : argument);
    });
    return bindings;
  }

  /** `type` seen as its supertype `name`: `List<String>` for `ArrayList<String>` and `java.util.List`. */
  asSuper(type: Type, name: TypeName): Named | undefined {
    for (const bound of upperBounds(type)) {
      const found = bound.kind === 'named' ? this.climb(bound, name, new Set()) : undefined;
      if (found) return found;
    }
    return name === OBJECT ? ANY_OBJECT : undefined;
  }

  /** By erasure. Where a missing class leaves it open the answer is `lenient`. */
  isSubtype(type: Type, of: TypeName, lenient = true): boolean {
    if (is(type, NULL)) return !isPrimitive(of);
    return upperBounds(type).some((bound) => {
      const name = erasure(bound);
      if (isPrimitive(name) && isPrimitive(of)) return widens(name, of);
      const answer = this.hierarchy.isSubtype(name, of);
      if (answer !== undefined || !lenient) return answer === true;
      // A missing class may extend any other, but for a final one; the JDK's extend only the JDK's.
      if (name.startsWith('java.') && of !== UNKNOWN_TYPE) return of.startsWith('java.');
      return name === UNKNOWN_TYPE || !this.classes.classNamed(of)?.isFinal;
    });
  }

  /** Whether a value can be passed for `formal`. Type arguments are not compared. */
  fits(type: Type, formal: Type, mayBox: boolean): boolean {
    if (is(type, VOID)) return false;
    if (is(type, UNKNOWN)) return true;
    if (isOpen(type)) return mayBox || !isPrimitiveType(formal);
    if (isPrimitiveType(formal) !== isPrimitiveType(type)) {
      if (!mayBox) return false;
      if (isPrimitiveType(formal))
        return widens(primitiveOf(type) ?? 'boolean', erasure(formal)) && !!primitiveOf(type);
    }
    const value = isPrimitiveType(formal) ? type : boxed(type);
    if (formal.kind === 'array' && value.kind === 'array' && !isPrimitiveType(formal.element))
      return this.fits(value.element, formal.element, false);
    return upperBounds(formal).every((bound) => this.isSubtype(value, erasure(bound)));
  }

  /** The type of an expression that gives one of `types`, such as `?:`. */
  common(types: readonly Type[]): Type {
    const given = types.filter((type) => !is(type, NULL) && !isOpen(type));
    if (given.length === 0) return types.find(isOpen) ?? types[0] ?? UNKNOWN;
    const primitives = new Set(given.map(primitiveOf));
    if (primitives.has(undefined) || !given.some(isPrimitiveType) || types.some((type) => is(type, NULL)))
      return this.leastUpperBound(given.map(boxed));
    if (primitives.size === 1) return given.find(isPrimitiveType) ?? UNKNOWN;
    return primitives.has('boolean') ? ANY_OBJECT : promoted(...given);
  }

  leastUpperBound(types: readonly Type[]): Type {
    const known = types.filter((type) => !is(type, UNKNOWN));
    if (known.length <= 1) return known[0] ?? UNKNOWN;
    const covers = (type: Type): boolean =>
      known.every((each) => each === type || this.isSubtype(each, erasure(type), false));
    const widest = known.filter(covers);
    const isTelling = (type: Type): boolean => !mentions(type, isOpen);
    if (widest.length > 0) return widest.find(isTelling) ?? this.withArgumentsOf(widest[0], known);
    const shared = [...this.hierarchy.ancestry(erasure(known[0])).names].filter((name) => covers(named(name)));
    const nearest = shared.filter(
      (name) => !shared.some((other) => other !== name && this.hierarchy.isSubtype(other, name)),
    );
    return intersection(
      nearest.length > 0 ? nearest.map((name) => this.withArgumentsOf(named(name), known)) : [ANY_OBJECT],
    );
  }

  private withArgumentsOf(type: Type, subtypes: readonly Type[]): Type {
    const views = subtypes.flatMap((each) => this.asSuper(each, erasure(type)) ?? []);
    return views.find((view) => !mentions(view, isOpen)) ?? views[0] ?? type;
  }

  private climb(type: Named, name: TypeName, seen: Set<TypeName>): Named | undefined {
    if (type.name === name) return type;
    const owner = seen.has(type.name) ? undefined : this.classes.classNamed(type.name);
    if (!owner || !this.hierarchy.ancestry(type.name).names.has(name)) return undefined;
    if (this.isRaw(type)) return named(name);
    seen.add(type.name);
    const bindings = this.bindingsOf(type);
    for (const parent of owner.genericSupertypes) {
      const seenAs = substitute(this.declared(parent, owner), bindings);
      const found = seenAs.kind === 'named' ? this.climb(seenAs, name, seen) : undefined;
      if (found) return found;
    }
    return named(name);
  }
}
