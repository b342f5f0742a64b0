// Parts that the engine is written against and that are not built yet.
import { UserError } from '../base/errors';
import type { Program } from '../flow/program';
import type { Workspace } from '../workspace/workspace';

export function pending(part: string): never {
  throw new UserError(`${part} is not built yet.`);
}

export const programOf = (workspace: Workspace): Program =>
  (workspace as { program?: Program }).program ?? pending('The Java front end');
