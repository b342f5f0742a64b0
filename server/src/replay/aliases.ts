// Which other names a value, or a value inside it, had at a moment of the run.
import { formatPath, type Path } from '../flow/path';
import { elementType, isArray, isPrimitive } from '../flow/types';
import type { Step } from '../trace/trace';
import type { Reference } from '../trace/values';
import { fieldsOf, heldIn, variablesAt, type Viewpoint } from './paths';
import { referenceOf, type Run } from './run';

// Deeper or wider than this, a list of aliases is no longer read.
const MAX_STEPS = 4;
const MAX_OTHER_STEPS = 2;
export const MAX_PLACES = 200;

interface Place {
  readonly path: Path;
  readonly object: Reference;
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
  for (const cell of fieldsOf(run, object.type, object)) {
    const { name } = cell.field;
    if (!isPrimitive(cell.type) && !name.includes('$'))
      yield { steps: [{ kind: 'field', name }], value: referenceOf(heldIn(run, cell, cell.type, before).value) };
  }
  if (object.text === undefined) yield* run.libraries.contentsOf(object, before);
}

function placesUnder(run: Run, root: Place, depth: number, before: Step): Place[] {
  const places = [{ ...root, level: 0 }];
  const opened = new Set<number>();
  for (const { path, object, level } of places) {
    if (level >= depth || opened.has(object.id)) continue;
    opened.add(object.id);
    for (const { steps, value } of inside(run, object, before)) {
      if (places.length > MAX_PLACES) return places;
      if (value) places.push({ path: { ...path, steps: [...path.steps, ...steps] }, object: value, level: level + 1 });
    }
  }
  return places;
}

export function aliasesOf(
  run: Run,
  view: Viewpoint,
  root: Place,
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
  // Inner places are matched with variables only; otherwise every field of an alias would be listed again.
  const aliases = own.flatMap((place, index) =>
    others
      .filter(({ path, object }) => object.id === place.object.id && (index === 0 || path.steps.length === 0))
      .map((other) => ({ path: formatPath(place.path), alias: formatPath(other.path) }))
      .filter(({ path, alias }) => path !== alias),
  );
  return { aliases, isCut: own.length > MAX_PLACES };
}
