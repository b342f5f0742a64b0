/** A request that cannot be served because of its input. The message is one line: the cause, then the way out. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

/** Unwinds work whose request was withdrawn. Only the shells catch it. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';

  constructor() {
    super('The request was cancelled.');
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
