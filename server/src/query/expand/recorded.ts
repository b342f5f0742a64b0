import type { Path } from '../../flow/path';
import { OBJECT, type TypeName } from '../../flow/types';
import type { Expansion } from '../../protocol/expansion';
import { librariesOf } from '../../replay/library';
import type { Step, Trace } from '../../trace/trace';
import type { Value } from '../../trace/values';
import type { Context } from '../context';
import { expansionOf } from './tree';

/** A recorded value as it was just before a step. `path` names it, and gives the steps to keep. */
export function expandValue(
  context: Context,
  trace: Trace,
  path: Path,
  value: Value,
  before: Step,
  declared: TypeName = OBJECT,
): Expansion {
  return expansionOf(librariesOf(trace, context).inspect(value, declared, before), path, context.task);
}
