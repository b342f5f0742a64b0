// The application's own reflection on objects of any class: `field.set(target, value)`, `method.invoke(target)`.
import { storesByName } from '../../contracts/libraries';
import { isIndirection } from '../../contracts/models';
import { readableBody, type MethodInfo } from '../../flow/classes';
import type { Literal } from '../../flow/code';
import { originsOf } from '../../flow/origins';
import { OBJECT, simpleName, type TypeName } from '../../flow/types';
import type { Site } from '../state/model';
import type { World } from '../world';
import { quotes, reflectingMethods, type MemberKind } from './reflectors';

function findAimless(world: World, by: MemberKind): readonly Site[] {
  const files = [...world.program.filesNaming(by === 'field' ? 'Field' : 'Method', world.task)];
  const use = by === 'field' ? /\.set\w*\(/ : /\.invoke\(/;
  const { sites } = world.search(
    files.filter((file) => use.test(world.textOf(file))).flatMap((file) => reflectingMethods(world, file, by)),
    'reflection',
    (each) => each.op === 'call' && (by === 'field' ? storesByName : isIndirection)(each.method),
  );
  return sites.filter(
    ({ method, instruction }) =>
      instruction.op === 'call' && readableBody(method)?.registers[instruction.args[0]]?.type === OBJECT,
  );
}

const listsFields = ({ program, task }: World): boolean =>
  ['getDeclaredFields', 'getFields'].some((name) => [...program.filesNaming(name, task)].length > 0);

/** The application's methods to which the files pass a literal, which is written as `text`. */
function takersOf(
  world: World,
  files: readonly string[],
  text: string,
  isIt: (literal: Literal) => boolean,
): MethodInfo[] {
  const places = files.flatMap((file) => {
    const offsets: number[] = [];
    const content = world.textOf(file);
    for (let at = content.indexOf(text); at >= 0; at = content.indexOf(text, at + 1)) offsets.push(at);
    return offsets.map((start) => ({ file, start, end: start }));
  });
  return [...new Set(places.flatMap((place) => world.program.methodsIn(place)))].flatMap((method) => {
    const body = readableBody(method);
    return (body?.instructions ?? []).flatMap((each, at) => {
      const callee = each.op === 'call' ? world.method(each.method) : undefined;
      if (!body || each.op !== 'call' || !callee || !world.isSource(callee)) return [];
      const given = each.args
        .flatMap((arg) => originsOf(body, arg, at).labels)
        .map((label) => body.instructions[label]);
      return given.some((made) => made.op === 'const' && isIt(made.value)) ? [callee] : [];
    });
  });
}

export interface Member {
  readonly by: MemberKind;
  readonly name: string;
  readonly type: TypeName;
  /** Those that name the class. */
  readonly files: readonly string[];
}

/** Those that can be led to a member: `setField(cart, "total", 3)`, or `read(text, Cart.class)` by code that lists fields. */
export function aimlessUses(world: World, { by, name, type, files }: Member): readonly Site[] {
  if (world.isHasty) return [];
  const sites = (): readonly Site[] => world.remembered(findAimless, by);
  const isClass = (literal: Literal): boolean => typeof literal === 'object' && literal?.class === type;
  if (
    by === 'field' &&
    world.remembered(listsFields, undefined) &&
    takersOf(world, files, `${simpleName(type)}.class`, isClass).some(({ returns }) => returns !== 'void')
  )
    return sites();
  const quoting = files.filter((file) => quotes(world, file, name));
  const takers = takersOf(world, quoting, `"${name}"`, (literal) => literal === name);
  const isHelper = ({ method }: Site): boolean =>
    method.parameters.includes('java.lang.String') && takers.some(({ owner }) => owner === method.owner);
  return takers.length > 0 ? sites().filter(isHelper) : [];
}
