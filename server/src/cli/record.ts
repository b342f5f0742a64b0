import { UserError } from '../base/errors';
import type { RecordOptions } from './options';

export const record: (words: string[], isCommand: boolean, options: RecordOptions) => Promise<void> = () =>
  Promise.reject(new UserError('record is not built yet.'));
