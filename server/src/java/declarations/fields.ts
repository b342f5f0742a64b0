import { lazy } from '../../base/lazy';
import type { FieldInfo } from '../../flow/classes';
import type { Literal } from '../../flow/code';
import { isPrimitive, STRING, type TypeName } from '../../flow/types';
import type { Member } from '../syntax/tree';
import { erasure, named, type Type } from '../typing/type';
import { Declared, isInterfaceKind, type SourceClass } from './model';

type FieldDeclaration = Extract<Member, { kind: 'field' }>;

class DeclaredField extends Declared implements FieldInfo {
  readonly owner: TypeName;
  readonly name: string;
  readonly isVolatile: boolean;
  private resolved?: Type;
  private readonly value = lazy((): Literal | undefined => {
    const { unit } = this.declaring;
    const { initializer } = this.declarator;
    return initializer && this.isFinal && (isPrimitive(this.type) || this.type === STRING)
      ? unit.constantOf(this, this.declaring, unit.syntax.initializer(initializer).tree)
      : undefined;
  });

  constructor(
    private readonly declaring: SourceClass,
    member: FieldDeclaration,
    private readonly declarator: FieldDeclaration['declarators'][number],
  ) {
    const isInInterface = isInterfaceKind(declaring.kind);
    super(declaring.unit, member, declarator.name, isInInterface);
    this.isStatic ||= isInInterface;
    this.isFinal ||= isInInterface;
    this.owner = declaring.name;
    this.name = declarator.name.text;
    this.isVolatile = member.modifiers.includes('volatile');
  }

  get genericType(): Type {
    return (this.resolved ??= this.declaring.scope.resolve(this.declarator.type));
  }

  get type(): TypeName {
    return erasure(this.genericType);
  }

  get constant(): Literal | undefined {
    return this.value();
  }
}

export function fieldsOf(owner: SourceClass): FieldInfo[] {
  return owner.members.flatMap((member): FieldInfo[] => {
    if (member.kind === 'field') return member.declarators.map((each) => new DeclaredField(owner, member, each));
    if (member.kind !== 'enumConstant') return [];
    const words = new Declared(
      owner.unit,
      { ...member, modifiers: ['static', 'final'], annotations: [] },
      member.name,
      true,
    );
    const { name: type } = owner;
    return [{ ...words, owner: type, name: member.name.text, type, genericType: named(type), isVolatile: false }];
  });
}

export const syntheticField = (owner: SourceClass, name: string, type: Type): FieldInfo => ({
  owner: owner.name,
  name,
  type: erasure(type),
  genericType: type,
  visibility: 'package',
  isStatic: false,
  isFinal: true,
  isSynthetic: true,
  isVolatile: false,
  anchor: owner.anchor,
});
