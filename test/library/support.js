const { paramsOf, record, stage } = require('../support/check');
const { connect } = require('../support/client');
const { javac } = require('../support/javac');
const { lineOf } = require('../support/markers');
const { scratch } = require('../support/product');

/** Compiles a library's files, and gives the folder of its classes. */
const compiled = (files) =>
  javac(scratch(files), Object.keys(files), { into: 'classes', options: ['-XDignore.symbol.file'] });

/** Records marked Java once, and gives ways to ask about its markers by name. */
async function recorded(marked, { settings, ...options } = {}) {
  const staged = stage({ 'Main.java': marked });
  const trace = await record(staged, options);
  const client = await connect(staged.root, { settings: { trace, ...settings } });
  const ask = (request, name, more) =>
    client.request(`trace/${request}`, { ...paramsOf(client, staged.questions[name]), ...more });
  const linesOf = (writes) => writes.map(({ location }) => lineOf(staged.root, location));
  return { client, ask, linesOf, marked: (name) => staged.questions[name].writers };
}

module.exports = { compiled, recorded };
