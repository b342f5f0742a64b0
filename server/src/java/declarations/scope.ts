// What names mean at one place in a file.
import type { ClassInfo, ClassSource } from '../../flow/classes';
import { packageOf, type TypeName } from '../../flow/types';
import type { Name, NamedType, TypeNode, TypeParameter } from '../syntax/tree';
import {
  arrayOf,
  isVariable,
  named,
  typeVariable,
  UNKNOWN,
  type Named,
  type Type,
  type TypeVariable,
} from '../typing/type';

/** A local variable or parameter. */
export interface Local {
  readonly name: Name;
  readonly type: Type;
  readonly isParameter: boolean;
  /** The class whose own code declares it. */
  readonly owner: TypeName;
  /** Where its scope ends. That of a pattern's variable grows as the flow of control around it becomes known. */
  end: number;
}

/** The names that a file's package and imports bring. */
export interface FileNames {
  readonly classes: ClassSource;
  typeNamed(name: string): TypeName | undefined;
}

type Entry =
  | { readonly local: Local }
  | { readonly typeName: string; readonly type: Type }
  /** The class's members, declared and inherited. */
  | { readonly members: ClassInfo }
  /** From here inwards there is no `this` of the classes outside. */
  | { readonly isStatic: true };

/** A class that `owner` declares or inherits. It reads no ancestry, since supertypes are themselves found this way. */
export function memberClass(classes: ClassSource, owner: TypeName, name: string): TypeName | undefined {
  const seen = new Set([owner]);
  for (const each of seen) {
    const found = classes.classNamed(each);
    const member = found?.memberClasses.get(name);
    const visibility = member && each !== owner ? classes.classNamed(member)?.visibility : 'public';
    const isInherited = visibility !== 'private' && (visibility !== 'package' || packageOf(each) === packageOf(owner));
    if (member && isInherited) return member;
    // One that is not inherited still hides those above it.
    if (member) continue;
    if (found?.superclass) seen.add(found.superclass);
    found?.interfaces.forEach((parent) => seen.add(parent));
  }
  return undefined;
}

/** The binary name for a dotted one. For a missing class, the first capital letter marks the top-level class. */
export function qualifiedClass(classes: ClassSource, parts: readonly string[]): TypeName {
  const upTo = (index: number): string => parts.slice(0, index + 1).join('.');
  const capital = parts.findIndex((part) => /^\p{Lu}/u.test(part));
  const found = parts.findIndex((_, index) => index > 0 && classes.classNamed(upTo(index)));
  const top = found >= 0 ? found : capital >= 0 ? capital : parts.length - 1;
  return parts
    .slice(top + 1)
    .reduce((outer, part) => memberClass(classes, outer, part) ?? `${outer}$${part}`, upTo(top));
}

export class Scope {
  readonly memberClasses?: Map<string, TypeName | undefined>;

  constructor(
    readonly file: FileNames,
    readonly parent?: Scope,
    readonly entry?: Entry,
  ) {
    if (entry && 'members' in entry) this.memberClasses = new Map();
  }

  with(entry: Entry): Scope {
    return new Scope(this.file, this, entry);
  }

  /** Type parameters can name each other, so their bounds are resolved in the scope that they make. */
  declaring(parameters: readonly TypeParameter[]): { scope: Scope; variables: TypeVariable[] } {
    const variables: TypeVariable[] = parameters.map(({ name, bounds }) =>
      typeVariable(name.text, () => bounds.map((bound) => scope.resolve(bound))),
    );
    const scope: Scope = variables.reduce<Scope>((outer, type) => outer.with({ typeName: type.name, type }), this);
    return { scope, variables };
  }

  /** Innermost first. */
  *entries(): Iterable<Entry> {
    for (const { entry } of chain(this)) if (entry) yield entry;
  }

  /** Whether there is a `this` here. */
  get hasInstance(): boolean {
    for (const entry of this.entries()) if ('members' in entry || 'isStatic' in entry) return 'members' in entry;
    return false;
  }

  typeNamed(name: string): Type | undefined {
    const { classes } = this.file;
    for (const { entry, memberClasses } of chain(this)) {
      if (entry && 'typeName' in entry && entry.typeName === name) return entry.type;
      if (!entry || !memberClasses || !('members' in entry)) continue;
      if (!memberClasses.has(name)) memberClasses.set(name, memberClass(classes, entry.members.name, name));
      const member = memberClasses.get(name);
      if (member) return named(member);
    }
    const found = this.file.typeNamed(name);
    return found === undefined ? undefined : named(found);
  }

  /** `var` and whatever cannot be found are `UNKNOWN`. */
  resolve(node: TypeNode): Type {
    switch (node.kind) {
      case 'primitive':
        return named(node.name);
      case 'array':
        return arrayOf(this.resolve(node.element));
      case 'wildcard':
        return {
          kind: 'wildcard',
          upper: node.extends && this.resolve(node.extends),
          lower: node.super && this.resolve(node.super),
        };
      case 'var':
        return UNKNOWN;
      case 'named':
        return this.resolveNamed(node);
    }
  }

  private resolveNamed({ parts }: NamedType): Type {
    const { classes } = this.file;
    const names = parts.map(({ name }) => name.text);
    const first = this.typeNamed(names[0]);
    if (first && first.kind !== 'named') return first;
    if (
      !first &&
      (parts.length === 1 || (/^\p{Lu}/u.test(names[0]) && !classes.classNamed(qualifiedClass(classes, names))))
    )
      return UNKNOWN;
    const argumentsAt = (index: number): Type[] => parts[index].typeArguments?.map((each) => this.resolve(each)) ?? [];
    if (!first) return named(qualifiedClass(classes, names), argumentsAt(parts.length - 1));
    return names.slice(1).reduce<Type>(
      (outer, name, index) => {
        const { name: owner, args } = outer as Named;
        const member = named(memberClass(classes, owner, name) ?? `${owner}$${name}`, argumentsAt(index + 1));
        const variables = args.length > 0 ? (classes.classNamed(owner)?.typeParameters ?? []) : [];
        return { ...member, outer: new Map(variables.filter(isVariable).map((each, at) => [each, args[at] ?? each])) };
      },
      named(first.name, argumentsAt(0)),
    );
  }
}

function* chain(innermost: Scope): Iterable<Scope> {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) yield scope;
}
