import { workerData, type MessagePort } from 'node:worker_threads';
import type { CstNode, IToken, lexAndParse } from 'java-parser' with { 'resolution-mode': 'import' };
import { messageOf } from '../../base/errors';
import { ANSWERED, WORKING, type Phrase, type Verdict } from './phrase';

const { port, state } = workerData as { port: MessagePort; state: Int32Array };

function phraseOf(element: CstNode | IToken, indexes: ReadonlyMap<IToken, number>): Phrase {
  if (!('children' in element)) {
    const index = indexes.get(element) as number;
    return { rule: 'token', first: index, last: index, parts: [] };
  }
  const parts = Object.values(element.children)
    .flat()
    .map((child) => phraseOf(child, indexes))
    .sort((a, b) => a.first - b.first);
  if (parts.length === 1) return parts[0];
  return { rule: element.name, first: parts[0].first, last: parts[parts.length - 1].last, parts };
}

function judge(parse: typeof lexAndParse, shape: string): Verdict {
  try {
    const { cst, tokens } = parse(shape, 'expression');
    return phraseOf(cst, new Map(tokens.map((token, index) => [token, index])));
  } catch (error) {
    return error instanceof RangeError ? 'tooDeep' : 'invalid';
  }
}

function serve(answer: (shape: string) => Verdict): void {
  port.on('message', (shape: string) => {
    Atomics.store(state, 0, WORKING);
    // JSON crosses threads several times faster than a structured clone of many small objects.
    port.postMessage(JSON.stringify(answer(shape)));
    Atomics.store(state, 0, ANSWERED);
    Atomics.notify(state, 0);
  });
}

import('java-parser').then(
  (parser) => serve((shape) => judge(parser.lexAndParse, shape)),
  (error: unknown) => serve(() => ({ fault: messageOf(error) })),
);
