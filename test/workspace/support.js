const { UNWATCHED } = require('../../dist/base/task');
const { Workspace } = require('../../dist/workspace/workspace');

function open(folders, settings) {
  const workspace = new Workspace([folders].flat(), settings);
  workspace.refresh(UNWATCHED);
  return workspace;
}

module.exports = { open };
