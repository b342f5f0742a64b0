import { z } from 'zod';
import { ModelUsage } from './model';

/** A value known only by its text, from a log or a debugger. */
export const TextValue = z.object({
  name: z.string().min(1),
  type: z.string().min(1),
  text: z.string(),
  path: z.string().optional(),
  code: z.string().optional(),
  dryRun: z.boolean().optional(),
});
export type TextValue = z.infer<typeof TextValue>;

/** One line of an editor's tree. */
export const ExpansionNode = z.object({
  /** A field's name, `[3]` or `["key"]`; at the root, the expression. */
  name: z.string(),
  type: z.string(),
  /** Absent where only the structure is known. */
  value: z.string().optional(),
  /** Can be given to `trace/lastWrite`, and to `trace/expand` to open this node. */
  path: z.string(),
  get children(): z.ZodOptional<z.ZodArray<typeof ExpansionNode>> {
    return z.array(ExpansionNode).optional();
  },
  /** It has more inside than `children` shows. */
  more: z.boolean().optional(),
});
export type ExpansionNode = z.infer<typeof ExpansionNode>;

export const Expansion = z.object({
  tree: z.record(z.string(), z.unknown()),
  evidence: z.enum(['recorded', 'declared', 'inferred']),
  notes: z.array(z.string()),
  /** The same content as `tree`, with paths. Absent where there is nothing to expand. */
  root: ExpansionNode.optional(),
  model: ModelUsage.optional(),
});
export type Expansion = z.infer<typeof Expansion>;
