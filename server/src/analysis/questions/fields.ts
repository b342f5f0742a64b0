// The statements of the workspace that can write a field of an object which no run has seen being made.
import { injectionOf, isForLooking } from '../../contracts/frameworks';
import { definedBy } from '../../flow/cfg';
import { CONSTRUCTOR, readableBody, type ClassInfo, type FieldInfo, type MethodInfo } from '../../flow/classes';
import { originsOf, producers } from '../../flow/origins';
import { OBJECT, shortName, type TypeName } from '../../flow/types';
import { outsideMakers, outsideWriters } from '../search/exposures';
import type { Site } from '../state/model';
import { isInitialiser, type Found, type World } from '../world';
import { Assignment, mayBeReadEarly } from './assigned';
import { callSites, writtenSites } from './callers';
import { ELSEWHERE, type Findings } from './findings';
import { addUnseenCallers } from './unseen-callers';

/** Which assignments count. */
interface Scope {
  /** The most exact class known of the object. */
  readonly type?: TypeName;
  readonly isWanted?: (method: MethodInfo) => boolean;
  /** A method has surely assigned it since the object was made. */
  readonly isAssigned?: boolean;
}

/** `this.name = name` in `Street` writes no `Cat`, though both have the field from one superclass. */
function mayHit(world: World, { method, instruction }: Site, type: TypeName): boolean {
  const target = 'object' in instruction ? instruction.object : undefined;
  const stated = target === undefined ? undefined : readableBody(method)?.registers[target].type;
  const isUnrelated = (a: TypeName, b: TypeName): boolean =>
    world.hierarchy.isSubtype(a, b) === false && world.program.classNamed(b)?.kind !== 'interface';
  return !stated || !isUnrelated(stated, type) || !isUnrelated(type, stated);
}

/** A local class's copy of a variable was written by whoever wrote the variable that its constructor is given. */
function addCaptured(world: World, { method: constructor, instruction: store }: Site, findings: Findings): void {
  const own = readableBody(constructor);
  const [parameter] =
    own && store.op === 'putField' ? originsOf(own, store.from, own.instructions.indexOf(store)).inputs : [];
  for (const { method, instruction } of findings.sitesOf(callSites(world, constructor))) {
    const body = readableBody(method);
    const given = instruction.op === 'call' ? instruction.args[own?.parameters.indexOf(parameter) ?? -1] : undefined;
    const through =
      body && given !== undefined ? originsOf(body, given, body.instructions.indexOf(instruction)).through : [];
    const register = [...through].find((each) => body?.registers[each].variable);
    if (!body || register === undefined || body.registers[register].variable?.kind === 'captured') {
      findings.lacks('The variable was captured more than once, and was not followed to where it is declared.');
      continue;
    }
    for (const each of body.instructions)
      if (definedBy(each) === register)
        findings.add({ method, instruction: each }, 'stores', { ...ELSEWHERE, rank: -1 });
    if (!body.parameters.includes(register)) continue;
    for (const site of findings.sitesOf(callSites(world, method)))
      findings.add(site, 'passes', { ...ELSEWHERE, rank: -1 });
    addUnseenCallers(world, method, findings);
  }
}

export function addAssignments(world: World, field: FieldInfo, findings: Findings, scope: Scope = {}): void {
  const { type = field.owner, isWanted = () => true } = scope;
  for (const store of findings.sitesOf(world.storesTo(field))) {
    if (!isWanted(store.method) || !mayHit(world, store, type)) continue;
    if (field.name.startsWith('val$')) {
      addCaptured(world, store, findings);
      continue;
    }
    const isResolved = store.instruction.op === 'putField' && world.field(store.instruction.field) !== undefined;
    for (const site of findings.sitesOf(writtenSites(world, store))) {
      findings.add(site, 'stores', {
        ...ELSEWHERE,
        through: site === store ? undefined : store.method,
        // Every object has a final field from one of these, but a `new` that stands for one makes only some of them.
        isSure: isResolved && (field.isStatic || (field.isFinal && site === store)),
        rank: isInitialiser(store.method) ? -2 : -1,
      });
    }
  }
}

/** `toString` and its like run whenever a library looks at an object. With `getters`, so do those. */
export function addStoresOfLooking(world: World, field: FieldInfo, getters: boolean, findings: Findings): void {
  const listed = new Set(findings.writers.map(({ instruction }) => instruction));
  for (const store of field.isFinal ? [] : world.storesTo(field).sites)
    if (isForLooking(store.method, getters) && !listed.has(store.instruction))
      findings.add(store, 'stores', { ...ELSEWHERE, rank: -1 });
}

export function addDeclaration(field: FieldInfo, findings: Findings, isSure: boolean): void {
  if (field.anchor) findings.writers.push({ at: field.anchor, act: 'declares', isSure, rank: -3 });
}

/** Not `this(…)` or `super(…)`. */
function isAllocation({ method, instruction }: Site): boolean {
  const body = readableBody(method);
  if (!body || instruction.op !== 'call' || instruction.receiver === undefined) return true;
  return producers(body, instruction.receiver, body.instructions.indexOf(instruction)) !== undefined;
}

