import type { Sources } from '../../base/text';
import type { Path } from '../../flow/path';
import type { Subject } from '../../flow/subject';

const NAME_AT_END = /([\p{L}_$][\p{L}\p{N}_$]*)\s*\[?$/u;
// Far enough back to hold the name of an array.
const LOOK_BACK = 256;

/**
 * The path that a question at the same position reads as the subject itself: its name, or for an element the array's
 * name and `index`. An element of an array that has no name is just `element`.
 */
export function pathOfSubject({ anchor, text }: Subject, sources: Sources, index?: number): Path {
  const upToAnchor =
    sources.text(anchor.file)?.slice({ ...anchor, start: Math.max(0, anchor.start - LOOK_BACK) }) ?? '';
  const root = NAME_AT_END.exec(upToAnchor)?.[1];
  if (root === undefined || !upToAnchor.endsWith('[')) return { root: root ?? 'element', steps: [] };
  return { root, steps: [{ kind: 'key', key: index ?? Number(/\[(\d+)\]$/.exec(text)?.[1] ?? 0) }] };
}
