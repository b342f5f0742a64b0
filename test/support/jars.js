const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { scratch } = require('./product');

const GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath';

function listJars(folder, file) {
  execFileSync('mvn', ['--batch-mode', '--quiet', GOAL, `-Dmdep.outputFile=${file}`], { cwd: folder });
}

const jarsIn = (file) => fs.readFileSync(file, 'utf8').split(path.delimiter);

/** The jars that the Maven project in a folder depends on. */
function classPathOf(folder) {
  const file = path.join(scratch(), 'class-path');
  listJars(folder, file);
  return jarsIn(file);
}

const dependency = (library) =>
  library.replace(
    /(.*):(.*):(.*)/,
    '<dependency><groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version></dependency>',
  );

const pom = (name, body) => `<project><modelVersion>4.0.0</modelVersion><groupId>a</groupId>
  <artifactId>${name}</artifactId><version>0</version><packaging>pom</packaging>${body}</project>`;

/** For each list of `group:artifact:version`, its jars with what they need. Maven starts once for them all. */
function jarsOfEach(lists) {
  const names = lists.map((_, at) => `m${at}`);
  const modules = names.map((name, at) => [
    `${name}/pom.xml`,
    pom(name, `<dependencies>${lists[at].map(dependency).join('')}</dependencies>`),
  ]);
  const parent = pom('all', `<modules>${names.map((name) => `<module>${name}</module>`).join('')}</modules>`);
  const root = scratch({ 'pom.xml': parent, ...Object.fromEntries(modules) });
  listJars(root, 'class-path');
  return names.map((name) => jarsIn(path.join(root, name, 'class-path')));
}

const jarsOf = (...libraries) => jarsOfEach([libraries])[0];

module.exports = { classPathOf, dependency, jarsOf, jarsOfEach };
