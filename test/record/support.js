const fs = require('node:fs');
const path = require('node:path');
const { UNWATCHED } = require('../../dist/base/task');
const { openTrace } = require('../../dist/trace/open');
const { showValue } = require('../../dist/trace/values');
const { installedJdks } = require('../support/jdks');

const opened = [];
afterAll(() => opened.splice(0).forEach((trace) => trace.close()));

/** Opens a recording until the end of the test file. */
function open(...parts) {
  opened.push(openTrace(path.join(...parts), UNWATCHED));
  return opened.at(-1);
}

const program = (name) => ({ [name]: fs.readFileSync(path.join(__dirname, 'programs', name), 'utf8') });

const tool = (name, home = installedJdks()[0].home) => path.join(home, 'bin', name);

const sitesOf = (trace) => trace.classes.flatMap(({ methods }) => methods.flatMap(({ sites }) => sites));

/** The steps of one kind of event on the field, local or method of a name. */
function stepsOf(trace, kind, name) {
  const named = sitesOf(trace).filter((site) => site.kind === kind && (site.member ?? site.variable)?.name === name);
  return [...trace.find({ sites: named.map(({ id }) => id) })];
}

/** What was stored in a field, in order. */
const stored = (trace, field) => stepsOf(trace, 'writeField', field).map((step) => showValue(trace.valueAt(step)));

module.exports = { open, program, sitesOf, stepsOf, stored, tool };
