// The harder library cases, from a recording with snapshots and from the call log alone.
const fs = require('node:fs');
const path = require('node:path');
const { check } = require('../support/check');

const CASES = path.join(__dirname, 'cases');

describe.each([
  ['with snapshots', []],
  ['without snapshots', ['--snapshots', '0']],
])('%s', (_, flags) => {
  test.each(fs.readdirSync(CASES))('%s', (name) =>
    check({ [name]: fs.readFileSync(path.join(CASES, name), 'utf8') }, { recorded: true, flags }),
  );
});
