// Checks the tree in a model's reply against the classes and against what is known, and joins the two.
import { z } from 'zod';
import type { PathStep } from '../../flow/path';
import {
  BOXES,
  elementType,
  isArray,
  isPrimitive,
  isValueType,
  shortName,
  UNKNOWN_TYPE,
  type TypeName,
} from '../../flow/types';
import { BadReply, quoted } from '../../llm/fault';
import { readJson } from '../../llm/replies';
import type { ExpansionNode } from '../../protocol/expansion';
import type { Context } from '../context';
import { fieldsOf, resolveType } from '../expand/declared';
import { UNKNOWN_VALUE } from '../expand/tree';

const Tree = z.record(z.string(), z.json());
type Json = z.infer<typeof Tree>[string];
type Fields = Readonly<Record<string, Json>>;

const FIELD_NAME = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
const LITERALS: readonly (readonly [RegExp, RegExp])[] = [
  [/^java\.lang\.(Byte|Short|Integer|Long)$/, /^-?\d+$/],
  [/^java\.lang\.(Float|Double)$/, /^(-?(\d+(\.\d+)?(e[-+]?\d+)?|Infinity)|NaN)$/i],
  [/^java\.lang\.Boolean$/, /^(true|false)$/],
];

const boxed = (type: TypeName): TypeName => BOXES.get(type) ?? type;

function splitKey(key: string): { name: string; type?: string } {
  const [name, type] = key.split('|', 2).map((part) => part.trim());
  return { name, type };
}

/** A node that has a value was seen in the recording. */
const isRecorded = ({ value }: ExpansionNode): boolean => value !== undefined;

interface InferredTree {
  readonly root: ExpansionNode;
  /** Whether the reply told anything that was not known. */
  readonly isNew: boolean;
  /** The paths of objects whose class is not known, so that their fields are the model's word alone. */
  readonly unchecked: readonly string[];
}

class TreeReader {
  isNew = false;
  readonly unchecked: string[] = [];

  constructor(
    private readonly context: Context,
    private readonly related: readonly TypeName[],
  ) {}

  node(known: ExpansionNode, stated: string | undefined, json: Json, focus: readonly PathStep[]): ExpansionNode {
    const node = { ...known, type: this.typeOf(known, stated) };
    if (json === UNKNOWN_VALUE) return known;
    if (json === null || typeof json !== 'object') return this.leaf(node, String(json));
    if (isValueType(node.type) || known.value === 'null') throw new BadReply(`${known.path} has no fields or elements`);
    return Array.isArray(json) ? this.elements(node, json, focus) : this.fields(node, json, focus);
  }

  private typeOf(known: ExpansionNode, stated: string | undefined): TypeName {
    const type = stated ? resolveType(this.context, stated) : undefined;
    if (type === undefined || boxed(type) === boxed(known.type)) return known.type;
    const { hierarchy } = this.context;
    // A supertype is true as far as it goes.
    if (hierarchy.isSubtype(boxed(known.type), type)) return known.type;
    if (isRecorded(known) || hierarchy.isSubtype(boxed(type), known.type) === false)
      throw new BadReply(`${known.path} is of type ${known.type}, not ${type}`);
    return boxed(type);
  }

  private leaf(node: ExpansionNode, text: string): ExpansionNode {
    const { name, type, path, value, children, more } = node;
    if (value !== undefined) {
      const isAgreed = children || more ? text !== 'null' : text === value;
      if (!isAgreed) throw new BadReply(`${path} is known to be ${quoted(value)}, not ${quoted(text)}`);
      return node;
    }
    const form = LITERALS.find(([types]) => types.test(boxed(type)))?.[1];
    if (text === 'null' ? isPrimitive(type) : form?.test(text) === false)
      throw new BadReply(`${quoted(text)} is no ${shortName(type)}, which ${path} is`);
    this.isNew = true;
    return { name, type, path, value: text };
  }

