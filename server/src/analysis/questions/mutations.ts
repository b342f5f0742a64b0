// The statements that change an object which a variable or field holds, wherever they stand.
import { memo } from '../../base/memo';
import { encloses } from '../../base/text';
import type { FieldInfo, MethodInfo } from '../../flow/classes';
import type { Reg } from '../../flow/code';
import { Interpreter } from '../interpreter';
import { GLANCE, NEARBY } from '../machine/budget';
import type { Probe, Store } from '../machine/frame';
import type { Author, Obj, Site } from '../state/model';
import { BACKING } from '../state/slots';
import { lineage } from '../state/space';
import type { World } from '../world';
import { callSites, startsProgram } from './callers';
import type { Findings } from './findings';

// Each method that uses the field is a run of its own.
const MAX_USERS = 60;
// For all those runs together: what a question may spend on callers.
const MAX_STEPS = 40_000;

export interface Mutation {
  readonly store: Store;
  /** The statement of the method that handles the object; the store itself may lie deeper. */
  readonly site: Site;
}

export interface Mutations {
  readonly changes: readonly Mutation[];
  /** Who made the objects. */
  readonly creators: readonly Author[];
}

/** The held objects, with the library objects and arrays inside them. Another application object is not a part. */
function partsIn(run: Interpreter, held: ReadonlySet<Obj>, throughElements: boolean): (object: Obj) => boolean {
  const { space, stores } = run;
  const isPartOf = (holder: Obj, { kind }: Store['slot'], part: Obj): boolean =>
    !space.isSource(part.type) && (kind === 'field' || throughElements || holder.type.endsWith('[][]'));
  const parts = new Set(held);
  const isPart = (object: Obj): boolean => {
    for (const step of lineage(object)) {
      if (parts.has(step)) return true;
      if (step.holder && !isPartOf(step.holder.object, step.holder.slot, step)) return false;
    }
    // The rows of an array of arrays, and the earlier objects of a site, share their creator.
    return (
      object.kind === 'new' && [...parts].some(({ creator, kind }) => kind === 'new' && creator === object.creator)
    );
  };
  for (let size = 0; size !== parts.size;) {
    size = parts.size;
    for (const { object, slot, value } of stores) {
      const inner = value.objects.filter((part) => !parts.has(part) && isPartOf(object, slot, part));
      if (inner.length > 0 && isPart(object)) for (const part of inner) parts.add(part);
    }
  }
  const known = new Map<Obj, boolean>();
  return (object) => memo(known, object, () => isPart(object));
}

function changesIn(run: Interpreter, root: MethodInfo, isPart: (object: Obj) => boolean, since = 0): Mutation[] {
  return run.stores
    .filter(({ object, time }) => time > since && isPart(object))
    .map((store) => {
      const span = store.author.site.instruction.origin?.span;
      const isInRoot = span && root.span && encloses(root.span, span);
      return { store, site: isInRoot ? store.author.site : { method: root, instruction: store.top } };
    });
}

/** What the method, with its lambdas and callees, does to the objects that one of its variables holds. */
export function mutationsOfVariable(
  world: World,
  method: MethodInfo,
  register: Reg,
  findings: Findings,
): readonly Mutation[] {
  const held = new Set<Obj>();
  let since = Infinity;
  const probe: Probe = {
    chain: new Set([method]),
    before(frame, state) {
      const value = frame.method === method ? state.registers()[register] : undefined;
      if (!value) return;
      since = Math.min(since, frame.run.clock - 1);
      for (const object of value.objects) held.add(object);
    },
  };
  const run = new Interpreter(world, method, probe, NEARBY, startsProgram(world, method));
  const { isFinished, returned } = run.launch();
  const hasEscaped = [...held].some(
    (object) => object.isForeign || (returned?.state.contents(object).hasEscaped ?? true),
  );
  if (!isFinished || (run.hasSkipped && hasEscaped)) {
    findings.lacks('Some calls were too large to follow, and may change the object too. Record a run to see them.');
  }
  return changesIn(run, method, partsIn(run, held, false), since);
}

/** What any method does to the objects that a field holds. */
export function mutationsOfField(
  world: World,
  field: FieldInfo,
  throughElements: boolean,
  findings: Findings,
): Mutations {
  const { program, task } = world;
  const users = new Set<MethodInfo>();
  const reading = world.search(
    program.methodsReading(field, task),
    `uses of ${field.name}`,
    (each) => each.op === 'getField' && world.mayName(each.field, field),
  );
  for (const { method } of [...findings.sitesOf(reading), ...findings.sitesOf(world.storesTo(field))])
    users.add(method);
  const changes: Mutation[] = [];
  const creators = new Set<Author>();
  let [count, steps] = [0, 0];
  for (const method of users) {
    if (++count > MAX_USERS || steps > MAX_STEPS) {
      findings.lacks(`The search for code that changes ${field.name} reached its limit after ${count - 1} methods.`);
      break;
    }
    const held = new Set<Obj>();
    const probe: Probe = {
      chain: new Set(method.isImplied ? [] : [method]),
      after(frame, state) {
        const instruction = frame.body?.instructions[frame.label];
        if (instruction?.op !== 'getField' || !world.mayName(instruction.field, field)) return;
        for (const object of state.registers()[instruction.to]?.objects ?? []) held.add(object);
      },
    };
    const run = new Interpreter(world, method, probe, GLANCE);
    const { inputs, returned } = run.launch();
    steps += run.budget.steps;
    for (const { slot, value } of run.stores)
      if (slot.field === field) for (const object of value.objects) held.add(object);
    for (const { object, slot } of run.reads) {
      const child = slot.field === field && object.children.get(slot);
      if (child) held.add(child);
    }
    const isPart = partsIn(run, held, throughElements);
    const assigned = Math.min(...run.stores.filter(({ slot }) => slot.field === field).map(({ time }) => time));
    const isBuilding = ({ store }: Mutation): boolean =>
      !throughElements && store.object.kind === 'new' && store.time <= assigned;
    changes.push(...changesIn(run, method, isPart).filter((change) => !isBuilding(change)));
    for (const { creator } of held) if (creator) creators.add(creator);
    // Whoever passed the object in, or gets it back, can change it too.
    const backing =
      returned?.value.objects.flatMap((object) => [
        object,
        ...(object.traits.view ? returned.state.cell(object, BACKING).value.objects : []),
      ]) ?? [];
    const isShared =
      backing.some((object) => held.has(object)) ||
      inputs.some(({ objects }) => objects.some((object) => held.has(object)));
    if (isShared) for (const site of findings.sitesOf(callSites(world, method))) users.add(site.method);
  }
  if (changes.some(({ store: { author } }) => author.act === 'reaches' && !author.through)) {
    findings.lacks(`The object in ${field.name} is passed to code that was not followed, which may change it too.`);
  }
  return { changes, creators: [...creators] };
}
