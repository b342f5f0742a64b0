import type { Sources } from '../../base/text';
import { parsePath, type Path } from '../../flow/path';
import type { Subject } from '../../flow/subject';

/** Stands in a path for a subject that has no name: the element at the `[` that the question points at. */
const ELEMENT_ROOT = 'element';

/** The path of the subject itself, which a question at the same position reads as that subject. */
export function rootPathOf(subject: Subject, sources: Sources): Path {
  const name = sources.text(subject.anchor.file)?.slice(subject.anchor) ?? '';
  return parsePath(/^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) ? name : ELEMENT_ROOT);
}
