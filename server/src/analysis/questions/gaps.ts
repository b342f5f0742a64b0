// Turns what one run could not see into the statements of the workspace that can have done it.
import { CONSTRUCTOR, readableBody, type ClassInfo, type FieldInfo, type MethodInfo } from '../../flow/classes';
import { isArray, shortName } from '../../flow/types';
import { isMain } from '../interpreter';
import type { Gap, Obj, Site, Slot, Writers } from '../state/model';
import { familyOf, HIDDEN_STATE, KEYS, MOVES, REMOVALS } from '../state/slots';
import { lineage } from '../state/space';
import { ANYTHING } from '../state/values';
import { isInitialiser, producers, type World } from '../world';
import { addArrayStores, arraysReadBy } from './arrays';
import { callSites, displayName, writtenSites } from './callers';
import type { Sighting } from './climb';
import type { Findings } from './findings';
import { mutationsOfField } from './mutations';

// With more methods that make the object, its field's declaration stands for them all.
const MAX_ALLOCATING_METHODS = 24;
// A call that reaches more methods than this is taken to reach them all.
const MAX_REACHED = 30;

const ELSEWHERE = { isElsewhere: true } as const;

/** The methods that these can run. Undefined if they are too many, or not all known. */
function reachedFrom(world: World, targets: readonly MethodInfo[]): Set<MethodInfo> | undefined {
  const reached = new Set(targets);
  for (const method of reached) {
    const body = readableBody(method);
    if (!body || reached.size > MAX_REACHED) return undefined;
    for (const instruction of body.instructions) {
      if (instruction.op === 'unknown') return undefined;
      if (instruction.op !== 'call' && instruction.op !== 'closure') continue;
      const ref = instruction.op === 'call' ? instruction.method : instruction.target;
      const declared = world.method(ref);
      if (!declared || (declared.isAbstract && world.functionalMethod(declared.owner))) return undefined;
      if (!world.isSource(declared)) continue;
      const subtypes = instruction.dispatch === 'virtual' && !declared.isFinal ? world.subtypes(ref.owner) : [];
      if (!subtypes) return undefined;
      for (const target of [declared, ...subtypes.map(({ name }) => world.dispatch(name, ref))]) {
        if (target && !target.isAbstract) reached.add(target);
      }
    }
  }
  return reached;
}

/** Every assignment to the field, or those in `methods`. */
export function addAssignments(
  world: World,
  field: FieldInfo,
  findings: Findings,
  methods?: ReadonlySet<MethodInfo>,
): void {
  for (const store of findings.sitesOf(world.storesTo(field))) {
    if (methods && !methods.has(store.method)) continue;
    const isResolved = store.instruction.op === 'putField' && world.field(store.instruction.field) !== undefined;
    for (const site of findings.sitesOf(writtenSites(world, store))) {
      const through = site === store ? undefined : store.method;
      findings.add(site, 'stores', {
        ...ELSEWHERE,
        through,
        isSure: field.isStatic && isResolved,
        rank: isInitialiser(store.method) ? -2 : -1,
      });
    }
  }
}

export function addDeclaration(field: FieldInfo, findings: Findings, isSure: boolean): void {
  if (field.anchor) findings.writers.push({ at: field.anchor, act: 'declares', isSure, rank: -3 });
}

/** The `new`s of these constructors and of the class's subclasses. Undefined if they are too many to list. */
function allocationsOf(world: World, owner: ClassInfo, constructors: readonly MethodInfo[]): Site[] | undefined {
  const inherited = world
    .subtypes(owner.name)
    ?.flatMap(({ methods }) => methods.filter(({ name }) => name === CONSTRUCTOR));
  if (!inherited) return undefined;
  const isNew = ({ method, instruction }: Site): boolean => {
    const body = readableBody(method);
    if (!body || instruction.op !== 'call' || instruction.receiver === undefined) return true;
    return producers(body, instruction.receiver, body.instructions.indexOf(instruction)) !== undefined;
  };
  const sites: Site[] = [];
  let methods = MAX_ALLOCATING_METHODS;
  for (const constructor of [...constructors, ...inherited]) {
    const found = callSites(world, constructor, methods);
    if (found.problems.length > 0) return undefined;
    methods -= new Set(found.sites.map(({ method }) => method)).size;
    sites.push(...found.sites.filter(isNew));
  }
  return sites;
}

