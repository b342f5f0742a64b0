// Where the recording cannot know, it must not say `recorded`.
const fs = require('node:fs');
const path = require('node:path');
const { checkStaged, stage } = require('../support/check');
const { javac } = require('../support/javac');
const { installedJdks } = require('../support/jdks');
const { run, scratch } = require('../support/product');
const { lineOf, replay } = require('./support');

const evidenceOf = ({ writers }) => writers.map((write) => `${lineOf(write)} ${write.evidence}`);

test('stores that raced are all possible, and a hand-off is recorded', async () => {
  // The class's initialiser holds the other thread up inside its store, until this one has stored too.
  const { ask, marked } = await replay({
    'Main.java': `public class Main {
    static final Thread other = new Thread(() -> Slow.shared = 1); /*=raced*/
    static int handed;
    static class Slow {
        static int shared;
        static {
            other.start();
            try { Thread.sleep(300); } catch (InterruptedException e) {}
            shared = 1; /*=raced*/
        }
    }
    public static void main(String[] args) throws Exception {
        Class.forName("Main$Slow");
        other.join();
        System.out.println(Slow./*?raced*/shared);
        handed = 1;
        Thread worker = new Thread(() -> handed = 1, "worker"); /*=handed*/
        worker.start();
        worker.join();
        System.out.println(/*?handed*/handed);
    }
}`,
  });
  const raced = await ask('lastWrite', 'raced');
  expect(evidenceOf(raced)).toEqual(marked('raced').map((line) => `${line} possible`));
  expect(raced.notes).toEqual([expect.stringMatching(/raced/)]);
  expect((await ask('lastWrite', 'handed')).writers).toMatchObject([{ evidence: 'recorded', thread: 'worker' }]);
});

test("an excluded class's stores belong to the calls into it", async () => {
  const { ask, marked } = await replay(
    {
      'Main.java': `public class Main {
    int touched, kept;
    public static void main(String[] args) {
        Main main = new Main();
        main.touched = 1;
        main.kept = 1; /*=kept*/
        Hidden.touch(main, 1); /*=same*/
        System.out.println(main./*?same*/touched + main./*?kept*/kept);
        main.touched = 2; /*=after*/
        System.out.println(main./*?after*/touched);
        Hidden.touch(main, 3); /*=other*/
        System.out.println(main./*?other*/touched);
    }
}
class Hidden {
    static void touch(Main main, int value) {
        main.touched = /*?inside*/value;
    }
}`,
    },
    { exclude: ['Hidden'] },
  );
  for (const name of ['same', 'kept', 'after', 'other'])
    expect(evidenceOf(await ask('lastWrite', name))).toEqual([`${marked(name)} recorded`]);
  expect(await ask('lastWrite', 'inside')).toMatchObject({
    mode: 'static',
    notes: expect.arrayContaining([expect.stringContaining('Hidden')]),
  });
});

test('past a size limit too small for parts, only a line that cannot have run again is recorded', async () => {
  const { ask, marked } = await replay(
    {
      'Main.java': `public class Main {
    public static void main(String[] args) {
        int value = 1; /*=once*/ /*=loop*/
        System.out.println(/*?once*/value);
        long sum = 0;
        for (int i = 0; i < 3_000_000; i++) {
            if (i == 2_999_999) value = 2;
            sum += /*?loop*/value;
        }
        System.out.println(/*?after*/sum);
    }
}`,
    },
    { maxBytes: 400 * 1024 },
  );
  expect(evidenceOf(await ask('lastWrite', 'once'))).toEqual([`${marked('once')} recorded`]);
  expect(evidenceOf(await ask('lastWrite', 'loop'))).toEqual([`${marked('loop')} possible`]);
  expect(evidenceOf(await ask('lastWrite', 'loop', { occurrence: 5 }))).toEqual([`${marked('loop')} recorded`]);
  expect(await ask('lastWrite', 'after')).toMatchObject({ mode: 'static' });
});

/** Compiles with the user's own javac options, and records `java`. */
const compiledWith =
  (options) =>
  async ({ root, main }) => {
    const tool = (name) => path.join(installedJdks()[0].home, 'bin', name);
    await javac(root, [main], { options });
    const trace = path.join(scratch(), 'run.trace');
    await run(['record', '-o', trace, '--', tool('java'), '-cp', 'out', path.basename(main, '.java')], { cwd: root });
    return trace;
  };

test.each([
  ['Lines.java', []],
  ['Finally.java', []],
  ['Captures.java', ['--release', '8']],
])('%s needs no variable names, compiled with %j', async (name, options) => {
  const staged = stage({ [name]: fs.readFileSync(path.join(__dirname, '../cases/recorded', name), 'utf8') });
  await checkStaged(staged, { trace: await compiledWith(options)(staged) });
});

test("Java 8's accessors stand for the statement that uses them", async () => {
  const staged = stage({
    'Main.java': `public class Main {
    static class Box {
        private int count;
        private Box(int start) { count = /*?start*/start; }
        private int plus(int more) { return count + /*?more*/more; }
    }
    public static void main(String[] args) {
        Box box = new Box(1); /*=start*/
        box.count = 2; /*=set*/
        System.out.println("n" + box./*?set*/count);
        box.count++; /*=raised*/
        System.out.println(new StringBuilder().append("n" + box./*?raised*/count));
        box.plus(3); /*=more*/
    }
}`,
  });
  await checkStaged(staged, { trace: await compiledWith(['-g', '--release', '8'])(staged) });
});

test('a class without line numbers gets the static answer', async () => {
  const source =
    'public class Main { public static void main(String[] a) { int n = a.length; System.out.println(/*?n*/n); } }';
  const { ask } = await replay({ 'Main.java': source }, { trace: compiledWith(['-g:source']) });
  expect(await ask('lastWrite', 'n')).toMatchObject({
    mode: 'static',
    notes: [expect.stringMatching(/without line numbers/)],
  });
});
