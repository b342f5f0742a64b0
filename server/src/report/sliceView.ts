import { sliceEnd } from '../base/notes';
import type { Slice, SliceEdge, SliceNode, SliceQuestion } from '../protocol/slice';
import type { Item, View } from '../protocol/view';
import { NOTHING_HERE } from './answerViews';
import { basisOf, isCertain, itemOf, originsOf, placeOf, type Setting } from './items';
import { brief, count, joined } from './text';

// JSON readers refuse deep nesting (Neovim's past 1,000 levels, two for each of ours). Deeper nodes are opened on demand.
const MAX_TREE_DEPTH = 400;

/** Breadth first, so that a node that several others depend on has its children where it is nearest the question. */
function treeOf({ nodes, edges }: Slice, question: SliceQuestion, setting: Setting): Item[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const outgoing = new Map<string, SliceEdge[]>(nodes.map(({ id }) => [id, []]));
  for (const edge of edges) if (edge.to !== edge.from) outgoing.get(edge.from)?.push(edge);

  const item = (node: SliceNode, edge: SliceEdge, isRepeat: boolean): Item => {
    const { location, step, value, times } = node;
    const detail = joined(
      ', ',
      edge.kind === 'control' && 'decided that it ran',
      value !== undefined && `value ${brief(value)}`,
      times !== undefined && times > 1 && count(times, 'time'),
      isRepeat && 'shown elsewhere too',
    );
    const why = originsOf(node, question);
    return itemOf({ label: node.text, detail, evidence: edge.evidence, location, step, why }, setting);
  };

  const top: Pick<Item, 'children' | 'open' | 'why'> = {};
  const placed = new Set([nodes[0].id]);
  const queue: { node: SliceNode; shown: typeof top; depth: number; parent?: SliceNode }[] = [
    { node: nodes[0], shown: top, depth: 0 },
  ];
  for (const { node, shown, depth, parent } of queue) {
    const next = outgoing.get(node.id) ?? [];
    const isTooDeep = depth === MAX_TREE_DEPTH && next.length > 0;
    if (node.more || isTooDeep) shown.open = shown.why;
    for (const edge of isTooDeep ? [] : next) {
      const target = byId.get(edge.to);
      // A line that reads through a call depends on the callee, and the callee on the line's arguments: that says nothing.
      if (!target || (target === parent && (target.times ?? 1) === 1)) continue;
      const child = item(target, edge, placed.has(target.id));
      (shown.children ??= []).push(child);
      if (!placed.has(target.id)) queue.push({ node: target, shown: child, depth: depth + 1, parent: node });
      placed.add(target.id);
    }
  }
  return top.children ?? [];
}

export function sliceView(slice: Slice, question: SliceQuestion, setting: Setting): View {
  const [root] = slice.nodes;
  if (!root) return { title: NOTHING_HERE, items: [], notes: slice.notes };
  const items = treeOf(slice, question, setting);
  const isOneHop = question.depth === 1;
  const value = root.value === undefined ? '' : `the value ${brief(root.value)} at `;
  const subject = `${value}${placeOf(root.location, setting.base)}: ${brief(root.text)}`;
  // One hop is a step back that the user takes, so its end is no news.
  const notes = slice.notes.filter((note) => !(isOneHop && note === sliceEnd('depth 1')));
  const isOnlyCut = notes.length === 0 && slice.nodes.some(({ more }) => more);
  return {
    title: `${isOneHop ? 'What went into' : 'Slice of'} ${subject}`,
    basis: isOnlyCut ? `${basisOf({ ...slice, complete: true })}; not followed to the end` : basisOf(slice),
    items,
    jump: isOneHop && slice.mode === 'recorded' && items.length === 1 && isCertain(items[0]) ? 0 : undefined,
    notes: items.length === 0 && slice.complete ? [...notes, 'It depends on no other statement.'] : notes,
  };
}
