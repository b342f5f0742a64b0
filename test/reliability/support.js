const { UNWATCHED } = require('../../dist/base/task');

/** For an engine in this process. */
const JOB = { ...UNWATCHED, signal: new AbortController().signal, output: () => undefined };

module.exports = { JOB };
