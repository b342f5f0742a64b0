// Which other names a value, or a value inside it, had at a moment of the run.
import { formatPath, type Path } from '../flow/path';
import { elementType, isArray, isPrimitive, isValueType } from '../flow/types';
import type { Step } from '../trace/trace';
import { showValue, type Reference } from '../trace/values';
import { fieldsOf, heldIn, variablesAt, type Viewpoint } from './paths';
import { classNamed, referenceOf, type Run } from './run';

// Deeper or wider than this, a list of aliases is no longer read.
const MAX_STEPS = 4;
const MAX_OTHER_STEPS = 2;
const MAX_PLACES = 200;
// Listing what a library object holds replays the calls on it, once for each element.
const MAX_CALLS = 5000;
// Finding the calls on an object that a whole test suite shares means reading most of the recording.
const MAX_SPREAD = 100;

interface NamedObject {
  readonly path: Path;
  readonly object: Reference;
  /** For each object that it lies in, that object's id and the steps from there. A variable has none. */
  readonly routes: readonly string[];
}

function isHot({ trace }: Run, { id }: Reference, before: Step): boolean {
  if (trace.spread(id, before) > MAX_SPREAD) return true;
  const sites = [...trace.callSitesWith(id)];
  if (sites.reduce((sum, site) => sum + trace.executions(site.id), 0) <= MAX_CALLS) return false;
  const calls = trace.find({ sites: sites.map((site) => site.id), object: id, before })[Symbol.iterator]();
  for (let count = 0; count <= MAX_CALLS; count++) if (calls.next().done) return false;
  return true;
}

function* inside(
  run: Run,
  object: Reference,
  before: Step,
  notes: Set<string>,
): Iterable<{ steps: Path['steps']; value?: Reference }> {
  if (isArray(object.type)) {
    const type = elementType(object.type);
    for (let index = 0; !isPrimitive(type) && index < Math.min(object.length ?? 0, MAX_PLACES); index++) {
      const { value } = heldIn(run, { kind: 'element', object, index }, type, before);
      yield { steps: [{ kind: 'key', key: index }], value: referenceOf(value) };
    }
    return;
  }
  const fields = fieldsOf(run, object.type, object);
  for (const cell of fields) {
    const { name } = cell.field;
    if (!isPrimitive(cell.type) && !name.includes('$'))
      yield { steps: [{ kind: 'field', name }], value: referenceOf(heldIn(run, cell, cell.type, before).value) };
  }
  if (object.text !== undefined) return;
  if (isHot(run, object, before)) {
    if (fields.length === 0) notes.add(`${showValue(object)} is used too often, so what it holds is not compared.`);
    return;
  }
  for (const part of run.libraries.contentsOf(object, before)) {
    const [first] = part.steps;
    if (!fields.some(({ field }) => first?.kind === 'field' && field.name === first.name)) yield part;
  }
}

function placesUnder(
  run: Run,
  root: Omit<NamedObject, 'routes'>,
  depth: number,
  before: Step,
  notes: Set<string>,
): NamedObject[] {
  const places: (NamedObject & { level: number })[] = [{ ...root, routes: [], level: 0 }];
  const opened = new Set<number>();
  for (const { path, object, routes, level } of places) {
    if (level >= depth || opened.has(object.id)) continue;
    opened.add(object.id);
    for (const { steps, value } of inside(run, object, before, notes)) {
      if (places.length > MAX_PLACES) return places;
      // Empty lists all share one empty array.
      if (!value || (value.length === 0 && isArray(value.type) && !classNamed(run.trace, object.type))) continue;
      const onward = [...routes, `${object.id}`].map((route) => formatPath({ root: route, steps }));
      places.push({
        path: { ...path, steps: [...path.steps, ...steps] },
        object: value,
        routes: onward,
        level: level + 1,
      });
    }
  }
  return places;
}

export function aliasesOf(
  run: Run,
  view: Viewpoint,
  root: Omit<NamedObject, 'routes'>,
): { aliases: { path: string; alias: string }[]; notes: string[] } {
  const notes = new Set<string>();
  const own = placesUnder(run, root, MAX_STEPS, view.before, notes);
  if (own.length > MAX_PLACES)
    notes.add(`Only the first ${MAX_PLACES} places inside it were compared. Give a path to look deeper.`);
  const statics = fieldsOf(run, run.trace.siteAt(view.step).method.owner.name)
    .filter(({ type, field }) => !isPrimitive(type) && !field.name.includes('$'))
    .map((cell) => [cell.field.name, heldIn(run, cell, cell.type, view.before)] as const);
  const others = [...new Map([...statics, ...variablesAt(run, view)])].flatMap(([name, { value }]) =>
    value?.kind === 'object'
      ? placesUnder(run, { path: { root: name, steps: [] }, object: value }, MAX_OTHER_STEPS, view.before, notes)
      : [],
  );
  const isWorthListing = (place: NamedObject, other: NamedObject): boolean => {
    if (place.routes.length === 0 || other.routes.length === 0) return true;
    // Every field of an alias would be listed again, and so would every string that two objects happen to share.
    return !place.routes.some((route) => other.routes.includes(route)) && !isValueType(place.object.type);
  };
  const aliases = new Map<string, { path: string; alias: string }>();
  for (const place of own) {
    for (const other of others.filter((each) => each.object.id === place.object.id && isWorthListing(place, each))) {
      const [path, alias] = [formatPath(place.path), formatPath(other.path)];
      if (path !== alias && !aliases.has(`${alias} ${path}`)) aliases.set(`${path} ${alias}`, { path, alias });
    }
  }
  return { aliases: [...aliases.values()], notes: [...notes] };
}
