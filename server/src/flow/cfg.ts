import type { Body, Instruction, Label, Reg } from './code';

/** Where control goes when the instruction completes; its `handlers` say where it goes when it throws. */
export function successors(instruction: Instruction, label: Label): Label[] {
  switch (instruction.op) {
    case 'jump':
      return [instruction.target];
    case 'branch':
      return [instruction.ifTrue, instruction.ifFalse];
    case 'switch':
      return [...instruction.cases.map(({ target }) => target), instruction.otherwise];
    case 'return':
    case 'throw':
      return [];
    default:
      return [label + 1];
  }
}

/** Errors of the JVM itself, which can strike anywhere, are left out. */
export function canThrow(instruction: Instruction): boolean {
  switch (instruction.op) {
    case 'getField':
    case 'putField':
      return instruction.object !== undefined;
    case 'compute':
      return ['/', '%', 'concat'].includes(instruction.operator);
    case 'call':
    case 'cast':
    case 'newArray':
    case 'length':
    case 'getElement':
    case 'putElement':
    case 'unknown':
    case 'throw':
      return true;
    default:
      return false;
  }
}

export const definedBy = (instruction: Instruction): Reg | undefined =>
  'to' in instruction ? instruction.to : undefined;

export function usedBy(instruction: Instruction): readonly Reg[] {
  switch (instruction.op) {
    case 'compute':
    case 'unknown':
      return instruction.operands;
    case 'newArray':
      return instruction.lengths;
    case 'closure':
      return instruction.captured;
    case 'branch':
      return [instruction.condition];
    case 'call':
      return instruction.receiver === undefined ? instruction.args : [instruction.receiver, ...instruction.args];
    default: {
      const { object, array, index, from }: Partial<Record<'object' | 'array' | 'index' | 'from' | 'op', unknown>> =
        instruction;
      return [object, array, index, from].filter((register) => typeof register === 'number');
    }
  }
}

export interface Edge {
  readonly from: Label;
  /** The instruction at `from` threw, so it defined nothing. */
  readonly isExceptional: boolean;
}

const predecessorsOf = new WeakMap<Body, readonly (readonly Edge[])[]>();

/** For each label, the edges into it from code that can run. */
export function predecessors(body: Body): readonly (readonly Edge[])[] {
  let known = predecessorsOf.get(body);
  if (!known) {
    const edges = body.instructions.map((): Edge[] => []);
    const live = new Set<Label>(edges.length > 0 ? [0] : []);
    for (const from of live) {
      const instruction = body.instructions[from];
      const link = (to: Label, isExceptional: boolean): void => {
        if (to >= edges.length) return;
        edges[to].push({ from, isExceptional });
        live.add(to);
      };
      for (const to of successors(instruction, from)) link(to, false);
      // Unboxing is not spelled out, so any operator can meet a null.
      if (canThrow(instruction) || instruction.op === 'compute') instruction.handlers?.forEach((to) => link(to, true));
    }
    predecessorsOf.set(body, (known = edges));
  }
  return known;
}

/** The labels from which one of `targets` can be reached, the targets included. */
export function labelsReaching(body: Body, targets: readonly Label[]): Set<Label> {
  const edges = predecessors(body);
  const found = new Set(targets);
  for (const label of found) for (const { from } of edges[label]) found.add(from);
  return found;
}

export interface Definitions {
  /** Nearest first. */
  readonly labels: readonly Label[];
  /** On some path the register still holds what it held on entry. */
  readonly fromEntry: boolean;
}

/** The instructions whose write to `register` can still be there when one of `at` is about to run. */
export function reachingDefinitions(body: Body, register: Reg, at: readonly Label[]): Definitions {
  const edges = predecessors(body);
  const labels = new Set<Label>();
  const visited = new Set(at);
  for (const label of visited) {
    for (const { from, isExceptional } of edges[label]) {
      if (!isExceptional && definedBy(body.instructions[from]) === register) labels.add(from);
      else visited.add(from);
    }
  }
  return { labels: [...labels], fromEntry: visited.has(0) };
}
