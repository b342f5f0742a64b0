const { commandFor } = require('../support/check');
const { run, scratch } = require('../support/product');

/** Records a program's file, the first of `files`, and gives the command line in its folder. */
async function recordedRun(files, classPath = [], args = []) {
  const root = scratch(files);
  const command = await commandFor({ root, main: Object.keys(files)[0] }, { classPath });
  const { stderr: said } = await run(['record', '--', ...command, ...args], { cwd: root });
  if (!said.includes('Recorded')) throw new Error(said);
  async function text(words, env) {
    const { status, stdout, stderr } = await run(words.split(' '), {
      cwd: root,
      env: { COLUMNS: '', LINES: '', ...env },
    });
    if (status !== 0) throw new Error(stderr);
    return stdout;
  }
  return { root, said, text, json: async (words) => JSON.parse(await text(`${words} --json`)) };
}

/** From 1. */
const lineOf = ({ location }) => location.range.start.line + 1;

/** The lines that a slice in the terminal has rows for, in their order. */
const rowsOf = (text) => Array.from(text.matchAll(/^[│ …]*[├└←]─? \w+\.java:(\d+)/gm), ([, line]) => Number(line));

module.exports = { lineOf, recordedRun, rowsOf };
