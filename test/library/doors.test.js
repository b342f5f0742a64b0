// Each way by which a library can store into what the application holds, with values that are equal where they can be.
const fs = require('node:fs');
const path = require('node:path');
const { check, checkStaged, stage } = require('../support/check');
const { javac } = require('../support/javac');
const { installedJdks, twoJdks } = require('../support/jdks');
const { run, scratch } = require('../support/product');
const { compiled, recorded } = require('./support');

const read = (name) => fs.readFileSync(path.join(__dirname, 'doors', name), 'utf8');

let classPath;
beforeAll(async () => {
  classPath = [await compiled({ 'lib/Lib.java': read('lib/Lib.java') })];
});

describe.each(twoJdks())('on Java $feature', ({ home: javaHome }) => {
  test('fields and arrays', () =>
    check({ 'Fields.java': read('Fields.java') }, { recorded: true, classPath, javaHome }));

  test.each([
    ['ArrayList', 'HashMap', 'HashSet'],
    ['LinkedList', 'TreeMap', 'TreeSet'],
    ['Vector', 'ConcurrentHashMap', 'LinkedHashSet'],
  ])('%s, %s and %s', (list, map, set) => {
    const text = read('Containers.java')
      .replace('lists(new ArrayList', `lists(new ${list}`)
      .replace('maps(new HashMap', `maps(new ${map}`)
      .replace('sets(new HashSet', `sets(new ${set}`);
    return check({ 'Containers.java': text }, { recorded: true, classPath, javaHome });
  });
});

test('a class with no source that assigns a field directly, as Kotlin or a generated accessor does', async () => {
  const staged = stage({
    'Main.java': `public class Main {
        static int total;
        int count;

        public static void main(String[] args) throws Exception {
            Main main = new Main();
            main.count = total = 1;
            ((Runnable) Class.forName("Accessor").getConstructor(Main.class).newInstance(main)).run(); /*=count*/ /*=total*/
            System.out.println(main./*?count*/count + /*?total*/total);
            byte[] bytes = Main.class.getResourceAsStream("Accessor.class").readAllBytes();
            Class<?> hidden = java.lang.invoke.MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
            ((Runnable) hidden.getConstructor(Main.class).newInstance(main)).run(); /*=hidden*/
            System.out.println(main./*?hidden*/count);
        }
    }`,
  });
  const folder = scratch({
    'Accessor.java': `public class Accessor implements Runnable {
        private final Main main;
        public Accessor(Main main) { this.main = main; }
        public void run() { main.count = Main.total = 1; }
    }`,
  });
  const bin = path.join(installedJdks()[0].home, 'bin');
  await javac(folder, ['Accessor.java', path.join(staged.root, 'Main.java')], { into: '.' });
  // Generators write class files as old as Java 1.1.
  const accessor = fs.readFileSync(path.join(folder, 'Accessor.class'));
  accessor.writeUInt16BE(45, 6);
  fs.writeFileSync(path.join(folder, 'Accessor.class'), accessor);
  const trace = path.join(folder, 'run.trace');
  await run(['record', '-o', trace, '--', path.join(bin, 'java'), '-cp', folder, 'Main'], { cwd: staged.root });
  await checkStaged(staged, { trace });
});

test('expand shows what a library stored, and what a clone began with', async () => {
  const { ask } = await recorded(
    `public class Main implements Cloneable {
        String city = "York";
        int floor = 3;

        public static void main(String[] args) throws Exception {
            Main main = new Main();
            lib.Lib.byField(main, "city", "Madison");
            Object copy = main.clone();
            Object[] both = {/*?main*/main, /*?copy*/copy};
        }
    }`,
    { classPath, settings: { classPath } },
  );
  const fields = { 'city|java.lang.String': 'Madison', 'floor|int': '3' };
  expect((await ask('expand', 'main')).tree).toEqual({ 'main|Main': fields });
  expect((await ask('expand', 'copy')).tree).toEqual({ 'copy|Main': fields });
});

test("a callback on a library's own thread is not sure of a parameter that the log does not account for", async () => {
  const { ask, linesOf, marked } = await recorded(
    `public class Main {
        public static void main(String[] args) {
            var future = new java.util.concurrent.CompletableFuture<Integer>();
            var done = future.thenAcceptAsync(number -> System.out.println(/*?number*/number)); /*=number*/
            future.complete(7);
            done.join();
        }
    }`,
  );
  const { writers, complete } = await ask('lastWrite', 'number');
  expect(linesOf(writers)).toEqual(expect.arrayContaining(marked('number')));
  expect([complete, ...new Set(writers.map(({ evidence }) => evidence))]).toEqual([false, 'possible']);
});