/** Where the field can keep its default value. */
function addDefaults(world: World, field: FieldInfo, findings: Findings): void {
  if (field.isFinal && field.constant === undefined) return;
  const stores = world.storesTo(field).sites.filter(({ method }) => isInitialiser(method));
  if (stores.some(({ instruction }) => instruction.origin?.anchor.start === field.anchor?.start)) return;
  if (field.isStatic) return addDeclaration(field, findings, true);
  const owner = world.program.classNamed(field.owner);
  const constructors = (owner?.methods ?? []).filter(
    (method) =>
      method.name === CONSTRUCTOR &&
      (stores.length === 0 ||
        world.summaries.of(method, undefined, world.task).writes[`this.${field.name}`] !== 'always'),
  );
  if (constructors.length === 0) return;
  const sites = owner && allocationsOf(world, owner, constructors);
  if (!sites?.length) return addDeclaration(field, findings, false);
  for (const site of sites) findings.add(site, 'defaults', { ...ELSEWHERE, rank: -3 });
}

/** Slots of different runs are different objects, so keys are compared here. */
export function mayBeSameSlot(wanted: Slot, written: Slot): boolean {
  if (written === HIDDEN_STATE || wanted === HIDDEN_STATE) return written !== KEYS && written !== REMOVALS;
  if (familyOf(wanted) !== familyOf(written)) return false;
  return (
    typeof wanted.key === 'object' ||
    typeof written.key === 'object' ||
    (wanted.key ?? written.key) === (written.key ?? wanted.key)
  );
}

const INJECTED = /^(Autowired|Inject|Resource|Value|Mock|InjectMocks|Column|Id|JsonProperty)$/;

/** Whether a framework fills the field, or its own file makes a handle from its name. */
function isSetByName(world: World, { annotations, anchor, name }: FieldInfo): boolean {
  const text = (anchor && world.program.sources.text(anchor.file)?.content) ?? '';
  const hasHandle = text.includes(`"${name}"`) && /VarHandle|FieldUpdater|FieldOffset|getDeclaredField/.test(text);
  return hasHandle || (annotations?.some((annotation) => INJECTED.test(annotation)) ?? false);
}

class Resolver {
  private readonly done = new Map<FieldInfo | MethodInfo, Set<unknown>>();

  constructor(
    private readonly world: World,
    private readonly findings: Findings,
  ) {}

  resolve(gap: Gap, sighting: Sighting<unknown>): void {
    const { findings } = this;
    const { place, call } = gap;
    if (call?.problem) {
      findings.lacks(call.problem);
      findings.add(call.site, 'reaches');
    }
    if (!place) return this.resolveValue(gap, sighting.root);
    const { object, slot } = place;
    const { run } = sighting;
    if (gap.cause === 'concurrent') {
      for (const store of run.stores) {
        const isSame =
          store.object === object ||
          store.object.older === object ||
          store.object === object.older ||
          run.space.mayAlias(store.object, object);
        if (isSame && mayBeSameSlot(slot, store.slot) && store.time > (run.firstRace ?? 0))
          findings.addAuthor(store.author, { isSure: false, rank: 1 });
      }
      if (run.space.isClosed && !run.hasSkipped) return;
    }
    if (slot.field && this.world.isSource(slot.field)) {
      if (object.isForeign && (run.handled.has(slot.field) || isSetByName(this.world, slot.field))) {
        findings.lacks(
          `${slot.name} may also be set by reflection or through a handle. Record a run to see who wrote it.`,
        );
      }
      // A library that made the object, as a deserialiser does, can have filled it too.
      if (object.kind === 'unknown' && object.creator)
        findings.addAuthor(object.creator, { act: 'reaches', isSure: false, rank: 0.5 });
      return this.resolveField(gap, object, slot.field);
    }
    if (slot.kind === 'field' && !slot.field) {
      return findings.lacks(`The field ${slot.name} was not found in the workspace or on the class path.`);
    }
    this.resolveInside(gap, object, slot, sighting.root);
    if (slot.kind !== 'element' || findings.isComplete) return;
    const { reader } = sighting;
    for (const type of object === ANYTHING ? arraysReadBy(reader) : [object.type])
      if (isArray(type) && this.isNew(reader, type)) addArrayStores(this.world, type, reader, findings);
  }

