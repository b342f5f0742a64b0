// Tests run against dist/, so a bare `npx jest` builds it first. The npm scripts have just done so.
const path = require('node:path');
const spawn = require('cross-spawn');

module.exports = () => {
  // Maven's own JVM never runs long enough here to repay its optimising compiler.
  process.env.MAVEN_OPTS ??= '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';
  if (/^(test|coverage)\b/.test(process.env.npm_lifecycle_event ?? '')) return;
  const { status } = spawn.sync('npm', ['run', '--silent', 'build'], {
    cwd: path.join(__dirname, '../..'),
    stdio: 'inherit',
  });
  if (status !== 0) throw new Error('The build failed, so no test was run.');
};
