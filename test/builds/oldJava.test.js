// Recording on runtimes of Java 8 and 11, which `.ci/install-runtimes` fetches. The default JDK compiles for them.
const fs = require('node:fs');
const path = require('node:path');
const { tool } = require('../record/support');
const { checkStaged, record, stage } = require('../support/check');
const { REPOSITORY, run, scratch } = require('../support/product');
const { script } = require('./support');

const CASES = ['Atomics', 'Beans', 'Buffers', 'Keys', 'Lists', 'Maps', 'Threads', 'Views'].map(
  (name) => `library/${name}.java`,
);

// What has other insides on Java 8: Unsafe, handles, strings and Properties.
const OTHER_INSIDES = `import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.*;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
public class Main {
  volatile int count;
  public static void main(String[] args) throws Throwable {
    Field field = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
    field.setAccessible(true);
    Object unsafe = field.get(null);
    Main made = (Main) unsafe.getClass().getMethod("allocateInstance", Class.class).invoke(unsafe, Main.class); /*=blank*/
    System.out.println(made./*?blank*/count);
    AtomicIntegerFieldUpdater.newUpdater(Main.class, "count").compareAndSet(made, 0, 0); /*=updated*/
    System.out.println(made./*?updated*/count);
    MethodHandles.lookup().findSetter(Main.class, "count", int.class).invoke(made, 0); /*=handled*/
    System.out.println(made./*?handled*/count);
    Map<String, Integer> caseless = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    caseless.put("Key", 1);
    caseless.put("KEY", 1); /*=caseless*/
    System.out.println(caseless./*?caseless*/get("Key"));
    Properties settings = new Properties();
    settings.setProperty("mode", "fast"); /*=mode*/
    System.out.println(settings./*?mode*/getProperty("mode"));
  }
}`;

const read = (name) => fs.readFileSync(path.join(REPOSITORY, 'test/cases', name), 'utf8');

for (const [release, home] of [
  [8, 'jre'],
  [11, 'lib/jvm'],
]) {
  const runtime = path.join(REPOSITORY, `.runtimes/java-${release}`, home);

  (fs.existsSync(runtime) ? describe : describe.skip)(`on Java ${release}`, () => {
    let javaHome;

    beforeAll(() => {
      javaHome = scratch();
      fs.symlinkSync(path.join(runtime, 'lib'), path.join(javaHome, 'lib'));
      script(path.join(javaHome, 'bin/java'), `exec '${runtime}/bin/java' "$@"`);
      script(path.join(javaHome, 'bin/javac'), `exec '${tool('javac')}' --release ${release} "$@"`);
    });

    test('the JVM prints nothing of its own', async () => {
      const print =
        'System.out.println(java.util.Arrays.asList(System.getProperty("java.specification.version")).get(0));';
      const cwd = scratch({ 'Main.java': `class Main { public static void main(String[] args) { ${print} } }` });
      expect(await run(['record', '--java-home', javaHome, 'Main.java'], { cwd })).toEqual({
        status: 0,
        stdout: release === 8 ? '1.8\n' : '11\n',
        stderr: expect.stringMatching(/^java-trace: Recorded .*\n$/),
      });
    });

    test.each([['Main.java', OTHER_INSIDES], ...CASES.map((name) => [path.basename(name), read(name)])])(
      '%s is answered as on later releases',
      async (name, text) => {
        const staged = stage({ [name]: text });
        await checkStaged(staged, { javaHome, trace: await record(staged, { javaHome, release }) });
      },
    );
  });
}
