// Asks the analysis directly, about marked Java that lives in memory.
const { MethodSummaries } = require('../../dist/analysis/summaries');
const { parsePath } = require('../../dist/flow/path');
const { staticAliases, staticLastWrite, staticWriters } = require('../../dist/query/static/answers');
const { subjectAt } = require('../../dist/query/subject');
const { programOf } = require('../java/support');
const { readMarkers } = require('../support/markers');

const FILE = '/Main.java';

function analyse(marked, libraries) {
  const { files, questions } = readMarkers({ 'Main.java': marked });
  const text = files['Main.java'];
  const { program, context: plain } = programOf({ [FILE]: text }, libraries);
  const base = plain();
  const context = { ...base, summaries: new MethodSummaries(program, base.hierarchy) };
  const ask = (answerer) => (name) => {
    const { position, options } = questions[name];
    const path = options.path && parsePath(options.path);
    const subject = subjectAt(context, FILE, program.sources.text(FILE).offsetAt(position), path?.root);
    return answerer(context, subject, path);
  };
  /** Each writer as its evidence and source line. */
  const shown = ({ writers }) =>
    writers.map(({ evidence, location }) => `${evidence} ${text.split('\n')[location.range.start.line].trim()}`);
  return { context, shown, lastWrite: ask(staticLastWrite), writers: ask(staticWriters), aliases: ask(staticAliases) };
}

module.exports = { FILE, analyse };
