import { z } from 'zod';
import { Evidence, Location, Question } from './question';

export const SliceQuestion = Question.extend({ depth: z.int().min(0).optional(), control: z.boolean().optional() });
export type SliceQuestion = z.infer<typeof SliceQuestion>;

export const SliceNode = z.object({
  id: z.string(),
  location: Location,
  text: z.string(),
  value: z.string().optional(),
  step: z.int().optional(),
  /** The number of executions that a folded loop's node stands for. */
  times: z.int().optional(),
  /** It has dependences that are left out. A slice at the start of its location, with its step, gives them. */
  more: z.boolean().optional(),
});
export type SliceNode = z.infer<typeof SliceNode>;

/** `from` depends on `to`. */
export const SliceEdge = z.object({
  from: z.string(),
  to: z.string(),
  kind: z.enum(['data', 'control']),
  evidence: Evidence,
});
export type SliceEdge = z.infer<typeof SliceEdge>;

export const Slice = z.object({
  mode: z.enum(['static', 'recorded']),
  /** The first is the question. */
  nodes: z.array(SliceNode),
  edges: z.array(SliceEdge),
  complete: z.boolean(),
  notes: z.array(z.string()),
});
export type Slice = z.infer<typeof Slice>;
