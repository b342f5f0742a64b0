// Which tests failed is what their frameworks say. In each program the tests whose names have `fails` do.
const { connect } = require('../support/client');
const { jarsOfEach } = require('../support/jars');
const { recordedRun } = require('./support');

const JUNIT_3 = `import junit.framework.*;
public class Main {
  public abstract static class Base extends TestCase {
    public void test_failsInherited() { assertEquals(1, size()); }
    public void testPasses() { assertEquals(2, size()); }
    abstract int size();
  }
  public static class Child extends Base { int size() { return 2; } }
  public static void main(String[] args) { RUN; }
}`;

const JUNIT_4 = `import org.junit.*;
import org.junit.rules.ExpectedException;
import org.junit.runner.JUnitCore;
public class Main {
  public static class Rules {
    @Rule public ExpectedException thrown = ExpectedException.none();
    @Test public void expects() { thrown.expect(IllegalStateException.class); throw new IllegalStateException(); }
    @Test(expected = IllegalStateException.class) public void failsToThrow() { System.out.print(""); }
    @Test public void assumes() { Assume.assumeTrue(false); }
    @Test(timeout = 60000) public void failsOnItsOwnThread() { Assert.assertEquals(1, "".length()); }
    @Test public void runsOthers() { JUnitCore.runClasses(Inner.class); }
  }
  public static class Inner { @Test public void breaks() { Assert.fail(); } }
  public static class SetUp {
    @Before public void prepare() { throw new IllegalStateException(); }
    @Test public void failsBefore() { }
  }
  public static class failsAsAClass {
    @BeforeClass public static void prepare() { throw new IllegalStateException(); }
    @Test public void never() { }
  }
  public static void main(String[] args) { JUnitCore.runClasses(Rules.class, SetUp.class, failsAsAClass.class); }
}`;

const JUPITER = `import java.lang.annotation.*;
import java.util.*;
import org.junit.jupiter.api.*;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.*;
public class Main {
  @Retention(RetentionPolicy.RUNTIME) @Test @interface Fast { }
  static class Kinds {
    @Fast void failsComposed() { Assertions.assertEquals(1, "".length()); }
    @Test void assumes() { Assumptions.assumeTrue(false); }
    @TestFactory List<DynamicTest> failsDynamically() { return List.of(DynamicTest.dynamicTest("a", () -> Assertions.fail())); }
    @TestFactory List<DynamicTest> failsToMakeTests() { throw new IllegalStateException(); }
  }
  static class SetUp {
    @BeforeEach void prepare() { throw new IllegalStateException(); }
    @Test void failsBefore() { }
  }
  static class TearDown {
    @AfterEach void clean() { throw new IllegalStateException(); }
    @Test void failsAfter() { }
  }
  public static void main(String[] args) {
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    for (Class<?> each : List.of(Kinds.class, SetUp.class, TearDown.class)) request.selectors(DiscoverySelectors.selectClass(each));
    LauncherFactory.create().execute(request.build());
  }
}`;

const TESTNG = `import org.testng.*;
import org.testng.annotations.*;
public class Main {
  @Test public static class Whole {
    public void failsByItsClass() { Assert.assertEquals("".length(), 1); }
    @Test(expectedExceptions = IllegalStateException.class) public void expects() { throw new IllegalStateException(); }
    public void skips() { throw new SkipException(""); }
  }
  public static class SetUp {
    @BeforeMethod public void failsToPrepare() { throw new IllegalStateException(); }
    @Test public void never() { }
  }
  public static void main(String[] args) {
    for (Class<?> each : new Class<?>[] {Whole.class, SetUp.class}) {
      TestNG runner = new TestNG(false);
      runner.setTestClasses(new Class<?>[] {each});
      runner.run();
    }
  }
}`;

const jupiter = (version, platform) => [
  `org.junit.jupiter:junit-jupiter-engine:${version}`,
  `org.junit.platform:junit-platform-launcher:${platform}`,
];

const RUNS = [
  ['JUnit 3', ['junit:junit:3.8.2'], JUNIT_3.replace('RUN', 'new TestSuite(Child.class).run(new TestResult())'), 2],
  [
    'JUnit 3 under 4',
    ['junit:junit:4.13.2'],
    JUNIT_3.replace('RUN', 'org.junit.runner.JUnitCore.runClasses(Child.class)'),
    2,
  ],
  ['JUnit 4', ['junit:junit:4.13.2'], JUNIT_4, 7],
  ['JUnit 5', jupiter('5.13.4', '1.13.4'), JUPITER, 6],
  ['JUnit 6', jupiter('6.0.3', '6.0.3'), JUPITER, 6],
  ['TestNG 6', ['org.testng:testng:6.14.3'], TESTNG, 4],
  ['TestNG 7', ['org.testng:testng:7.10.2'], TESTNG, 4],
];

let classPaths;
beforeAll(() => {
  const found = jarsOfEach(RUNS.map(([, libraries]) => libraries));
  classPaths = new Map(RUNS.map(([, libraries], at) => [libraries, found[at]]));
}, 600_000);

test.each(RUNS)('%s', async (_, libraries, source, total) => {
  const { root, said } = await recordedRun({ 'Main.java': source }, classPaths.get(libraries));
  const client = await connect(root);
  const { tests } = (await client.request('trace/status', {})).recording;
  const failed = tests.filter((each) => each.failed).map(({ name }) => name);
  const expected = [...new Set(source.match(/\w*fails\w+/g))];
  expect(failed.map((name) => name.replace(/.*[#$]/, '')).sort()).toEqual(expected.sort());
  expect(tests).toHaveLength(total);
  expect(said).toContain(`failed: ${failed[0]}`);
  expect(said.trim()).toMatch(/java-trace suspects.*$/);
  for (const test of failed) expect((await client.request('trace/suspects', { test })).failure.test).toBe(test);
});
