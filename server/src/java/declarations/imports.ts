// The names that a file's package and imports bring into scope.
import { dirname } from 'node:path';
import { memo } from '../../base/memo';
import type { ClassSource } from '../../flow/classes';
import { OBJECT, type TypeName } from '../../flow/types';
import type { CompilationUnit, Import } from '../syntax/tree';
import { memberClass, qualifiedClass, type FileNames } from './scope';

export interface Importable extends ClassSource {
  /** The packages that `import module` brings. */
  exportsOf(module: string): readonly string[];
}

// With no JDK these still have to be told from missing classes: the analysis treats them as values.
const WITHOUT_JDK =
  /^(Object|String|Boolean|Byte|Character|Short|Integer|Long|Float|Double|System|Math|Throwable|(Runtime)?Exception)$/;

const lastPart = ({ name }: Import): string => name.slice(name.lastIndexOf('.') + 1);

export class Imports implements FileNames {
  private readonly types = new Map<string, TypeName | undefined>();
  private readonly owners = new Map<Import, TypeName>();
  private readonly resolving = new Set<string>();

  constructor(
    readonly classes: Importable,
    private readonly unit: CompilationUnit,
    private readonly file: string,
  ) {}

  inPackage(name: string): TypeName {
    return this.unit.packageName ? `${this.unit.packageName}.${name}` : name;
  }

  typeNamed(name: string): TypeName | undefined {
    if (this.types.has(name)) return this.types.get(name);
    // An import of a class's members can need that class's supertypes, which may be what is being looked up.
    const isNested = this.resolving.has(name);
    this.resolving.add(name);
    try {
      const found = this.find(name, isNested);
      if (this.resolving.size === 1 && !isNested) this.types.set(name, found);
      return found;
    } finally {
      if (!isNested) this.resolving.delete(name);
    }
  }

  /** The classes that static imports may bring `member` from: first those that name it, then those with `*`. */
  staticOwners(member: string): [TypeName[], TypeName[]] {
    const imports = this.unit.imports.filter(({ kind }) => kind === 'static');
    return [
      imports.filter((each) => !each.onDemand && lastPart(each) === member).map((each) => this.ownerOf(each)),
      imports.filter(({ onDemand }) => onDemand).map((each) => this.ownerOf(each)),
    ];
  }

  private ownerOf(declaration: Import): TypeName {
    const parts = declaration.name.split('.');
    return memo(this.owners, declaration, () =>
      qualifiedClass(this.classes, declaration.onDemand ? parts : parts.slice(0, -1)),
    );
  }

  private find(name: string, isNested: boolean): TypeName | undefined {
    const { classes, unit } = this;
    if (unit.types.some((type) => type.name.text === name && !type.implicit)) return this.inPackage(name);
    const single = unit.imports.find((each) => each.kind === 'type' && !each.onDemand && lastPart(each) === name);
    if (single) return qualifiedClass(classes, single.name.split('.'));
    const memberOf = (owner: TypeName): TypeName | undefined =>
      isNested ? classes.classNamed(owner)?.memberClasses.get(name) : memberClass(classes, owner, name);
    const [named, starred] = this.staticOwners(name);
    const imported = named.map(memberOf).find(Boolean);
    if (imported) return imported;
    const neighbour = classes.classNamed(this.inPackage(name));
    // Another folder's unnamed package is likely another program, whose `List` must not hide the imported one.
    const isRemote = unit.packageName === '' && neighbour?.span && dirname(neighbour.span.file) !== dirname(this.file);
    return (neighbour && !isRemote ? undefined : this.onDemand(name, memberOf, starred)) ?? neighbour?.name;
  }

  private onDemand(
    name: string,
    memberOf: (owner: TypeName) => TypeName | undefined,
    starred: readonly TypeName[],
  ): TypeName | undefined {
    const { classes, unit } = this;
    const isPublic = (type: TypeName): boolean => classes.classNamed(type)?.visibility === 'public';
    for (const each of unit.imports) {
      if (each.kind !== 'type' || !each.onDemand) continue;
      if (isPublic(`${each.name}.${name}`)) return `${each.name}.${name}`;
      const member = /\p{Lu}/u.test(each.name) ? memberOf(this.ownerOf(each)) : undefined;
      if (member) return member;
    }
    const builtIn = `java.lang.${name}`;
    if (isPublic(builtIn) || (WITHOUT_JDK.test(name) && !classes.classNamed(OBJECT))) return builtIn;
    const modules = unit.imports.filter(({ kind }) => kind === 'module').map((each) => each.name);
    if (unit.types.some(({ implicit }) => implicit)) modules.push('java.base');
    const exported = modules.flatMap((module) => classes.exportsOf(module));
    return starred.map(memberOf).find(Boolean) ?? exported.map((each) => `${each}.${name}`).find(isPublic);
  }
}
