// What a name, and a path from it, lead to at a moment of the run.
import { formatPath, type Path, type PathStep } from '../flow/path';
import { isArray, isPrimitive, elementType, shortName, type TypeName } from '../flow/types';
import type { Step } from '../trace/trace';
import { NULL, showValue, type Reference, type Value } from '../trace/values';
import { creationOf, isClone, isOwnField } from './cells';
import { parameterAt, variableAt, type Location } from './locations';
import { mayLackStore } from './omitted';
import { classNamed, referenceOf, type Run } from './run';
import { CAPTURED_PREFIX } from './source/marks';
import { lastAccess } from './stores';
import { OMITTED, type Cell } from './writes';

export interface Held {
  readonly location: Location;
  /** Absent where the recording does not show it. */
  readonly value?: Value;
}

/** A point between two events, seen from a frame. */
export interface Viewpoint {
  /** An event of the frame. */
  readonly step: Step;
  readonly before: Step;
}

const defaultValue = (type: TypeName): Value =>
  isPrimitive(type) ? { kind: 'primitive', type, value: type === 'boolean' ? false : type === 'long' ? 0n : 0 } : NULL;

/** The fields of recorded classes that an object has, or without one a class's static fields. Nearest class first. */
export function fieldsOf(run: Run, type: TypeName, object?: Reference): (Cell & { kind: 'field'; type: TypeName })[] {
  return run.trace.supertypes(type).flatMap((owner) =>
    (classNamed(run.trace, owner)?.fields ?? [])
      .filter(({ isStatic }) => isStatic === (object === undefined))
      .map(({ name, type: own }) => ({
        kind: 'field' as const,
        object,
        field: { owner, name, descriptor: '' },
        type: own,
      })),
  );
}

/** What a cell of a given type held before a step: what was last seen there, unless a library stored since. */
export function heldIn(run: Run, cell: Cell, type: TypeName, before: Step): Held {
  const { trace } = run;
  const seen = Math.max(...(['read', 'write'] as const).map((access) => lastAccess(trace, cell, access, before) ?? -1));
  const after = seen >= 0 ? seen : cell.object && creationOf(run, cell.object);
  const isOwn = isOwnField(run, cell);
  const isUnobserved = isOwn && !trace.jvmAt(before - 1).observes;
  const isStale =
    (isUnobserved && run.libraries.opaqueCalls(after, before).mayHaveStored) || mayLackStore(run, cell, after, before);
  const byLibrary = isOwn ? undefined : run.libraries.lastStore(cell, after, before, undefined);
  const [stored] = byLibrary?.writers ?? [];
  // A constant and a row of a new grid have a value that no store gave them.
  const isPreset = cell.kind === 'field' ? run.hierarchy.field(cell.field)?.constant !== undefined : isArray(type);
  const isBlank = !isPreset && (after !== undefined || !cell.object) && !isClone(run, cell.object);
  const own = seen >= 0 ? trace.event(seen).value : isBlank ? defaultValue(type) : undefined;
  const value =
    isStale || stored?.evidence === 'possible' || byLibrary?.notes.includes(OMITTED)
      ? undefined
      : stored
        ? stored.value
        : own;
  return { location: { kind: 'cell', cell, before, value, isRead: false }, value };
}

function heldInSlot(run: Run, frame: Step, slot: number, before: Step): Held | undefined {
  const write = run.trace.localWrite(frame, slot, before);
  if (write === undefined)
    return run.trace.omits(frame, before) ? { location: variableAt(run, frame, slot, before) } : undefined;
  const { value, args, target } = run.trace.event(write);
  const passed = write === frame ? (args[parameterAt(run, frame, slot)] ?? target) : value;
  return { location: variableAt(run, frame, slot, before), value: passed };
}

/** The slots of the variables in scope, by name. */
function slotsAt({ trace, source }: Run, { step, before }: Viewpoint): Map<string, number> {
  const site = trace.siteAt(step);
  const { method } = site;
  const slots = new Map<string, number>(method.isStatic ? [] : [['this', 0]]);
  // A scope begins just after the store that declares the variable.
  const next = before > step ? site.id + 1 : site.id;
  for (const { name, slot, from, to } of method.variables)
    if (from === next || (from <= site.id && site.id <= to)) slots.set(name, slot);
  if (method.variables.length > 0) return slots;
  const place = source.markOf(site)?.origin.anchor.start;
  for (const [{ variable }, slot] of source.alignmentOf(method).slots) {
    const isVisible =
      variable?.kind !== 'local' ||
      (place !== undefined && variable.anchor.start <= place && place <= variable.scope.end);
    if (variable && isVisible) slots.set(variable.name, slot);
  }
  return slots;
}

