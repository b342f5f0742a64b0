import { EOL } from 'node:os';

/** Replaces one line wherever it comes in a stream of bytes, holding back only what may be its beginning. */
export class Replacer {
  private readonly line: string;
  private readonly instead: string;
  private held = '';

  /** Neither has its line end. An empty `instead` removes the line. */
  constructor(line: string, instead: string) {
    // As Latin-1, one character to a byte, so that output in any encoding passes unchanged.
    this.line = Buffer.from(line + EOL).toString('latin1');
    this.instead = Buffer.from(instead && instead + EOL).toString('latin1');
  }

  push(bytes: Buffer): Buffer {
    const text = (this.held + bytes.toString('latin1')).split(this.line).join(this.instead);
    let cut = Math.max(0, text.length - this.line.length);
    while (!this.line.startsWith(text.slice(cut))) cut++;
    this.held = text.slice(cut);
    return Buffer.from(text.slice(0, cut), 'latin1');
  }

  rest(): Buffer {
    return Buffer.from(this.held, 'latin1');
  }
}
