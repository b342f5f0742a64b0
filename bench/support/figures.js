const rounded = (value) => Number(value.toPrecision(value >= 100 ? 3 : 2)).toLocaleString('en-US');

const duration = (milliseconds) =>
  milliseconds < 1000 ? `${rounded(milliseconds)} ms` : `${rounded(milliseconds / 1000)} s`;
const megabytes = (bytes) => `${rounded(bytes / 2 ** 20)} MB`;
const times = (ratio) => `${rounded(ratio)}×`;

/** `share` is 0.5 for the median. */
const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

/** What `work` gives, and how many milliseconds it took. */
async function timed(work) {
  const began = performance.now();
  const result = await work();
  return { result, time: performance.now() - began };
}

module.exports = { duration, megabytes, percentile, timed, times };
