const { execFileSync } = require('node:child_process');
const { renameSync, rmSync, symlinkSync, truncateSync } = require('node:fs');
const { join, relative } = require('node:path');
const { UNWATCHED } = require('../../dist/base/task');
const { decodeSource } = require('../../dist/workspace/decode');
const { workspaceRootOf } = require('../../dist/workspace/root');
const { scratch, writeFiles } = require('../support/product');
const { open } = require('./support');

function listed(workspace, root) {
  workspace.refresh(UNWATCHED);
  return workspace.files().map((file) => relative(root, file));
}

const TEXT = "class Größe { char c = 'é'; }\r\n";
const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16LE', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE', utf16be(`\uFEFF${TEXT}`)],
  ['UTF-16BE', utf16be(TEXT)],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from(TEXT.slice(0, 20)), Buffer.from(TEXT.slice(20), 'latin1')])],
])('%s decodes to the same text (%#)', (_, bytes) => {
  expect(decodeSource(bytes)).toBe(TEXT);
});

test('build output is left out, but generated sources and look-alike packages and modules are not', () => {
  const sources = {
    'build/pom.xml': '<project><artifactId>build</artifactId></project>',
    'build/src/main/java/Module.java': '',
    'plain/bin/Script.java': '',
    'src/main/java/a/build/Plan.java': 'package a.build;',
    'src/main/java/target/deep/Aim.java': 'package target.deep;',
    'target/generated-sources/annotations/a/Made.java': 'package a;',
  };
  const root = scratch({
    ...sources,
    'pom.xml': '<project><artifactId>a</artifactId></project>',
    '.git/Old.java': '',
    'node_modules/x/Vendored.java': '',
    'src/main/java/.#Lock.java': '',
    'src/test/resources/Fixture.java': '',
    'target/classes/a/Copy.java': 'package a;',
    'target/generated-sources/delombok/a/Copy.java': 'package a;',
    'out/production/a/Copy.java': 'package a;',
  });
  expect(listed(open(root), root)).toEqual(Object.keys(sources).filter((name) => name.endsWith('.java')));
});

test('links are followed, and no loop or second path lists a file twice', () => {
  const root = scratch({ 'app/z/A.java': '', 'shared/B.java': '', 'unrelated/C.java': '' });
  const app = join(root, 'app');
  const links = { loop: app, up: root, alias: 'z', self: 'self', linked: '../shared', 'Gone.java': 'nowhere' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(app, name));
  const workspace = open(app);
  expect(listed(workspace, app)).toEqual(['linked/B.java', 'z/A.java']);
  workspace.open(join(app, 'alias/A.java'), 'edited');
  expect(workspace.admit(join(app, 'alias/A.java'), UNWATCHED)).toBe(join(app, 'z/A.java'));
  expect(workspace.text(join(app, 'z/A.java')).content).toBe('edited');
  expect(listed(workspace, app)).toHaveLength(2);
});

test('a file that cannot be read is named, and a pipe is not waited for', () => {
  const root = scratch({ 'A.java': '', 'Huge.java': '' });
  truncateSync(join(root, 'Huge.java'), 2 ** 31);
  execFileSync('mkfifo', [join(root, 'Pipe.java')]);
  const workspace = open(root);
  expect(() => workspace.admit(join(root, 'Huge.java'), UNWATCHED)).toThrow(/Huge.java.*larger than 32 MB/);
  expect(() => workspace.admit(join(root, 'Pipe.java'), UNWATCHED)).toThrow(/not a regular file/);
  expect(() => workspace.admit(join(root, 'None.java'), UNWATCHED)).toThrow(/no such file/);
  expect(workspace.fileProblems()).toEqual([expect.stringMatching(/Huge.java was left out/)]);
});

test('created, changed, renamed and deleted files are noticed with no notification', () => {
  const root = scratch({ 'A.java': 'one', 'p/B.java': '', 'Same.java': 'same' });
  const workspace = open(root);
  const same = workspace.text(join(root, 'Same.java'));
  expect(workspace.text(join(root, 'A.java')).content).toBe('one');
  writeFiles(root, { 'A.java': 'two', 'new/deep/C.java': '', 'Same.java': 'same' });
  renameSync(join(root, 'p'), join(root, 'q'));
  expect(listed(workspace, root)).toEqual(['A.java', 'Same.java', 'new/deep/C.java', 'q/B.java']);
  expect(workspace.text(join(root, 'A.java')).content).toBe('two');
  expect(workspace.text(join(root, 'Same.java'))).toBe(same);
  rmSync(join(root, 'A.java'));
  expect(listed(workspace, root)).not.toContain('A.java');
  expect(workspace.text(join(root, 'A.java'))).toBeUndefined();
});

test('a buffer wins over the disk until it is closed, even one that was never saved', () => {
  const root = scratch({ 'A.java': 'saved' });
  const [saved, unsaved] = [join(root, 'A.java'), join(root, 'New.java')];
  const workspace = open(root);
  workspace.open(saved, 'typed');
  workspace.open(unsaved, 'new');
  writeFiles(root, { 'A.java': 'saved again' });
  expect(listed(workspace, root)).toEqual(['A.java', 'New.java']);
  expect(workspace.text(saved).content).toBe('typed');
  workspace.close(saved);
  workspace.close(unsaved);
  expect(listed(workspace, root)).toEqual(['A.java']);
  expect(workspace.text(saved).content).toBe('saved again');
});

test('folders come and go, and a file outside them brings its neighbours', () => {
  const root = scratch({ 'a/A.java': '', 'b/B.java': '', 'c/p/C.java': 'package p;', 'c/q/D.java': 'package q;' });
  const workspace = open([join(root, 'a'), join(root, 'b')]);
  expect(listed(workspace, root)).toEqual(['a/A.java', 'b/B.java']);
  workspace.setFolders([join(root, 'b')]);
  workspace.admit(join(root, 'c/p/C.java'), UNWATCHED);
  expect(listed(workspace, root)).toEqual(['b/B.java', 'c/p/C.java', 'c/q/D.java']);
  expect(workspace.sourceRoots()).toEqual([join(root, 'b'), join(root, 'c')]);
});

const modules = (name) => `<project><modules><module>${name}</module></modules></project>`;

test.each([
  ['the source root', 'x/a/b/A.java', 'x', {}],
  ['the folder, where the path does not spell the package', 'x/y/A.java', 'x/y', {}],
  ['the folder with the libraries', 'x/src/a/b/A.java', 'x', { 'x/lib/l.jar': '' }],
  ['the nearest POM', 'x/m/src/main/java/a/b/A.java', 'x/m', { 'x/m/pom.xml': '', 'x/pom.xml': modules('other') }],
  ['the POM that aggregates it', 'x/m/src/main/java/a/b/A.java', 'x', { 'x/m/pom.xml': '', 'x/pom.xml': modules('m') }],
  ["Gradle's settings", 'x/m/src/main/java/a/b/A.java', 'x', { 'x/m/build.gradle': '', 'x/settings.gradle.kts': '' }],
  ['an Eclipse project', 'x/code/a/b/A.java', 'x', { 'x/.project': '' }],
])("a file's workspace is %s", (_, file, expected, others) => {
  const root = scratch({ [file]: 'package a.b;', ...others });
  expect(workspaceRootOf(join(root, file))).toBe(join(root, expected));
});
