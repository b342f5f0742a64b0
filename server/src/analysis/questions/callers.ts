// Who can run a method.
import { CONSTRUCTOR, INSTANCE_INITIALISER, STATIC_INITIALISER, type MethodInfo } from '../../flow/classes';
import type { Dispatch, Instruction, MethodRef } from '../../flow/code';
import { shortName, UNKNOWN_TYPE } from '../../flow/types';
import { isMain } from '../interpreter';
import type { Site } from '../state/model';
import type { Found, World } from '../world';

// These say nothing about who calls a method. Any other annotation may hand it to a framework.
const PLAIN_ANNOTATIONS = /^(Override|Deprecated|SuppressWarnings|SafeVarargs|Nullable|NonNull|NotNull|Nonnull)$/;

export const displayName = ({ owner, name, enclosing }: MethodRef & Partial<MethodInfo>): string => {
  if (enclosing) return `a lambda in ${displayName(enclosing)}`;
  if (name === CONSTRUCTOR) return `new ${shortName(owner)}`;
  if (name === INSTANCE_INITIALISER || name === STATIC_INITIALISER) return `the initialiser of ${shortName(owner)}`;
  return owner === UNKNOWN_TYPE ? name : `${shortName(owner)}.${name}`;
};

function mayRun(world: World, ref: MethodRef, dispatch: Dispatch | 'construct', method: MethodInfo): boolean {
  if (ref.name !== method.name) return false;
  const declared = world.method(ref);
  if (!declared) return ref.parameters.length === method.parameters.length || method.isVarargs;
  if (declared === method)
    return dispatch !== 'virtual' || method.isAbstract || (world.dispatch(ref.owner, ref) ?? method) === method;
  return (
    dispatch === 'virtual' &&
    world.overridden(method).includes(declared) &&
    world.hierarchy.isSubtype(method.owner, ref.owner) !== false
  );
}

function reaches(world: World, instruction: Instruction, method: MethodInfo): boolean {
  if (instruction.op === 'call') return mayRun(world, instruction.method, instruction.dispatch, method);
  return instruction.op === 'closure' && mayRun(world, instruction.target, instruction.dispatch, method);
}

function candidates(world: World, method: MethodInfo): Iterable<MethodInfo> {
  if (method.enclosing) return [method.enclosing];
  const owner = world.program.classNamed(method.owner);
  if (method.name === INSTANCE_INITIALISER) return owner?.methods.filter(({ name }) => name === CONSTRUCTOR) ?? [];
  return method.name === STATIC_INITIALISER ? [] : world.program.methodsCalling(method, world.task);
}

/** The calls and closures that name the method. */
export const callSites = (world: World, method: MethodInfo, most?: number): Found =>
  world.search(
    candidates(world, method),
    `calls to ${displayName(method)}`,
    (each) => reaches(world, each, method),
    most,
  );

/** A `main` that nothing else calls, so that the program starts there. */
export const startsProgram = (world: World, method: MethodInfo): boolean =>
  isMain(method) && callSites(world, method).sites.length === 0;

/** Whether a library can call it on an object that the application hands over. */
export const isHook = (world: World, method: MethodInfo): boolean =>
  world.overridden(method).some((base) => !world.isSource(base)) ||
  (method.annotations?.includes('Override') === true && !world.hierarchy.ancestry(method.owner).complete);

export interface Entry {
  readonly caller: MethodInfo;
  /** The caller only makes a closure or an object, through which other code may run the method later. */
  readonly isIndirect: boolean;
}

/** Undefined if the method can be entered in more than `most` ways, or in ways that the workspace does not show. */
export function entriesOf(world: World, method: MethodInfo, most: number): Entry[] | undefined {
  if (method.annotations?.some((name) => !PLAIN_ANNOTATIONS.test(name))) return undefined;
  const owner = world.program.classNamed(method.owner);
  const constructors = isHook(world, method) ? (owner?.methods.filter(({ name }) => name === CONSTRUCTOR) ?? []) : [];
  const entries = new Map<MethodInfo, boolean>();
  for (const target of [method, ...constructors]) {
    const methods: MethodInfo[] = [];
    for (const each of candidates(world, target)) if (methods.push(each) > most * 2) return undefined;
    const { sites, problems } = world.search(methods, '', (each) => reaches(world, each, target));
    if (problems.length > 0) return undefined;
    for (const { method: caller, instruction } of sites) {
      entries.set(caller, entries.get(caller) === true || target !== method || instruction.op === 'closure');
    }
  }
  entries.delete(method);
  return entries.size === 0 || entries.size > most
    ? undefined
    : [...entries].map(([caller, isIndirect]) => ({ caller, isIndirect }));
}

/** The statements that stand for a site: itself, or where its member is implied, the calls to that member. */
export function writtenSites(world: World, site: Site, seen = new Set<MethodInfo>()): Found {
  const { method, instruction } = site;
  const isComponent = instruction.origin?.isImplied && instruction.op === 'putField' && method.name === CONSTRUCTOR;
  if (!method.isImplied && !isComponent) return { sites: [site], problems: [] };
  if (seen.has(method)) return { sites: [], problems: [] };
  const calls = callSites(world, method);
  const found = calls.sites.map((call) => writtenSites(world, call, seen.add(method)));
  const sites = found.flatMap((each) => each.sites);
  // With no caller in sight, a framework calls it: the declaration is all there is to show.
  return {
    sites: sites.length > 0 ? sites : [site],
    problems: [...calls.problems, ...found.flatMap((each) => each.problems)],
  };
}
