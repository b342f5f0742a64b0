const { paramsOf, record, stage } = require('../support/check');
const { connect } = require('../support/client');

/** Records marked Java, and gives a way to ask its questions by name. `trace` may make the recording instead. */
async function replay(marked, { trace = record, ...options } = {}) {
  const staged = stage(marked);
  const client = await connect(staged.root, { settings: { trace: await trace(staged, options), ...options.settings } });
  const params = (name, more) => ({ ...paramsOf(client, staged.questions[name]), ...more });
  return {
    ...staged,
    client,
    params,
    ask: (method, name, more) => client.request(`trace/${method}`, params(name, more)),
    /** The lines marked as the question's writers, from 1. */
    marked: (name) => staged.questions[name].writers.map((place) => Number(place.split(':').at(-1))),
  };
}

/** From 1. */
const lineOf = ({ location }) => location.range.start.line + 1;

module.exports = { lineOf, replay };
