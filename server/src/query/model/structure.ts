// Classes and objects as a prompt shows them.
import { isValueType, OBJECT, shortName, type GenericType, type TypeName } from '../../flow/types';
import type { ExpansionNode } from '../../protocol/expansion';
import type { Context } from '../context';
import { fieldsOf } from '../expand/declared';

// More than a prompt has room for.
const MAX_CLASSES = 16;

function classesIn(type: GenericType | undefined): TypeName[] {
  if (type === undefined || type.kind === 'variable') return [];
  if (type.kind === 'named') return [type.name, ...type.args.flatMap(classesIn)];
  return classesIn(type.kind === 'array' ? type.element : type.upper);
}

/** The fields of these classes, and then of the classes that those hold. */
export function structureOf(context: Context, types: readonly TypeName[]): string {
  const reached = new Set(types);
  const lines: string[] = [];
  for (const name of reached) {
    const type = name.replaceAll('[]', '');
    if (type !== name) reached.add(type);
    if (type !== name || isValueType(type) || type === OBJECT) continue;
    const fields = fieldsOf(context, type);
    if (fields.length > 0) lines.push(`${type} { ${fields.map((field) => `${field.type} ${field.name};`).join(' ')} }`);
    if (lines.length === MAX_CLASSES) break;
    for (const held of fields.flatMap(({ genericType }) => classesIn(genericType))) reached.add(held);
  }
  return lines.join('\n');
}

/** Shallow ones first, so that a cut loses the least. */
export function nodesOf(root: ExpansionNode | undefined): ExpansionNode[] {
  const nodes = root ? [root] : [];
  for (const node of nodes) for (const child of node.children ?? []) nodes.push(child);
  return nodes;
}

/** One line for each location. */
export const outlineOf = (root: ExpansionNode | undefined): string =>
  nodesOf(root)
    .map(({ path, type, value }) => `${path}: ${shortName(type)}${value === undefined ? '' : ` = ${value}`}`)
    .join('\n');
