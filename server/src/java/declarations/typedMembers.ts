// Picks members by how their types are written. Resolving a type outlines every file that it leads to, so none is.
import type { FieldInfo, MethodInfo } from '../../flow/classes';
import type { TypeNode } from '../syntax/tree';
import type { SourceClass } from './model';

function spells(type: TypeNode | undefined, word: string): boolean {
  if (type?.kind === 'array') return spells(type.element, word);
  if (type?.kind === 'wildcard') return spells(type.extends, word);
  return (
    type?.kind === 'named' &&
    type.parts.some(
      ({ name, typeArguments }) => name.text === word || typeArguments?.some((each) => spells(each, word)),
    )
  );
}

/** The class's fields whose type, and its annotated methods whose result, is written with the word. */
export function* membersTypedWith(owner: SourceClass, word: string): Iterable<FieldInfo | MethodInfo> {
  for (const member of owner.members) {
    if (member.kind === 'method' && member.annotations.length > 0 && spells(member.result, word))
      yield* owner.methods.filter(({ anchor }) => anchor.start === member.name.start);
    if (member.kind !== 'field') continue;
    for (const { name, type } of member.declarators)
      if (spells(type, word)) yield* owner.declaredFields.filter((field) => field.name === name.text);
  }
}
