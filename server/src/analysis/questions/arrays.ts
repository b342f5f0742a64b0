// The last resort for an array that could not be followed everywhere: its type.
import { readableBody, type MethodInfo } from '../../flow/classes';
import type { TypeName } from '../../flow/types';
import type { World } from '../world';
import type { Findings } from './findings';

export function arraysReadBy(method: MethodInfo): TypeName[] {
  const body = readableBody(method);
  return (
    body?.instructions.flatMap((each) => (each.op === 'getElement' ? [body.registers[each.array].type] : [])) ?? []
  );
}

/** The stores into arrays of a type, in the likeliest place: the file that reads it. */
export function addArrayStores(world: World, type: TypeName, reader: MethodInfo, findings: Findings): void {
  const { program, hierarchy } = world;
  const text = reader.span && program.sources.text(reader.span.file);
  for (const method of text ? program.methodsIn({ file: text.file, start: 0, end: text.content.length }) : []) {
    // Only a method that spells an array is worth lowering.
    const body =
      method.span && !text?.slice(method.span).includes('[') && !method.name.startsWith('<')
        ? undefined
        : readableBody(method);
    for (const instruction of body?.instructions ?? []) {
      const stored =
        instruction.op === 'newArray'
          ? instruction.type
          : instruction.op === 'putElement'
            ? body?.registers[instruction.array].type
            : undefined;
      if (stored === undefined || hierarchy.isSubtype(stored, type) === false) continue;
      findings.add({ method, instruction }, instruction.op === 'newArray' ? 'defaults' : 'stores', {
        isElsewhere: true,
        rank: instruction.op === 'newArray' ? -3 : -1,
      });
    }
  }
}
