const path = require('node:path');
const { installedJdks } = require('./jdks');

const defaultHome = installedJdks()[0]?.home;

/** Compiles files below `root` with the worker's running compiler, and gives the folder of their classes. */
async function javac(root, files, { into = 'out', options = ['-g'], classPath = [], home = defaultHome } = {}) {
  const classes = path.resolve(root, into);
  await globalThis.warmJavac(path.join(home, 'bin', 'java'), [
    ...[...options, '-proc:none', '-encoding', 'UTF-8'],
    ...['-cp', [classes, ...classPath].join(path.delimiter), '-d', classes],
    ...files.map((file) => path.resolve(root, file)),
  ]);
  return classes;
}

module.exports = { javac };