/** The variables of a frame, with `this` and what a local class captured. */
export function variablesAt(run: Run, view: Viewpoint): Map<string, Held> {
  const { frame } = run.trace.event(view.step);
  const variables = new Map<string, Held>();
  for (const [name, slot] of slotsAt(run, view)) {
    const held = heldInSlot(run, frame, slot, view.before);
    if (held) variables.set(name, held);
  }
  const self = referenceOf(variables.get('this')?.value);
  for (const cell of self ? fieldsOf(run, self.type, self) : []) {
    const name = cell.field.name.slice(CAPTURED_PREFIX.length);
    if (cell.field.name.startsWith(CAPTURED_PREFIX) && !variables.has(name))
      variables.set(name, heldIn(run, cell, cell.type, view.before));
  }
  return variables;
}

/** A variable, else a field of `this`, of an outer object, or of an enclosing class. */
export function lookUp(run: Run, view: Viewpoint, name: string): Held | undefined {
  const variables = variablesAt(run, view);
  if (variables.has(name)) return variables.get(name);
  let self = referenceOf(variables.get('this')?.value);
  for (let owner = run.trace.siteAt(view.step).method.owner.name; owner; owner = owner.replace(/(^|\$)[^$]*$/, '')) {
    const own = self ? fieldsOf(run, owner, self) : [];
    const cell = [...own, ...fieldsOf(run, owner)].find(({ field }) => field.name === name);
    if (cell) return heldIn(run, cell, cell.type, view.before);
    const outer = own.find(({ field }) => field.name.startsWith('this$'));
    self = outer && referenceOf(heldIn(run, outer, outer.type, view.before).value);
  }
  return undefined;
}

function stepInto(
  run: Run,
  object: Reference,
  steps: readonly PathStep[],
  before: Step,
): (Held & { taken: number }) | string {
  const [step] = steps;
  if (isArray(object.type) && step.kind === 'key' && typeof step.key === 'number') {
    if (step.key < 0 || step.key >= (object.length ?? Infinity))
      return `${showValue(object)} has no element ${step.key}.`;
    return { ...heldIn(run, { kind: 'element', object, index: step.key }, elementType(object.type), before), taken: 1 };
  }
  if (isArray(object.type) && step.kind === 'field' && step.name === 'length') {
    const value: Value = { kind: 'primitive', type: 'int', value: object.length ?? 0 };
    return { location: { kind: 'length', array: object }, value, taken: 1 };
  }
  const cell =
    step.kind === 'field' && fieldsOf(run, object.type, object).find(({ field }) => field.name === step.name);
  if (cell) return { ...heldIn(run, cell, cell.type, before), taken: 1 };
  const reached = run.libraries.follow(object, steps, before);
  return typeof reached === 'string'
    ? reached
    : { location: { kind: 'inner', reached }, value: reached.value, taken: reached.taken };
}

/** The program never took this row of a `new int[2][2]` in hand, so all that lies in it is as the `new` left it. */
function inUntouchedRow(run: Run, { location, value }: Held, steps: readonly PathStep[]): Held | undefined {
  const { trace } = run;
  const grid =
    !value && location.kind === 'cell' && location.cell.kind === 'element' ? location.cell.object : undefined;
  const step = grid && creationOf(run, grid);
  if (
    !grid ||
    step === undefined ||
    [...trace.callSitesWith(grid.id)].some(({ member }) => !classNamed(run.trace, member?.owner ?? ''))
  )
    return undefined;
  const made = referenceOf(trace.event(step).value);
  const lengths = trace
    .producers(step)
    .map((each) => (each === undefined ? undefined : (trace.valueAt(each) ?? trace.siteAt(each).constant)));
  const fits = (each: PathStep, index: number): boolean => {
    const length = lengths[index + 1];
    return (
      each.kind === 'key' &&
      Number(each.key) >= 0 &&
      length?.kind === 'primitive' &&
      Number(each.key) < Number(length.value)
    );
  };
  if (made?.id !== grid.id || !steps.every(fits)) return undefined;
  const type = steps.reduce((outer) => elementType(outer), elementType(grid.type));
  const held = isArray(type) ? undefined : defaultValue(type);
  return { location: { kind: 'made', step, value: held }, value: held };
}

/** Follows a path from what its root holds. */
export function follow(run: Run, root: Held, path: Path, before: Step): Held {
  let held = root;
  for (let done = 0; done < path.steps.length;) {
    const untouched = inUntouchedRow(run, held, path.steps.slice(done));
    if (untouched) return untouched;
    const object = referenceOf(held.value);
    const name = formatPath({ root: path.root, steps: path.steps.slice(0, done) });
    const what =
      held.value?.kind === 'null' ? 'null' : held.value && `the ${shortName(held.value.type)} ${showValue(held.value)}`;
    const dead = what
      ? `${name} was ${what} then, so the path leads nowhere.`
      : `The recording does not show what ${name} held then.`;
    const next = object ? stepInto(run, object, path.steps.slice(done), before) : dead;
    if (typeof next === 'string') return { location: { kind: 'unknown', note: next } };
    held = next;
    done += next.taken;
  }
  return held;
}
