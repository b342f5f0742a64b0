import { ErrorCodes, ResponseError } from 'vscode-languageserver/node';
import type { z } from 'zod';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

type Issue = z.ZodError['issues'][number];

/** Of the forms that a union allows, the one that the value is nearest to names the fault. */
function innermost(issue: Issue): Issue {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return issue;
  const [[nearest]] = issue.errors.toSorted((a, b) => a.length - b.length);
  return innermost({ ...nearest, path: [...issue.path, ...nearest.path] });
}

/** `position.line is invalid: expected number, received string`. */
export function describeIssue(error: z.ZodError): string {
  const { path, message } = innermost(error.issues[0]);
  return `${path.join('.') || 'params'} is invalid: ${message.replace(/^Invalid input: /, '')}`;
}

/** Lisp and Lua clients send null for a field that they leave out, and nothing or `[]` for an empty object. */
export function parseParameters<Schema extends z.ZodType>(schema: Schema, params: unknown): z.infer<Schema> {
  const given = params === undefined || params === null || (Array.isArray(params) && params.length === 0) ? {} : params;
  let parsed = schema.safeParse(given);
  if (!parsed.success && isRecord(given))
    parsed = schema.safeParse(Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null)));
  if (!parsed.success) throw new ResponseError(ErrorCodes.InvalidParams, `${describeIssue(parsed.error)}.`);
  return parsed.data;
}