  private elements(node: ExpansionNode, items: readonly Json[], focus: readonly PathStep[]): ExpansionNode {
    if (!isArray(node.type)) throw new BadReply(`${node.path} is of type ${node.type}, not an array: give its fields`);
    const recorded = isRecorded(node) ? node.children : undefined;
    if (recorded && !node.more && items.length > recorded.length)
      throw new BadReply(`${node.path} has only ${recorded.length} elements`);
    const rest = focus[0]?.kind === 'key' && typeof focus[0].key === 'number' ? focus.slice(1) : [];
    const children = items.map((item, index) => {
      const unseen = { name: `[${index}]`, type: elementType(node.type), path: `${node.path}[${index}]` };
      return this.node(recorded?.[index] ?? unseen, undefined, item, rest);
    });
    this.isNew ||= !recorded;
    return { ...node, children: [...children, ...(recorded?.slice(items.length) ?? [])], more: recorded && node.more };
  }

  /** An array's elements have no key to state their class in. */
  private classWith(node: ExpansionNode, names: readonly string[]): TypeName | undefined {
    const { context } = this;
    const declared = context.program.classNamed(node.type);
    const isUnstated = node.name.startsWith('[') && !isRecorded(node);
    if (!isUnstated) return declared?.name;
    const fits = (type: TypeName): boolean =>
      context.hierarchy.isSubtype(type, node.type) === true &&
      names.every((name) => fieldsOf(context, type).some((field) => field.name === name));
    return [node.type, ...this.related].find(fits) ?? (fieldsOf(context, node.type).length > 0 ? node.type : undefined);
  }

  private fields(node: ExpansionNode, json: Fields, focus: readonly PathStep[]): ExpansionNode {
    if (isArray(node.type)) throw new BadReply(`${node.path} is an array: give it as a JSON array`);
    const given = Object.entries(json).map(([key, inner]) => ({ ...splitKey(key), inner }));
    const owner = this.classWith(
      node,
      given.map(({ name }) => name),
    );
    const declared = owner === undefined ? undefined : fieldsOf(this.context, owner);
    if (!declared && given.length > 0) this.unchecked.push(node.path);
    const children = new Map(node.children?.map((child) => [child.name, child]));
    const wanted = focus[0]?.kind === 'field' ? focus[0].name : undefined;
    for (const { name, type, inner } of given) {
      const field = declared?.find((each) => each.name === name);
      if (declared ? !field : !FIELD_NAME.test(name))
        throw new BadReply(`${owner ?? node.type}, the class of ${node.path}, has no field ${quoted(name)}`);
      const guessed = (type && resolveType(this.context, type)) || UNKNOWN_TYPE;
      const known = children.get(name) ?? { name, type: field?.type ?? guessed, path: `${node.path}.${name}` };
      const child = this.node(known, type, inner, wanted === name ? focus.slice(1) : []);
      if (wanted === undefined || wanted === name) children.set(name, child);
    }
    // A node that the model opened may have fields that it left out.
    const more = node.more ?? (children.size < (declared?.length ?? 0) || undefined);
    return {
      ...node,
      type: owner ?? node.type,
      children: children.size > 0 ? [...children.values()] : undefined,
      more,
    };
  }
}

/** Throws `BadReply` unless the reply agrees with `known` and with the classes. `related` are classes seen nearby. */
export function readTree(
  context: Context,
  reply: string,
  known: ExpansionNode,
  focus: readonly PathStep[],
  related: readonly TypeName[],
): InferredTree {
  const entries = Object.entries(readJson(reply, Tree));
  const { name, type } = splitKey(entries[0]?.[0] ?? '');
  if (entries.length !== 1 || name !== known.name)
    throw new BadReply(`the tree must have the one key ${quoted(`${known.name}|${known.type}`)} at its top`);
  const reader = new TreeReader(context, related);
  const root = reader.node(known, type, entries[0][1], focus);
  return { root, isNew: reader.isNew, unchecked: reader.unchecked };
}
