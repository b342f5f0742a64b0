// Builds a slice from whatever says what depends on what.
import { sliceEnd } from '../../base/notes';
import type { Task } from '../../base/task';
import type { Slice, SliceEdge, SliceNode } from '../../protocol/slice';

export interface Dependence<Point> extends Pick<SliceEdge, 'kind' | 'evidence'> {
  readonly on: Point;
}

/** A point is a statement, or one execution of one. */
export interface Dependences<Point> {
  /** Points with the same key share a node, which is how loops fold. */
  keyOf(point: Point): string;
  /** Called for the first point of each key. */
  describe(point: Point): Omit<SliceNode, 'id' | 'more'>;
  dependencesOf(point: Point): Iterable<Dependence<Point>>;
  /** Whether a further point of a key has dependences of its own. Without it, only the first is opened. */
  isNew?(point: Point): boolean;
}

export interface Limits {
  /** In hops. Without it only `nodes` bounds the slice. */
  readonly depth?: number;
  readonly nodes: number;
}

/** Nearest first, so that a limit cuts off what is furthest from the question. `notes` name the limit that did. */
export function buildGraph<Point>(
  root: Point,
  source: Dependences<Point>,
  limits: Limits,
  task: Task,
): Omit<Slice, 'mode'> {
  const nodes = new Map<string, SliceNode>();
  const edges = new Map<string, SliceEdge>();
  const queue: { point: Point; node: SliceNode; hops: number }[] = [];
  const add = (point: Point, hops: number): SliceNode => {
    const node = { id: String(nodes.size), ...source.describe(point) };
    nodes.set(source.keyOf(point), node);
    queue.push({ point, node, hops });
    return node;
  };
  add(root, 0);
  const notes = new Set<string>();
  for (const { point, node, hops } of queue) {
    task.checkpoint();
    const isTooDeep = hops >= (limits.depth ?? Infinity);
    for (const { on, kind, evidence } of source.dependencesOf(point)) {
      const known = nodes.get(source.keyOf(on));
      if (isTooDeep || (!known && nodes.size >= limits.nodes)) {
        node.more = true;
        const limit = isTooDeep ? `depth ${hops}` : `the limit of ${limits.nodes} statements`;
        notes.add(sliceEnd(limit));
        break;
      }
      const to = (known ?? add(on, hops + 1)).id;
      if (known && source.isNew?.(on)) queue.push({ point: on, node: known, hops: hops + 1 });
      const key = `${node.id} ${to} ${kind}`;
      if (!edges.has(key)) edges.set(key, { from: node.id, to, kind, evidence });
    }
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()], complete: notes.size === 0, notes: [...notes] };
}
