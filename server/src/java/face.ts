// What other files can know of a file, and so which of them an edit to it can affect.
import type { SourceText, Span } from '../base/text';
import type { Member, SyntaxFile, TypeDeclaration } from './syntax/tree';

export interface Version {
  readonly text: SourceText;
  readonly syntax: SyntaxFile;
}

// A for-each loop and a try-with-resources call these without naming them.
const CALLED_UNNAMED = new Set(['iterator', 'close']);

const isType = (node: unknown): node is TypeDeclaration => (node as Member | undefined)?.kind === 'type';

/** The outline without positions, with the text of the fields' initialisers. */
function faceOf({ text, syntax: { unit } }: Version): { readonly methods: Map<string, string>; readonly rest: string } {
  const methods = new Map<string, string>();
  // A lambda stands for an interface's method, a pattern for a record's, and Lombok names members after others.
  const isPlain = ({ form }: TypeDeclaration): boolean =>
    (form === 'class' || form === 'enum') && !text.content.includes('lombok');
  const print = (root: unknown): string =>
    JSON.stringify(root, (key, value: unknown) => {
      if (key === 'start' || key === 'end') return undefined;
      if (key === 'initializer' && value) return text.slice(value as Span);
      return isType(value) && isPlain(value) ? withoutMethods(value) : value;
    });
  let types = 0;
  function withoutMethods(type: TypeDeclaration): unknown {
    const serial = ++types;
    const members = type.body.members.filter((member) => {
      if (member.kind !== 'method' || member.form !== 'method' || CALLED_UNNAMED.has(member.name.text)) return true;
      methods.set(member.name.text, `${methods.get(member.name.text) ?? ''} ${serial} ${print(member)}`);
      return false;
    });
    return { ...type, body: { members } };
  }
  return { rest: print([unit.packageName, unit.imports, unit.types]), methods };
}

/** The names that code must spell to be affected by an edit. Undefined if any code can be. */
export function namesAffected(before: Version, after: Version): string[] | undefined {
  const [old, now] = [before, after].map(faceOf);
  if (old.rest !== now.rest) return undefined;
  const names = new Set([...old.methods.keys(), ...now.methods.keys()]);
  return [...names].filter((name) => old.methods.get(name) !== now.methods.get(name));
}
