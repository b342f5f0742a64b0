import { z } from 'zod';

export const SECTION = 'javaTrace';

export const Settings = z.object({
  classPath: z.array(z.string()).optional(),
  javaHome: z.string().optional(),
  trace: z.string().optional(),
  llm: z.object({ baseURL: z.string().optional(), model: z.string() }).optional(),
  codeLens: z.boolean().optional(),
  inlayHints: z.boolean().optional(),
});
export type Settings = z.infer<typeof Settings>;
