// The application's own reflection on a member that it names: `lookup.findSetter(Cart.class, "total", int.class)`.
import { lookedUpBy, readsByName, storesByName } from '../../contracts/libraries';
import { isIndirection } from '../../contracts/models';
import { readableBody, type MethodInfo } from '../../flow/classes';
import type { Instruction, InstructionOf, Reg } from '../../flow/code';
import { producers } from '../../flow/origins';
import type { Site } from '../state/model';
import type { World } from '../world';
import type { Member } from './aimless';
import { quotes } from './reflectors';

interface CallSite extends Site {
  readonly instruction: InstructionOf<'call'>;
}

function producerOf(method: MethodInfo, register: Reg | undefined, user: Instruction): Instruction | undefined {
  const body = readableBody(method);
  const made = body && register !== undefined ? producers(body, register, body.instructions.indexOf(user)) : undefined;
  return made?.length === 1 ? body?.instructions[made[0]] : undefined;
}

/** The name that a lookup is given as a literal. */
function nameIn({ method, instruction }: Site): string | undefined {
  if (instruction.op !== 'call' || !lookedUpBy(instruction.method)) return undefined;
  const given = instruction.args.map((arg) => producerOf(method, arg, instruction));
  return given.flatMap((each) => (each?.op === 'const' && typeof each.value === 'string' ? [each.value] : []))[0];
}

/** The name of the member that a call's receiver stands for, where it is looked up in that method or kept in a final field. */
function memberOf(world: World, { method, instruction }: Site): string | undefined {
  const made = instruction.op === 'call' ? producerOf(method, instruction.receiver, instruction) : undefined;
  if (made?.op !== 'getField') return made && nameIn({ method, instruction: made });
  const field = world.field(made.field);
  const stores = field?.isFinal && world.isSource(field) ? world.storesTo(field).sites : [];
  const [store] = stores;
  if (stores.length !== 1 || store.instruction.op !== 'putField') return undefined;
  const lookup = producerOf(store.method, store.instruction.from, store.instruction);
  return lookup && nameIn({ method: store.method, instruction: lookup });
}

/** False for `COUNT.set(cart, 3)` and the name `total`. */
export const mayUse = (world: World, site: Site, name: string): boolean => (memberOf(world, site) ?? name) === name;

const reflectiveCallsIn = (world: World, file: string): CallSite[] =>
  world.methodsOf(file).flatMap((method) =>
    (readableBody(method)?.instructions ?? []).flatMap((instruction) => {
      const isReflective =
        instruction.op === 'call' &&
        [lookedUpBy, readsByName, storesByName, isIndirection].some((test) => test(instruction.method));
      return isReflective ? [{ method, instruction }] : [];
    }),
  );

function usesIn(world: World, file: string, { by, name }: Member): Site[] {
  const calls = world.remembered(reflectiveCallsIn, file);
  const lookups = calls.filter((each) => lookedUpBy(each.instruction.method) === by && nameIn(each) === name);
  if (lookups.length === 0) return [];
  const hasSetter = /Setter\(/.test(world.textOf(file));
  const related = calls.filter((each) => mayUse(world, each, name));
  const uses = related.filter(({ instruction: { method } }) =>
    by === 'method' ? isIndirection(method) : storesByName(method) || (hasSetter && isIndirection(method)),
  );
  if (uses.length > 0 || related.some(({ instruction }) => by === 'field' && readsByName(instruction.method)))
    return uses;
  // What it found is used in another file, and the lookup stands for that use.
  return lookups;
}

const LOOKUP = /\.(get(Declared)?(Field|Method)|find\w+|bind|newUpdater|objectFieldOffset)\(/;

/** The calls that can use the member, in each file that looks it up by its name. */
export const namedUses = (world: World, member: Member): Site[] =>
  member.files
    .filter((file) => quotes(world, file, member.name) && LOOKUP.test(world.textOf(file)))
    .flatMap((file) => usesIn(world, file, member));