/** The `new`s after which the field can still have its default value. */
function addDefaults(world: World, field: FieldInfo, type: TypeName, findings: Findings): void {
  const isEarly = mayBeReadEarly(world, field);
  if (field.isFinal && field.constant === undefined && !isEarly) return;
  const stores = world.storesTo(field).sites.filter(({ method }) => isInitialiser(method));
  if (!isEarly && stores.some(({ instruction }) => instruction.origin?.anchor.start === field.anchor?.start)) return;
  if (field.isStatic) return addDeclaration(field, findings, true);
  const assignment = new Assignment(world, field);
  const leavingIt = (owner: TypeName): MethodInfo[] =>
    world.program
      .classNamed(owner)
      ?.methods.filter((each) => each.name === CONSTRUCTOR && (isEarly || !assignment.isMadeBy(each))) ?? [];
  if (leavingIt(field.owner).length === 0) return;
  const subtypes = world.allSubtypes(type);
  if (!subtypes) findings.lacks(`${shortName(type)} has too many subclasses to list where its objects are made.`);
  const classes = [type, ...(subtypes ?? []).map(({ name }) => name)].filter((each) => world.is(each, field.owner));
  const constructors = classes.filter((each) => !world.program.classNamed(each)?.isAbstract).flatMap(leavingIt);
  if (constructors.length === 0 && classes.length > 1) return;
  const sites = constructors.flatMap((method) => findings.sitesOf(callSites(world, method))).filter(isAllocation);
  for (const site of sites) findings.add(site, 'defaults', { ...ELSEWHERE, rank: -3 });
  const outsiders = outsideMakers(world, type);
  const isOpen = findings.addOutsiders(outsiders, field.name, 'make its object', 'defaults');
  if (sites.length === 0 || isOpen) addDeclaration(field, findings, false);
}

/**
 * `Object.clone` is protected, so only the class's own kin can call it on one of its objects. Undefined where a library's
 * class above them may offer `clone` to all.
 */
function filesThatMayClone(world: World, type: TypeName): Set<string> | undefined {
  const subtypes = world.allSubtypes(type);
  const lines = [type, ...(subtypes ?? []).map(({ name }) => name)].map((each) => world.hierarchy.ancestry(each));
  const kin = lines.flatMap(({ classes }) => classes);
  const offersClone = ({ name, origin, methods }: ClassInfo): boolean =>
    origin !== 'source' && name !== OBJECT && methods.some((method) => method.name === 'clone');
  const isClosed = subtypes && lines.every(({ complete }) => complete) && !kin.some(offersClone);
  return isClosed ? new Set(kin.flatMap(({ span }) => span?.file ?? [])) : undefined;
}

/** The calls that run a library's `clone` on an object of the class. */
function findClonings(world: World, type: TypeName): Found {
  const canBeCloned = (each: TypeName): boolean => world.is(each, 'java.lang.Cloneable');
  const isCloneable = canBeCloned(type) || (world.allSubtypes(type)?.some(({ name }) => canBeCloned(name)) ?? true);
  const { sites, problems } = world.search(
    isCloneable ? world.program.methodsCallingAny('clone', world.task, filesThatMayClone(world, type)) : [],
    'calls to clone',
    (each) => each.op === 'call' && each.method.name === 'clone' && each.args.length === 0,
  );
  const copiesOne = ({ method, instruction }: Site): boolean => {
    if (instruction.op !== 'call' || instruction.receiver === undefined) return false;
    const declared = world.method(instruction.method);
    const stated =
      instruction.dispatch === 'special'
        ? method.owner
        : (readableBody(method)?.registers[instruction.receiver].type ?? type);
    return !(declared && world.isSource(declared)) && (world.is(stated, type) || world.is(type, stated));
  };
  return { sites: sites.filter(copiesOne), problems };
}

/** What writes a field with no assignment in sight: `clone`, reflection, native code. */
export function addHiddenWriters(world: World, field: FieldInfo, findings: Findings, type = field.owner): void {
  for (const site of field.isStatic ? [] : findings.sitesOf(world.remembered(findClonings, type))) {
    const through = site.instruction.op === 'call' ? site.instruction.method : undefined;
    findings.add(site, 'stores', { ...ELSEWHERE, through, rank: -2.5 });
  }
  const outsiders = outsideWriters(world, field, type);
  findings.addOutsiders(outsiders, field.name, 'write it', 'reaches');
  // A runner that injects a field does so under no call of the application's.
  if (injectionOf(field)) addDeclaration(field, findings, false);
  const natives = world.program.classNamed(field.owner)?.methods.some(({ isNative }) => isNative);
  if (natives && !field.isFinal)
    findings.lacks(`${shortName(field.owner)} has native methods, which may write ${field.name}.`);
}

/** The class of an object that is read as `stated`, as far as it has the field. */
export const holderType = (world: World, field: FieldInfo, stated: TypeName | undefined): TypeName =>
  stated !== undefined && !field.isStatic && world.is(stated, field.owner) ? stated : field.owner;

/** All that can have been the last write. */
export function addFieldWriters(world: World, field: FieldInfo, findings: Findings, scope: Scope = {}): void {
  const { type = field.owner, isWanted = () => true, isAssigned = false } = scope;
  addAssignments(world, field, findings, {
    type,
    isWanted: (method) => isWanted(method) && !(isAssigned && isInitialiser(method)),
  });
  addHiddenWriters(world, field, findings, type);
  if (!isAssigned) addDefaults(world, field, type, findings);
}