  private isNew(member: FieldInfo | MethodInfo, key: unknown): boolean {
    const keys = this.done.get(member) ?? new Set();
    this.done.set(member, keys);
    return keys.size < keys.add(key).size;
  }

  /** A value that came from a caller, or from a call that was not followed. */
  private resolveValue({ call }: Gap, root: MethodInfo): void {
    const { findings, world } = this;
    if (call) {
      findings.add(call.site, 'reaches');
      const why = call.targets
        ? `${displayName(call.targets[0])} is too large or too deep to follow`
        : 'A call has too many possible targets to follow';
      return call.problem ? undefined : findings.lacks(`${why}. Record a run to see what it returns.`);
    }
    const calls = findings.sitesOf(callSites(world, root));
    for (const site of calls) findings.add(site, 'passes', ELSEWHERE);
    if (calls.length === 0)
      findings.lacks(`The value comes from a caller of ${displayName(root)}, and the workspace has none.`);
  }

  private resolveField({ cause, call }: Gap, object: Obj, field: FieldInfo): void {
    const { findings, world } = this;
    if (cause === 'earlier' && !object.isForeign) return addDeclaration(field, findings, true);
    const reached =
      call?.targets && !call.problem && this.isNew(field, call) ? reachedFrom(world, call.targets) : undefined;
    if (reached) addAssignments(world, field, findings, reached);
    else if (this.isNew(field, 'assignments')) addAssignments(world, field, findings);
    if (cause !== 'earlier' || !this.isNew(field, 'defaults')) return;
    addDefaults(world, field, findings);
  }

  /** A slot of an array or a library object: its writers are those of whichever field of the application holds that. */
  private resolveInside({ cause, call }: Gap, object: Obj, slot: Slot, root: MethodInfo): void {
    const { findings, world } = this;
    if (slot === MOVES) return;
    if (object.isAmbient) {
      const owner = shortName([...lineage(object)].at(-1)?.type ?? object.type);
      return slot.field?.isFinal
        ? void findings.notes.add(`${owner} sets this itself; no statement of the application does.`)
        : findings.lacks(`The value may come from state that ${owner} keeps itself, or from outside the program.`);
    }
    const field = [...lineage(object)]
      .map(({ holder }) => holder?.slot.field)
      .find((each) => each && world.isSource(each));
    if (field) {
      if (!this.isNew(field, slot)) return;
      const { changes, creators } = mutationsOfField(world, field, true, findings);
      const isDirect = object.holder?.slot.field === field;
      for (const { store } of changes) {
        const isDeeper = store.object.holder !== undefined && store.object.holder.slot.field !== field;
        if (mayBeSameSlot(slot, store.slot) && !(isDirect && isDeeper))
          findings.addAuthor(store.author, {
            ...ELSEWHERE,
            isSure: false,
            rank: store.author.act === 'stores' ? -1 : -2,
          });
      }
      for (const creator of creators) findings.addAuthor(creator, { ...ELSEWHERE, isSure: false, rank: -3 });
      if (creators.length === 0)
        findings.lacks(`The object in ${field.name} is made outside the workspace, which may also change it.`);
      return;
    }
    if (cause === 'unfollowed') {
      if (call) findings.add(call.site, 'reaches');
      findings.lacks(
        'Some calls were too large or too deep to follow, and may write it too. Record a run to see them.',
      );
    } else if (isMain(root) && object.kind === 'input') findings.notes.add('The JVM fills the arguments of main.');
    else if (object.kind === 'input') {
      findings.lacks(
        `The object comes from a caller of ${displayName(root)} that was not followed, which may have written it. Record a run to see.`,
      );
    } else
      findings.lacks(
        'The object comes from code that was not followed, which may have written it. Record a run to see.',
      );
  }
}

/** Adds the writers that each sighting has seen, and those that its gaps stand for. */
export function addWriters<Seen>(
  world: World,
  sightings: readonly Sighting<Seen>[],
  writersOf: (seen: Seen) => Writers,
  findings: Findings,
): void {
  const resolver = new Resolver(world, findings);
  for (const sighting of sightings) {
    for (const writer of writersOf(sighting.seen)) {
      if (writer.kind === 'author') findings.addAuthor(writer);
      else if (writer.kind === 'gap') resolver.resolve(writer, sighting);
    }
  }
}
