const { join } = require('node:path');
const fc = require('fast-check');
const { Engine } = require('../../dist/query/engine');
const { uriOf } = require('../support/client');
const { scratch } = require('../support/product');
const { damagedPrograms } = require('../syntax/support');
const { JOB } = require('./support');

test('a mutated or truncated program gets an answer at any position, with its writers inside it', async () => {
  const root = scratch();
  const uri = uriOf(join(root, 'Main.java'));
  const engine = new Engine([root], {});
  const property = fc.asyncProperty(
    damagedPrograms,
    fc.array(fc.nat(), { minLength: 3, maxLength: 3 }),
    async (content, picks) => {
      engine.open(uri, content);
      const text = engine.textOf(uri, JOB);
      engine.lenses(uri, JOB);
      for (const pick of picks) {
        const question = { textDocument: { uri }, position: text.positionAt(pick % (content.length + 1)) };
        for (const answer of [await engine.lastWrite(question, JOB), await engine.writers(question, JOB)]) {
          expect(answer.writers.length + answer.notes.length).toBeGreaterThan(0);
          for (const { location } of answer.writers) expect(location.range.end.line).toBeLessThan(text.lineCount);
        }
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 100) });
});
