/** The model gave nothing to use. The message is a whole note for the user. */
export class ModelFault extends Error {
  override readonly name = 'ModelFault';
}

/** A reply came, but not one to use. The message is a clause that both the model and the user can act on. */
export class BadReply extends Error {
  override readonly name = 'BadReply';
}

// Enough to recognise a message by; servers and models can go on for pages.
const MAX_QUOTED = 200;

/** Someone else's text, on one short line and in quotes. */
export function quoted(text: string): string {
  const line = text.trim().replace(/\s+/g, ' ');
  return JSON.stringify(line.length > MAX_QUOTED ? `${line.slice(0, MAX_QUOTED)}…` : line);
}
