import { changedLocals } from '../../analysis/questions/changed-locals';
import { readableBody } from '../../flow/classes';
import type { Subject } from '../../flow/subject';
import { worldOf, type Context } from '../context';

/** The file's fields, and its locals that are written again or mutated after their declaration. In file order. */
export function lensSubjects(context: Context, file: string): Subject[] {
  const { program, task } = context;
  const text = program.sources.text(file);
  if (!text) return [];
  const world = worldOf(context);
  const methods = program.methodsIn({ file, start: 0, end: text.content.length });
  const classes = new Set([
    ...program.classesIn(file),
    ...methods.flatMap(({ owner }) => program.classNamed(owner) ?? []),
  ]);
  const subjects: Subject[] = [];
  for (const owner of classes) {
    for (const field of owner.fields) {
      const { anchor, name, type } = field;
      const isConstant =
        field.constant !== undefined || (owner.kind === 'enum' && field.isStatic && type === owner.name);
      if (
        anchor?.file === file &&
        !field.isSynthetic &&
        !isConstant &&
        text.slice(anchor).length >= name.length &&
        !text.slice(anchor).startsWith('@')
      ) {
        subjects.push({ kind: 'field', field, anchor, type, text: name });
      }
    }
  }
  for (const method of methods) {
    task.checkpoint();
    const body = method.isImplied ? undefined : readableBody(method);
    for (const register of body ? changedLocals(world, body) : []) {
      const { variable, type } = body?.registers[register] ?? {};
      if (body && variable && type)
        subjects.push({ kind: 'variable', method, body, register, type, text: variable.name, anchor: variable.anchor });
    }
  }
  return [...new Map(subjects.map((subject) => [subject.anchor.start, subject])).values()].sort(
    (a, b) => a.anchor.start - b.anchor.start,
  );
}
