const path = require('node:path');
const fs = require('node:fs');
const { UNWATCHED } = require('../../dist/base/task');
const { recordTest } = require('../../dist/record/record');
const { showValue } = require('../../dist/trace/values');
const { run, scratch } = require('../support/product');
const { audit } = require('./audit');
const { open, sitesOf, stepsOf } = require('./support');

const dependency = (coordinates) => {
  const [group, artifact, version] = coordinates.split(':');
  return `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version></dependency>`;
};
const LIBRARIES = [
  'org.junit.jupiter:junit-jupiter:5.13.4',
  'org.junit.vintage:junit-vintage-engine:5.13.4',
  'org.mockito:mockito-core:5.20.0',
];

const PROJECT = {
  'pom.xml': `<project><modelVersion>4.0.0</modelVersion>
    <groupId>till</groupId><artifactId>till</artifactId><version>1</version>
    <properties><maven.compiler.release>11</maven.compiler.release></properties>
    <dependencies>${LIBRARIES.map(dependency).join('')}</dependencies>
    <build><plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.13.0</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.2.5</version><configuration>
        <argLine>-Xmx256m -XX:TieredStopAtLevel=1 @{jacoco}</argLine><reuseForks>false</reuseForks>
        <testFailureIgnore>true</testFailureIgnore>
      </configuration></plugin>
      <plugin><groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId><version>0.8.14</version><executions>
        <execution><id>agent</id><goals><goal>prepare-agent</goal></goals>
          <configuration><propertyName>jacoco</propertyName><includes><include>till.*</include></includes></configuration>
        </execution>
        <execution><id>report</id><phase>test</phase><goals><goal>report</goal></goals></execution>
      </executions></plugin>
    </plugins></build></project>`,
  'src/main/java/till/Till.java': `package till;
    public final class Till {
      private long total;
      public Till(long start) { total = start; }
      public long add(long amount, String note) {
        synchronized (this) { total += amount > 0 ? amount : 0; }
        return total;
      }
    }`,
  'src/test/java/till/NewTest.java': `package till;
    import static org.junit.jupiter.api.Assertions.*;
    import static org.mockito.Mockito.*;
    import org.junit.jupiter.api.*;
    class NewTest {
      @Test void mocked() {
        Till till = mock(Till.class);
        when(till.add(1, "")).thenReturn(9L);
        assertEquals(9, till.add(1, ""));
        assertEquals(3, spy(new Till(1)).add(2, ""));
      }
      @Test void fails() { assertEquals(4, new Till(1).add(2, "")); }
      @Test void skipped() { Assumptions.assumeTrue(false); }
    }`,
  'src/test/java/till/OldTest.java': `package till;
    import org.junit.Test;
    public class OldTest {
      @Test(expected = RuntimeException.class) public void expects() { throw new IllegalStateException(); }
    }`,
};

describe('a Maven build with forks, a fixed argLine, JaCoCo and Mockito', () => {
  let root, outcome, trace;
  beforeAll(async () => {
    root = scratch(PROJECT);
    const env = { MAVEN_OPTS: '-XX:TieredStopAtLevel=1' };
    outcome = await run(['record', '-o', 'run.trace', '--', 'mvn', '--batch-mode', 'test'], { cwd: root, env });
    trace = open(root, 'run.trace');
  });

  test('has its usual results and coverage', () => {
    expect(outcome.stdout).toMatch(/Tests run: 4, Failures: 1, Errors: 0, Skipped: 1\n/);
    expect(outcome.stdout + outcome.stderr).not.toMatch(/Picked up|does not match/);
    expect(fs.readFileSync(path.join(root, 'target/site/jacoco/jacoco.csv'), 'utf8')).toMatch(
      /^till,till,Till,\d,[1-9]\d/m,
    );
  });

  test("is recorded without JaCoCo's probes", () => {
    expect([trace.jvms.length, trace.gaps, audit(trace).faults]).toEqual([2, [], []]);
    expect(sitesOf(trace).filter(({ kind }) => kind === 'writeElement')).toEqual([]);
    expect(trace.jvms[0].classPath).toContainEqual(expect.stringContaining('mockito-core'));
  });

  test('knows its tests and their failures', () => {
    const verdicts = trace.tests.map(({ className, method, failure }) => [
      `${className}.${method}`,
      failure === undefined ? 'passed' : showValue(trace.valueAt(failure)),
    ]);
    expect(Object.fromEntries(verdicts)).toEqual({
      'till.NewTest.mocked': 'passed',
      'till.NewTest.fails': 'AssertionFailedError("expected: <4> but was: <3>")',
      'till.NewTest.skipped': 'passed',
      'till.OldTest.expects': 'passed',
    });
    expect(trace.uncaught).toEqual([]);
  });

  test('takes a call of a mock for a library call, and of a spy for the real one', () => {
    const { start, end } = trace.tests.find(({ method }) => method === 'mocked');
    const calls = stepsOf(trace, 'call', 'add').filter((step) => step > start && step < end);
    expect(calls.map((step) => trace.call(step).callee !== undefined)).toEqual([false, false, true]);
  });

  test.each([
    ['NewTest', 'fails', 1],
    ['OldTest', 'expects', 0],
  ])('runs %s.%s alone in a folder with no build', async (name, method, status) => {
    const sources = Object.entries(PROJECT).filter(([file]) => file.endsWith('.java'));
    const plain = scratch(Object.fromEntries(sources.map(([file, text]) => [`till/${path.basename(file)}`, text])));
    // Surefire brings the launcher with it, and keeps it off the tests' own class path.
    const jars = trace.jvms[0].classPath.filter((entry) => entry.endsWith('.jar'));
    const launcher = jars
      .find((jar) => jar.includes('junit-platform-engine'))
      .replaceAll('platform-engine', 'platform-launcher');
    const options = { task: UNWATCHED, classPath: [...jars, launcher], onOutput: () => undefined };
    const { file, exitStatus } = await recordTest(
      path.join(plain, `till/${name}.java`),
      { className: `till.${name}`, method },
      options,
    );
    expect([open(file).tests.map((test) => test.method), exitStatus]).toEqual([[method], status]);
  });
});
