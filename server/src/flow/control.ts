// Control dependence: which branches decide whether an instruction runs.
import { memo } from '../base/memo';
import { successors } from './cfg';
import type { Body, Label } from './code';

/** One node more than the body has instructions: the last is the exit. Only a `throw` counts as throwing. */
function graphOf({ instructions }: Body): Label[][] {
  const exit = instructions.length;
  const next = instructions.map((instruction, label) => {
    const targets = instruction.op === 'throw' ? (instruction.handlers ?? []) : successors(instruction, label);
    return targets.length > 0 ? [...new Set(targets)] : [exit];
  });
  return [...next, []];
}

/** Postorder of the reversed graph. A loop that never ends is given an edge to the exit, from its last instruction. */
function orderFromExit(next: Label[][]): Label[] {
  const exit = next.length - 1;
  const previous = next.map((): Label[] => []);
  next.forEach((targets, from) => targets.forEach((to) => previous[to].push(from)));
  const order: Label[] = [];
  const seen = new Set([exit]);
  for (let root = exit - 1, ends = previous[exit]; root >= 0;) {
    const start = ends.pop() ?? root--;
    if (seen.has(start)) continue;
    if (!next[start].includes(exit)) next[start].push(exit);
    seen.add(start);
    for (const stack = [start]; stack.length > 0;) {
      const from = previous[stack[stack.length - 1]].pop();
      if (from === undefined) order.push(...stack.splice(-1));
      else if (!seen.has(from)) {
        seen.add(from);
        stack.push(from);
      }
    }
  }
  return [...order, exit];
}

/** Each node's nearest post-dominator, by the iteration of Cooper, Harvey and Kennedy. */
function postDominators(next: Label[][]): Label[] {
  const order = orderFromExit(next);
  const rank: number[] = [];
  order.forEach((label, index) => (rank[label] = index));
  const exit = next.length - 1;
  const nearest = next.map((_, label) => (label === exit ? exit : -1));
  const meet = (a: Label, b: Label): Label => {
    while (a !== b) {
      if (rank[a] < rank[b]) a = nearest[a];
      else b = nearest[b];
    }
    return a;
  };
  const inward = order.slice(0, -1).reverse();
  for (let changed = true; changed;) {
    changed = false;
    for (const label of inward) {
      const found = next[label].filter((to) => nearest[to] >= 0).reduce(meet);
      changed ||= found !== nearest[label];
      nearest[label] = found;
    }
  }
  return nearest;
}

function dependences(body: Body): Label[][] {
  const next = graphOf(body);
  const nearest = postDominators(next);
  const decidedBy = next.map((): Label[] => []);
  body.instructions.forEach(({ op }, branch) => {
    if (op !== 'branch' && op !== 'switch') return;
    for (let label of next[branch]) {
      for (; label !== nearest[branch] && decidedBy[label].at(-1) !== branch; label = nearest[label])
        decidedBy[label].push(branch);
    }
  });
  return decidedBy;
}

const known = new WeakMap<Body, readonly (readonly Label[])[]>();

/** The `branch` and `switch` instructions that directly decide whether `label` runs. None if entering the body does. */
export const controllers = (body: Body, label: Label): readonly Label[] =>
  memo(known, body, () => dependences(body))[label];
