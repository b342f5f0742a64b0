// Where in a file reflection can be, told from its text so that the rest need not be parsed.
import { blankCommentsAndLiterals } from '../../base/javaText';
import { lazy } from '../../base/lazy';
import { memo } from '../../base/memo';
import type { SourceText } from '../../base/text';
import { conductOf, meansNamed, type Means } from '../../contracts/libraries';
import type { MethodInfo } from '../../flow/classes';
import type { World } from '../world';

const QUALIFIED_NAME = /\b[a-z]\w*(?:\.[a-z_]\w*)*\.(?:[A-Z]\w*|\*)(?<=\.\w+\.\S+|import \S+)/g;
const JDK_REFLECTION =
  /(\b(get(Declared)?(Field|Method|Constructor)s?|Unsafe|Proxy|readObject|ServiceLoader|(open|init)Mocks)|(Var|Method)Handle|\wUpdater)\b/;
const QUOTED_NAME = /"[^\s"\\]+(?=")/g;
const CALLED = /\b\w+(?=\s*[(.])/g;

export type MemberKind = 'field' | 'method';

interface Signs {
  /** The classes that it names, and that would use reflection if they are a library's. */
  readonly opening: readonly string[];
  readonly namesJdkReflection: boolean;
  /** The offsets of the calls that may be reflection, going by their names. */
  readonly calls: () => readonly { start: number; by: Means }[];
  readonly lists: () => Readonly<Record<MemberKind, boolean>>;
  /** Each stretch without a space that stands between two quotes, with the first of them. */
  readonly quoted: () => ReadonlySet<string>;
}

// These outlive an edit of another file.
const known = new WeakMap<SourceText, Signs>();

function signsIn(content: string): Signs {
  const code = blankCommentsAndLiterals(content);
  return {
    opening: [...new Set(code.match(QUALIFIED_NAME))].filter((owner) => conductOf({ owner }).handles === 'opens'),
    namesJdkReflection: JDK_REFLECTION.test(code),
    calls: lazy(() =>
      [...blankCommentsAndLiterals(content).matchAll(CALLED)].flatMap(({ 0: name, index: start }) => {
        const by = meansNamed(name);
        return by ? [{ start, by }] : [];
      }),
    ),
    lists: lazy(() => ({
      field: /\bget(Declared)?Fields\(/.test(content),
      method: /\bget(Declared)?Methods\(/.test(content),
    })),
    quoted: lazy(() => new Set(content.match(QUOTED_NAME))),
  };
}

function signsOf({ program }: World, file: string): Signs {
  const text = program.sources.text(file);
  return text ? memo(known, text, () => signsIn(text.content)) : signsIn('');
}

const namesOpeningLibrary = (world: World, file: string): boolean =>
  signsOf(world, file).opening.some((name) => world.program.classNamed(name)?.origin !== 'source');

/** Whether the file names a library that uses reflection, or the JDK's means to. */
export const mayReflect = (world: World, file: string): boolean =>
  signsOf(world, file).namesJdkReflection || namesOpeningLibrary(world, file);

/** `type.getDeclaredFields()` */
export const listsMembers = (world: World, file: string, kind: MemberKind): boolean =>
  signsOf(world, file).lists()[kind];

/** Whether the file may have the name as a string. */
export const quotes = (world: World, file: string, name: string): boolean =>
  signsOf(world, file).quoted().has(`"${name}`);

/** Any call may be one into a library that the file names. The JDK's means are known by their names. */
export function reflectingMethods(world: World, file: string, means: Means): readonly MethodInfo[] {
  if (means === 'library' && world.remembered(namesOpeningLibrary, file)) return world.methodsOf(file);
  const calls = signsOf(world, file)
    .calls()
    .filter(({ by }) => by === means);
  return [...new Set(calls.flatMap(({ start }) => world.program.methodsIn({ file, start, end: start })))];
}
