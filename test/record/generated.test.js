const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { connect } = require('../support/client');
const { javac } = require('../support/javac');
const { installedJdks } = require('../support/jdks');
const { lineOf, readMarkers } = require('../support/markers');
const { run, scratch, writeFiles } = require('../support/product');
const { open, program, stored, tool } = require('./support');

const SHOP = 'src/main/java/shop';
const { files: SOURCES, questions } = readMarkers({
  [`${SHOP}/Fills.java`]: 'package shop; @interface Fills { int value(); }',
  [`${SHOP}/Box.java`]: 'package shop; public class Box { public int size; public String label; }',
  [`${SHOP}/Main.java`]: `package shop;
    public class Main {
      public static void main(String[] args) throws Exception {
        Filler filler = (Filler) Class.forName(Filler.class.getName() + "Impl").getConstructor().newInstance();
        Box box = new Box();
        box.size = -1;
        filler.fill(box);
        System.out.println(box./*?size*/size);
        System.out.println(box./*?label*/label.length());
      }
    }`,
});
const filler = (size) => ({
  [`${SHOP}/Filler.java`]: `package shop; @Fills(${size}) interface Filler { void fill(Box box); }`,
});

const MAVEN = {
  files: { 'pom.xml': '<project><artifactId>shop</artifactId></project>', '.gitignore': 'target\n' },
  classes: 'target/classes',
  generated: 'target/generated-sources/annotations',
};
const MAVEN_TESTS = {
  ...MAVEN,
  classes: 'target/test-classes',
  generated: 'target/generated-test-sources/test-annotations',
};
const GRADLE = {
  files: { 'build.gradle': '', '.gitignore': 'build\n' },
  classes: 'build/classes/java/main',
  generated: 'build/generated/sources/annotationProcessor/java/main',
};

/** A class folder outside every workspace, with the processor and the build tool. */
let tools;
beforeAll(async () => {
  const root = scratch({
    ...program('Setters.java'),
    ...program('CleanBuild.java'),
    'out/META-INF/services/javax.annotation.processing.Processor': 'Setters',
  });
  const [oldest] = installedJdks().sort((a, b) => a.feature - b.feature);
  await javac(root, ['Setters.java', 'CleanBuild.java'], { home: oldest.home });
  tools = path.join(root, 'out');
});

const projectOf = (layout, size) => scratch({ ...layout.files, ...SOURCES, ...filler(size) });

const buildArguments = ({ classes, generated }, encoding = 'UTF-8', where = 'forked') => [
  ...['-XX:TieredStopAtLevel=1', '-cp', tools, 'CleanBuild'],
  ...[classes, generated, encoding, where],
];

const build = (root, layout) => execFileSync(tool('java'), buildArguments(layout), { cwd: root });

async function ask(client, name, terms = {}) {
  const { file, position } = questions[name];
  const answer = await client.request('trace/lastWrite', { textDocument: client.document(file), position, ...terms });
  const writers = answer.writers.map(({ location, evidence }) => `${lineOf(client.root, location)} ${evidence}`);
  return { writers, notes: answer.notes };
}

/** The processor writes as many more lines of header as the size. */
const storeOfSize = ({ generated }, size) => `${generated}/shop/FillerImpl.java:${5 + size}`;
const storeOfLabel = ({ generated }, size) => `${generated}/made/Labels.java:${5 + size}`;

test.each([
  ['Maven', 'forked', 'UTF-8', MAVEN],
  ["Maven's tests", 'inside', 'UTF-8', MAVEN_TESTS],
  ['Gradle', 'forked', 'ISO-8859-1', GRADLE],
])('what the recorded build generates is recorded: %s, %s, %s', async (_, where, encoding, layout) => {
  const root = projectOf(layout, 1);
  const client = await connect(root);
  expect((await ask(client, 'size')).writers.join()).not.toContain('FillerImpl');

  // First with no generated file, then over files that the build replaces.
  for (const size of [1, 4]) {
    writeFiles(root, filler(size));
    const command = [tool('java'), ...buildArguments(layout, encoding, where)];
    const { stdout, stderr } = await run(['record', '--', ...command], { cwd: root });
    expect([stdout, stderr]).toEqual([`${size}\n7\n`, expect.stringMatching(/^[^\n]*Recorded [^\n]*\n$/)]);
    expect(await ask(client, 'size')).toEqual({ writers: [`${storeOfSize(layout, size)} recorded`], notes: [] });
    expect(await ask(client, 'label')).toEqual({ writers: [`${storeOfLabel(layout, size)} recorded`], notes: [] });
  }
  const { writers } = await ask(client, 'size', { static: true });
  expect(writers).toContainEqual(expect.stringContaining(`${storeOfSize(layout, 4)} `));
  await client.stop();
});

test("a class gets its own module's generated source, and never a delombok copy", async () => {
  const root = scratch({
    'pom.xml': '<project><modules><module>a</module><module>b</module></modules></project>',
  });
  for (const [module, size] of Object.entries({ a: 2, b: 3 })) {
    writeFiles(path.join(root, module), { ...MAVEN.files, ...SOURCES, ...filler(size) });
    build(path.join(root, module), MAVEN);
  }
  fs.cpSync(path.join(root, 'b', SHOP), path.join(root, 'b/target/generated-sources/delombok/shop'), {
    recursive: true,
  });
  await run(['record', '-o', 'run.trace', '--', tool('java'), '-cp', 'b/target/classes', 'shop.Main'], { cwd: root });
  const { sources } = open(root, 'run.trace');
  expect(sources.map(({ relative }) => relative).sort()).toEqual([
    ...['Box', 'Filler', 'Main'].map((name) => `b/${SHOP}/${name}.java`),
    `b/${MAVEN.generated}/made/Labels.java`,
    `b/${MAVEN.generated}/shop/FillerImpl.java`,
  ]);
});

describe('a source file by itself', () => {
  async function record(root, options, env) {
    const args = ['record', '--no-build', '-o', 'run.trace', ...options, `${SHOP}/Main.java`];
    const { stdout, stderr } = await run(args, { cwd: root, env });
    expect(stderr).toMatch(/^[^\n]*Recorded [^\n]*\n$/);
    const trace = open(root, 'run.trace');
    return { stdout, sizes: stored(trace, 'size'), gaps: trace.gaps };
  }

  test.each(installedJdks())('runs the processors of its class path on Java $feature', async ({ home }) => {
    const root = scratch({ ...SOURCES, ...filler(2) });
    const outcome = await record(root, ['--class-path', tools], { JAVA_HOME: home });
    expect(outcome).toEqual({ stdout: '2\n7\n', sizes: ['-1'], gaps: [] });
    expect(fs.readdirSync(root).sort()).toEqual(['run.trace', 'src']);
  });

  test('is compiled with what a build generated, unless a processor makes that anew', async () => {
    const root = projectOf(MAVEN, 2);
    build(root, MAVEN);
    expect(await record(root, [])).toEqual({ stdout: '2\n7\n', sizes: ['-1', '2'], gaps: [] });
    writeFiles(root, filler(3));
    expect(await record(root, ['--class-path', tools])).toEqual({ stdout: '3\n7\n', sizes: ['-1'], gaps: [] });
  });
});
