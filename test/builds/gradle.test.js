// Gradle 8.11.1 with Isolated Projects. Its engine comes from Maven's repository, and gradle/ makes a command of it.
const fs = require('node:fs');
const path = require('node:path');
const { connect } = require('../support/client');
const { jarsOf } = require('../support/jars');
const { javac } = require('../support/javac');
const { installedJdks } = require('../support/jdks');
const { readMarkers } = require('../support/markers');
const { run, scratch } = require('../support/product');
const { AS_PLUGIN, recordFromLens, script, writersOf } = require('./support');

// This Gradle runs on no later Java, and the launcher on no earlier one.
const jdk = installedJdks().find(({ feature }) => feature >= 11 && feature <= 23);

const OPENED = 'lang lang.invoke util util.concurrent.atomic nio.charset net'
  .split(' ')
  .map((name) => `java.base/java.${name}`);
// The engine's jar lacks the compiler's plugin, so javac runs as a program.
const FORKED_COMPILER = `gradle.lifecycle.beforeProject { it.tasks.withType(JavaCompile).configureEach { task ->
  task.options.incremental = false
  task.options.fork = true
  task.options.forkOptions.javaHome = new File(System.getProperty('java.home'))
} }`;

const MAIN = 'parts/till/src/main/java/Main.java';
const TEST = 'parts/till/src/checks/java/TotalTest.java';
const { files, questions } = readMarkers({
  'gradle.properties': 'org.gradle.unsafe.isolated-projects=true',
  'settings.gradle': "include 'app', 'rates'\nproject(':app').projectDir = file('parts/till')",
  'rates/build.gradle': "plugins { id 'java-library' }",
  'rates/src/main/java/Flat.java': `public class Flat implements java.util.function.Consumer<int[]> {
  public void accept(int[] price) { price[0] = 12; /*=price*/ }
}`,
  'rates/src/main/resources/META-INF/services/java.util.function.Consumer': 'Flat',
  'parts/till/build.gradle': `plugins { id 'application' }
application { applicationDefaultJvmArgs = ['-Dtown=Besançon & 100%'] }
sourceSets { checks { compileClasspath += main.output; runtimeClasspath += main.runtimeClasspath } }
dependencies { runtimeOnly project(':rates'); checksImplementation files(ENGINE) }
compileJava.options.compilerArgs << '-parameters'
['checks', 'slowChecks'].each { name ->
  tasks.register(name, Test) {
    testClassesDirs = sourceSets.checks.output.classesDirs
    classpath = sourceSets.checks.runtimeClasspath
    scanForTestClasses = false
    include '**/*Test.class'
    if (name == 'checks') filter.excludeTestsMatching '*TotalTest'
  }
}`,
  [MAIN]: `public class Main {
  @SuppressWarnings("unchecked")
  static int total() {
    int[] price = {0};
    java.util.ServiceLoader.load(java.util.function.Consumer.class).iterator().next().accept(price);
    return price/*?price*/[0];
  }
  public static void main(String[] words) throws Exception {
    String name = Main.class.getMethod("main", String[].class).getParameters()[0].getName();
    System.out.println(total() + " " + name + " " + System.getProperty("town").endsWith("on & 100%"));
  }
}`,
  // The engine runs tests with its own renamed copy of JUnit, for which it cannot scan.
  [TEST]: `import org.gradle.internal.impldep.org.junit.Test;
public class TotalTest { @Test public void adds() { Main.total(); } }`,
});

const recordedWriter = [`${questions.price.writers[0]} recorded`];

(jdk ? describe : describe.skip)('a Gradle build', () => {
  let root, client;

  beforeAll(async () => {
    const needed = /(gradle-api|groovy(-(ant|json|xml|templates|nio|datetime))?|kotlin-stdlib)-[\d.]+jar$/;
    const jars = jarsOf('dev.gradleplugins:gradle-api:8.11.1').filter((jar) => needed.test(jar));
    const home = scratch({ 'init.d/compiler.gradle': FORKED_COMPILER });
    const classPath = [path.join(home, 'launcher'), ...jars].join(path.delimiter);
    const sources = fs.readdirSync(path.join(__dirname, 'gradle')).map((name) => path.join(__dirname, 'gradle', name));
    const tool = (name) => path.join(jdk.home, 'bin', name);
    await javac(home, sources, { into: 'launcher', classPath: jars, home: jdk.home });

    const build = 'parts/till/build.gradle';
    root = scratch({ ...files, [build]: files[build].replace('ENGINE', JSON.stringify(jars[0])) });
    const opens = [...OPENED, 'java.prefs/java.util.prefs'].map((name) => `--add-opens=${name}=ALL-UNNAMED`);
    const java = [
      tool('java'),
      '-XX:TieredStopAtLevel=1',
      '-XX:+UseSerialGC',
      ...opens,
      '-cp',
      classPath,
      'GradleLauncher',
    ];
    script(path.join(root, 'gradlew'), `exec '${[...java, '--offline', '-g', home].join("' '")}' "$@"`);
    client = await connect(root, { capabilities: AS_PLUGIN });
  }, 300_000);

  test("the lens on a main runs what the build makes, with the application's options", async () => {
    expect(await recordFromLens(client, MAIN)).toMatchObject({ exitStatus: 0, notes: [], printed: '12 words true\n' });
    expect(await writersOf(client, questions.price)).toEqual(recordedWriter);
  });

  test("the lens on a test finds the subproject's task that runs it", async () => {
    expect(await recordFromLens(client, TEST)).toMatchObject({ exitStatus: 0 });
    const { recording } = await client.request('trace/status', {});
    expect(recording.command.slice(1)).toEqual([':app:slowChecks', '--tests', 'TotalTest.adds']);
    expect(await writersOf(client, questions.price)).toEqual(recordedWriter);
  });

  test('--ask-build gets the class path', async () => {
    expect((await run(['doctor', '--ask-build'], { cwd: root })).stderr).toContain('a class path of 1 jar');
  });
});
