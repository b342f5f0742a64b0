import { Cursor } from './cursor';
import { readPackage } from './outline';
import { tokenize } from './tokenize';

// Covers a licence header and the declaration in nearly every file.
const HEAD_LENGTH = 4096;

/** Empty for the unnamed package. */
export function packageIn(content: string): string {
  const head = new Cursor(tokenize(content, { start: 0, end: Math.min(content.length, HEAD_LENGTH) }));
  const name = readPackage(head);
  const settled = content.length <= HEAD_LENGTH || (name !== '' && head.kind() === ';');
  return settled ? name : readPackage(new Cursor(tokenize(content)));
}
