// Which other names a value, or a value inside it, had at a moment of the run.
import { formatPath, type Path } from '../flow/path';
import { elementType, isArray, isPrimitive, isValueType } from '../flow/types';
import type { Step } from '../trace/trace';
import type { Reference } from '../trace/values';
import { classNamed, fieldsOf, heldIn, variablesAt, type Viewpoint } from './paths';
import { referenceOf, type Run } from './run';

// Deeper or wider than this, a list of aliases is no longer read.
const MAX_STEPS = 4;
const MAX_OTHER_STEPS = 2;
export const MAX_PLACES = 200;

interface Place {
  readonly path: Path;
  readonly object: Reference;
  /** For each object that it lies in, that object's id and the steps from there. A variable has none. */
  readonly routes: readonly string[];
}

function* inside(run: Run, object: Reference, before: Step): Iterable<{ steps: Path['steps']; value?: Reference }> {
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
  for (const part of object.text === undefined ? run.libraries.contentsOf(object, before) : []) {
    const [first] = part.steps;
    if (!fields.some(({ field }) => first?.kind === 'field' && field.name === first.name)) yield part;
  }
}

function placesUnder(run: Run, root: Omit<Place, 'routes'>, depth: number, before: Step): Place[] {
  const places: (Place & { level: number })[] = [{ ...root, routes: [], level: 0 }];
  const opened = new Set<number>();
  for (const { path, object, routes, level } of places) {
    if (level >= depth || opened.has(object.id)) continue;
    opened.add(object.id);
    for (const { steps, value } of inside(run, object, before)) {
      if (places.length > MAX_PLACES) return places;
      // Empty lists all share one empty array.
      if (!value || (value.length === 0 && isArray(value.type) && !classNamed(run, object.type))) continue;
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
  root: Omit<Place, 'routes'>,
): { aliases: { path: string; alias: string }[]; isCut: boolean } {
  const own = placesUnder(run, root, MAX_STEPS, view.before);
  const statics = fieldsOf(run, run.trace.siteAt(view.step).method.owner.name)
    .filter(({ type, field }) => !isPrimitive(type) && !field.name.includes('$'))
    .map((cell) => [cell.field.name, heldIn(run, cell, cell.type, view.before)] as const);
  const others = [...new Map([...statics, ...variablesAt(run, view)])].flatMap(([name, { value }]) =>
    value?.kind === 'object'
      ? placesUnder(run, { path: { root: name, steps: [] }, object: value }, MAX_OTHER_STEPS, view.before)
      : [],
  );
  const isWorthListing = (place: Place, other: Place): boolean => {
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
  return { aliases: [...aliases.values()], isCut: own.length > MAX_PLACES };
}
