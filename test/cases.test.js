// Every case under test/cases, by analysis alone and from a recording.
const fs = require('node:fs');
const path = require('node:path');
const { checkStaged, record, stage } = require('./support/check');
const { installedJdks } = require('./support/jdks');

const CASES = path.join(__dirname, 'cases');
// These need an annotation processor to compile.
const NEVER_RUN = ['lombok'];

function filesOf(source) {
  const read = (file) => fs.readFileSync(file, 'utf8');
  if (source.endsWith('.java')) return { [path.basename(source)]: read(source) };
  const names = fs.readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.java'));
  return Object.fromEntries(names.map((name) => [name.replaceAll(path.sep, '/'), read(path.join(source, name))]));
}

const entriesOf = (folder) => fs.readdirSync(folder).filter((name) => !name.endsWith('.md'));
const jdks = installedJdks();

const cases = entriesOf(CASES).flatMap((folder) =>
  entriesOf(path.join(CASES, folder)).flatMap((entry) => {
    const files = filesOf(path.join(CASES, folder, entry));
    const release = Number(/\/\/ requires Java (\d+)/i.exec(Object.values(files).join('\n'))?.[1] ?? 0);
    const able = jdks.filter(({ feature }) => feature >= release);
    const chosen = process.env.JAVA_TRACE_ALL_JDKS ? able : able.slice(0, 1);
    return (chosen.length > 0 ? chosen : [undefined]).map((jdk) => ({
      name: `${folder}/${entry}${jdk ? ` on Java ${jdk.feature}` : ''}`,
      files,
      settings: { javaHome: jdk?.home },
      isNeverRun: NEVER_RUN.includes(folder),
      hasJdk: jdk !== undefined || release === 0,
    }));
  }),
);

describe('static', () => {
  for (const { name, files, settings } of cases) test(name, () => checkStaged(stage(files), settings));
});

describe('recorded', () => {
  for (const { name, files, settings, isNeverRun, hasJdk } of cases) {
    if (isNeverRun) continue;
    (hasJdk ? test : test.skip)(name, async () => {
      const staged = stage(files);
      await checkStaged(staged, { ...settings, trace: await record(staged, settings) });
    });
  }
});
