// The one way to test an answer: marked Java in, faults out.
const fs = require('node:fs');
const path = require('node:path');
const { UNWATCHED } = require('../../dist/base/task');
const { mainClassOf } = require('../../dist/record/compile');
const { jdkTool } = require('../../dist/record/jdk');
const { recordCommand } = require('../../dist/record/record');
const { readSources } = require('../../dist/record/sources');
const { connect } = require('./client');
const { faultsOfAnswer, faultsOfMarkers } = require('./faults');
const { javac } = require('./javac');
const { readMarkers } = require('./markers');
const { scratch, writeFiles } = require('./product');

const servers = new Map();

/** One server for each JDK, whose only folder becomes `root`. */
async function serverAt(root, { javaHome, classPath }) {
  if (!servers.has(javaHome)) servers.set(javaHome, await connect(scratch()));
  const client = servers.get(javaHome);
  const folder = (file) => ({ ...client.document(file), name: 'case' });
  client.notify('workspace/didChangeWorkspaceFolders', {
    event: { added: [folder(root)], removed: [folder(client.root)] },
  });
  client.notify('workspace/didChangeConfiguration', { settings: { javaTrace: { javaHome, classPath } } });
  client.root = root;
  return client;
}

/** Writes marked Java to a scratch folder. Gives its `root`, its `questions` by name, and its `main` file. */
function stage(marked) {
  const { files, questions } = readMarkers(marked);
  const root = scratch();
  writeFiles(root, files);
  const names = Object.keys(files);
  return { root, questions, main: names.find((name) => path.basename(name) === 'Main.java') ?? names[0] };
}

/** A marked question as the parameters of a request. */
const paramsOf = (client, { file, position, options }) => ({
  textDocument: client.document(file),
  position,
  path: options.path,
  occurrence: options.occurrence && Number(options.occurrence),
});

/** Compiles all of a case's files, and gives the command that runs it. With `release`, the default JDK compiles. */
async function commandFor({ root, main }, { javaHome, release, classPath = [] }) {
  const sources = fs.readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.java'));
  const compiler = release ? { options: ['-g', '--release', release] } : { home: javaHome };
  const classes = await javac(root, sources, { into: scratch(), classPath, ...compiler });
  const entries = [classes, ...classPath];
  const className = mainClassOf(readSources([path.join(root, main)], UNWATCHED)[0], [classes]);
  // A case ends before the optimising compiler could repay its time. The tests of the recorder itself leave it on.
  return [jdkTool('java', { javaHome }), '-XX:TieredStopAtLevel=1', '-cp', entries.join(path.delimiter), className];
}

/** Records a staged case, and gives the recording's file. */
async function record({ root, main }, { javaHome, release, classPath, snapshots = true, maxBytes, exclude } = {}) {
  const command = await commandFor({ root, main }, { javaHome, release, classPath });
  let printed = '';
  const { file, message } = await recordCommand(command, {
    ...{ javaHome, maxBytes, exclude, snapshotBudget: snapshots ? undefined : 0 },
    ...{ task: UNWATCHED, cwd: root, root, output: path.join(scratch(), 'run.trace') },
    onOutput: (text) => (printed += text),
  });
  if (!file) throw new Error(`${main} left no recording: ${message}\n${printed}`);
  return file;
}

/** Asks a staged case's questions, from `trace` if there is one, and expects each answer to fit its markers. */
async function checkStaged({ root, questions }, { trace, snapshots = true, ...settings } = {}) {
  const mode = trace ? 'recorded' : 'static';
  expect(Object.keys(questions)).not.toEqual([]);
  expect(Object.values(questions).flatMap(faultsOfMarkers)).toEqual([]);
  const client = await serverAt(root, settings);
  await client.request('trace/load', { file: trace ?? null });
  const faults = [];
  for (const question of Object.values(questions)) {
    if (question.options[trace ? 'static-only' : 'recorded-only']) continue;
    const answer = await client.request('trace/lastWrite', paramsOf(client, question));
    faults.push(...faultsOfAnswer(question, answer, { root, mode, snapshots }));
  }
  expect(faults).toEqual([]);
}

/** Checks `{ 'Main.java': marked text }` by analysis alone, or with `recorded` from a run. One check at a time. */
async function check(marked, { recorded, ...settings } = {}) {
  const staged = stage(marked);
  await checkStaged(staged, { ...settings, trace: recorded ? await record(staged, settings) : undefined });
}

module.exports = { check, checkStaged, commandFor, paramsOf, record, stage };
