import { z } from 'zod';

export const Check = z.object({
  name: z.string(),
  status: z.enum(['ok', 'warning', 'error']),
  message: z.string(),
  details: z.array(z.string()).optional(),
  /** What to do, where the status is not `ok`. */
  fix: z.string().optional(),
});
export type Check = z.infer<typeof Check>;

export const Diagnosis = z.object({ checks: z.array(Check) });
export type Diagnosis = z.infer<typeof Diagnosis>;
