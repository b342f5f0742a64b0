const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { ZipArchive } = require('../../dist/jvm/zip');
const { REPOSITORY, scratch } = require('../support/product');
const { stageShop } = require('../support/shop');

const cwd = path.join(REPOSITORY, 'clients/vscode');
const npm = (...args) => execFileSync(process.execPath, [process.env.npm_execpath, ...args], { cwd, stdio: 'pipe' });

test('the extension type-checks, and packs with a server that records and answers', () => {
  npm('ci', '--ignore-scripts');
  npm('run', 'typecheck');
  npm('run', 'package');
  const vsix = new ZipArchive(path.join(cwd, 'java-trace.vsix'));
  const unpacked = scratch(Object.fromEntries([...vsix.names()].map((name) => [name, vsix.read(name)])));
  const { root, line } = stageShop();
  const main = path.join(unpacked, 'extension/server/dist/cli/main.js');
  const run = (...args) =>
    execFileSync(process.execPath, [main, ...args], { cwd: root, encoding: 'utf8', stdio: 'pipe' });
  expect(() => run('record', 'Shop.java')).toThrow(/ArithmeticException/);
  expect(run('why')).toContain(line('total'));
});

test('only user settings can name a model', () => {
  const { properties } = require(path.join(cwd, 'package.json')).contributes.configuration;
  expect(properties['javaTrace.llm'].scope).toBe('machine');
});
