import { lazy } from '../../base/lazy';
import type { FieldInfo } from '../../flow/classes';
import { isPrimitive, STRING } from '../../flow/types';
import { erasure, named, type Type } from '../typing/type';
import { declared, isInterfaceKind, type SourceClass } from './model';

export function fieldsOf(owner: SourceClass): FieldInfo[] {
  const { unit } = owner;
  const isInterface = isInterfaceKind(owner.kind);
  return owner.members.flatMap((member): FieldInfo[] => {
    if (member.kind === 'enumConstant') {
      const words = { ...member, modifiers: ['static', 'final'] as const, annotations: [] };
      const { name: type } = owner;
      return [
        {
          ...declared(unit, words, member.name, true),
          owner: type,
          name: member.name.text,
          type,
          genericType: named(type),
          isVolatile: false,
        },
      ];
    }
    if (member.kind !== 'field') return [];
    return member.declarators.map(({ name, type: node, initializer }) => {
      const genericType = lazy(() => owner.scope.resolve(node));
      const constant = lazy(() =>
        initializer && field.isFinal && (isPrimitive(field.type) || field.type === STRING)
          ? unit.constantOf(field, owner, unit.syntax.initializer(initializer).tree)
          : undefined,
      );
      const field: FieldInfo = {
        ...declared(unit, member, name, isInterface),
        ...(isInterface && { isStatic: true, isFinal: true }),
        owner: owner.name,
        name: name.text,
        isVolatile: member.modifiers.includes('volatile'),
        get genericType() {
          return genericType();
        },
        get type() {
          return erasure(genericType());
        },
        get constant() {
          return constant();
        },
      };
      return field;
    });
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
