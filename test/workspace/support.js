const { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { UNWATCHED } = require('../../dist/base/task');
const { Workspace } = require('../../dist/workspace/workspace');

const made = [];
afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** A scratch folder that holds `files`, by relative path. */
function folderWith(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'java trace é-')));
  made.push(root);
  write(root, files);
  return root;
}

function open(folders, settings) {
  const workspace = new Workspace([folders].flat(), settings);
  workspace.refresh(UNWATCHED);
  return workspace;
}

module.exports = { folderWith, open, write };
