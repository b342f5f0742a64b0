import type { TypeName } from '../../flow/types';
import type { Step } from '../../trace/trace';
import type { Callees } from './callees';
import type { Inquiry } from './inquiry';
import { operandsOf, surroundingsOf, textOf, type Statement } from './statement';
import { structureOf } from './structure';
import { targetTypeAt, valuesAt } from './values';

/** The placeholders that the alias and definition prompts share. */
export type Scene = Readonly<Record<'statement' | 'context' | 'variables' | 'callees', string>>;

export const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n\n');

/** With `step`, the statement as it ran then. `receiver` is the class of its own call's receiver, if that is known. */
export function sceneOf(
  { context, trace }: Inquiry,
  callees: Callees,
  statement: Statement,
  { step, receiver }: { step?: Step; receiver?: TypeName } = {},
): Scene {
  const ran =
    trace && step !== undefined ? { values: valuesAt(trace, step), type: targetTypeAt(trace, step) } : undefined;
  const operands = operandsOf(statement);
  const types = [ran?.type ?? receiver ?? [], ...operands.map(({ type }) => type)].flat();
  return {
    statement: textOf(statement),
    context: surroundingsOf(statement),
    variables: paragraphs(
      ran?.values && `In the recorded run, where #n is an object's identity:\n${ran.values}`,
      operands.map(({ name, type }) => `${name}: ${type}`).join('\n'),
      structureOf(context, types),
    ),
    callees: callees.of(statement, ran?.type ?? receiver),
  };
}
