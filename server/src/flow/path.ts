import { UserError } from '../base/errors';

/** `[3]` is an index or a numeric key, whichever the object has; `["a"]` is a string key. */
export type PathStep =
  { readonly kind: 'field'; readonly name: string } | { readonly kind: 'key'; readonly key: number | string };

/** An inner location as a user names it: `ref.pair.reference`, `list[3]`, `map.table["key"]`. */
export interface Path {
  readonly root: string;
  readonly steps: readonly PathStep[];
}

/** Given in place of a path, it means none. */
export const ALL_FIELDS = '#all_fields#';

// Far longer than anyone types or an expansion shows.
const MAX_PATH_LENGTH = 4096;

const NAME = String.raw`[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{M}]*`;
const ROOT = new RegExp(String.raw`\s*(${NAME})\s*`, 'uy');
const STEP = new RegExp(String.raw`(?:\.\s*(${NAME})|\[\s*(?:(-?\d+)L?|("(?:[^"\\]|\\.)*")|'([^']*)')\s*\])\s*`, 'uy');

export function parsePath(text: string): Path {
  if (text.length > MAX_PATH_LENGTH)
    throw new UserError(`path is longer than the limit of ${MAX_PATH_LENGTH} characters.`);
  const refuse = (at: number): never => {
    throw new UserError(
      `path ${JSON.stringify(text)} cannot be read at character ${at + 1}. Write it like order.lines[3] or map["key"].`,
    );
  };
  ROOT.lastIndex = 0;
  const root = ROOT.exec(text)?.[1] ?? refuse(0);
  const steps: PathStep[] = [];
  for (let at = ROOT.lastIndex; at < text.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const [, name, index, quoted, single] = STEP.exec(text) ?? refuse(at);
    if (name !== undefined) steps.push({ kind: 'field', name });
    else
      steps.push({ kind: 'key', key: index !== undefined ? Number(index) : (single ?? unquote(quoted) ?? refuse(at)) });
  }
  return { root, steps };
}

export const formatPath = ({ root, steps }: Path): string =>
  root + steps.map((step) => (step.kind === 'field' ? `.${step.name}` : `[${JSON.stringify(step.key)}]`)).join('');

function unquote(quoted: string): string | undefined {
  try {
    return String(JSON.parse(quoted));
  } catch {
    return undefined;
  }
}
