// Parts that the engine is written against and that are not built yet.
import { UserError } from '../base/errors';

export function pending(part: string): never {
  throw new UserError(`${part} is not built yet.`);
}
