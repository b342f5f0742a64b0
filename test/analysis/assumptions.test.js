// Code with no `main`, where analysis cannot know who calls it or with what. Each answer either lists the writer of
// the run that the case describes, or says that a writer may be missing.
const { analyse } = require('./support');

function ask(members) {
  const { lastWrite, shown } = analyse(`import java.util.*;
    import java.util.concurrent.*;
    import java.util.stream.*;
    class Main {
      ${members}
    }`);
  const answer = lastWrite('q');
  return { ...answer, lines: shown(answer).map((line) => line.replace(/^\w+ /, '')), shown: shown(answer) };
}

describe('is listed', () => {
  test.each([
    [
      'a store through a list that is a view of the array',
      `String relabel(String[] raw, List<String> shown) {
        raw[0] = "one";
        shown.set(0, "uno");
        return raw/*?q*/[0];
      }`,
      'shown.set(0, "uno");',
    ],
    [
      'a later element of a queue that may go by priority',
      `String next(Queue<String> jobs) {
        jobs.clear();
        jobs.add("b");
        jobs.add("a");
        return jobs./*?q*/peek();
      }`,
      'jobs.add("a");',
    ],
    [
      'the first of two adds to a collection that may be a set',
      `int count(Collection<String> names) {
        names.clear();
        names.add("a"); // first
        names.add("a");
        return names./*?q*/size();
      }`,
      'names.add("a"); // first',
    ],
    [
      'a put under another box of the same number',
      `Object find() {
        Map<Integer, String> byBox = new IdentityHashMap<>();
        Integer first = 1000;
        byBox.put(first, "a");
        byBox.put(1000, "b");
        return byBox./*?q*/get(first);
      }`,
      'byBox.put(first, "a");',
    ],
    [
      'a store in the toString of an element',
      `static int shown;
      public String toString() {
        shown++;
        return "";
      }
      static int print(List<Object> all) {
        shown = 0;
        System.out.println(all);
        return /*?q*/shown;
      }`,
      'shown++;',
    ],
    [
      'a store by another thread of a class that starts some',
      `int state;
      void start() {
        new Thread(this::finish).start();
      }
      void finish() {
        state = 2;
      }
      public int poll() {
        state = 1;
        return /*?q*/state;
      }`,
      'state = 2;',
    ],
    [
      'Field.set on an object that may be this one',
      `int size;
      int fill(java.lang.reflect.Field field, Object target) throws Exception {
        size = 1;
        field.set(target, 2);
        return /*?q*/size;
      }`,
      'field.set(target, 2);',
    ],
    [
      'a store through a handle that a static field keeps',
      `static int total = 1;
      static java.lang.invoke.VarHandle handle;
      static void prepare(java.lang.invoke.MethodHandles.Lookup lookup) throws Exception {
        handle = lookup.findStaticVarHandle(Main.class, "total", int.class);
      }
      static void change() {
        handle.set(3);
      }
      int total() { return /*?q*/total; }`,
      'handle.set(3);',
    ],
    [
      'a call of a setter handle, in a program that is followed from its start',
      `static int limit = 1;
      public static void main(String[] args) throws Throwable {
        var setter = java.lang.invoke.MethodHandles.lookup().findStaticSetter(Main.class, "limit", int.class);
        setter.invoke(2);
        System.out.println(/*?q*/limit);
      }`,
      'setter.invoke(2);',
    ],
    [
      'a call of a Method that was looked up elsewhere',
      `static java.lang.reflect.Method send;
      static void prepare() throws Exception { send = Main.class.getDeclaredMethod("send", int.class); }
      static void send(int count) { System.out.println(/*?q*/count); }
      static void go() throws Exception {
        send(1);
        send.invoke(null, 3);
      }`,
      'send.invoke(null, 3);',
    ],
    [
      'one of many toString methods',
      `${Array.from({ length: 12 }, (_, index) => `static class Kind${index} implements java.lang.reflect.Type { public String toString() { return "${index}"; } }`).join('\n')}
      String show(java.lang.reflect.Type type) { return type./*?q*/toString(); }`,
      'static class Kind7 implements java.lang.reflect.Type { public String toString() { return "7"; } }',
    ],
    [
      "an override in a class that has the call's type only through a library's class",
      `static class Refusal extends IllegalStateException {
        public String getMessage() { return "no"; }
      }
      String show(Exception failure) { return failure./*?q*/getMessage(); }`,
      'public String getMessage() { return "no"; }',
    ],
    [
      'a native method that is given nothing',
      `static int errno;
      static native void open();
      static int run() {
        errno = 0;
        open();
        return /*?q*/errno;
      }`,
      'open();',
    ],
    [
      'the clone that copied a final field',
      `static class Tag implements Cloneable {
        final String name = "a";
        Tag copy() throws Exception {
          return (Tag) super.clone();
        }
      }
      String nameOf(Tag tag) { return tag./*?q*/name; }`,
      'return (Tag) super.clone();',
    ],
    [
      'the new of a child whose parent reads a field too early',
      `static class Parent { Parent() { show(); } public void show() { } }
      static class Child extends Parent {
        final String name = "a".trim();
        public void show() { System.out.println(/*?q*/name); }
      }
      Object make() { return new Child(); }`,
      'Object make() { return new Child(); }',
    ],
    [
      'each of many allocations, for a default',
      `int count;
      int count() { return /*?q*/count; }
      ${Array.from({ length: 40 }, (_, index) => `Object make${index}() { return new Main(); }`).join('\n')}`,
      'Object make39() { return new Main(); }',
    ],
    [
      'a change through another field that holds the same list',
      `private final List<String> names = new ArrayList<>();
      private List<String> alias;
      void share() { alias = names; }
      void add() { alias.add("x"); }
      String first() { return names./*?q*/get(0); }`,
      'void add() { alias.add("x"); }',
    ],
    [
      'the caller whose argument a local class has captured',
      `interface Sized { int size(); }
      static Sized of(int size) {
        return new Sized() { public int size() { return size; } };
      }
      Object make() { return of(3); }
      int read(Sized sized) { return sized./*?q*/size(); }`,
      'Object make() { return of(3); }',
    ],
    [
      'the call that replaced System.out',
      `void quiet(java.io.PrintStream sink) { System.setOut(sink); }
      Object sink() { return System./*?q*/out; }`,
      'void quiet(java.io.PrintStream sink) { System.setOut(sink); }',
    ],
  ])('%s', (_, members, writer) => expect(ask(members).lines).toContain(writer));
});

describe('is said', () => {
  test.each([
    [
      'a map that may ignore case',
      `String find(Map<String, String> headers) {
        headers.put("Host", "a");
        headers.put("host", "b");
        return headers./*?q*/get("Host");
      }`,
      /class of the map or set is not known/,
    ],
    [
      'an annotated method that the workspace calls too',
      `@interface Listens { }
      @Listens void on(String event) { System.out.println(/*?q*/event); }
      void replay() { on("again"); }`,
      /Main.on has @Listens, so a library may call it/,
    ],
    [
      'an injected field',
      `@interface Inject { }
      @Inject String host = "localhost";
      String host() { return /*?q*/host; }`,
      /host is injected, by @Inject/,
    ],
    [
      'a field that a helper sets by name',
      `private int limit = 1;
      int limit() { return /*?q*/limit; }
      static void poke(Object target, String name) throws Exception {
        java.lang.reflect.Field field = target.getClass().getDeclaredField(name);
        field.set(target, 2);
      }
      static void tune(Main main) throws Exception { poke(main, "limit"); }`,
      /limit is open to reflection/,
    ],
    [
      'a field of a class that is deserialised',
      `static class Saved implements java.io.Serializable { final int score = "".length(); }
      int score(Saved saved) { return saved./*?q*/score; }
      Saved load(java.io.ObjectInputStream in) throws Exception { return (Saved) in.readObject(); }`,
      /score is open to reflection/,
    ],
    [
      'an element that other code holds too',
      `private final List<StringBuilder> lines = new ArrayList<>();
      public void keep(StringBuilder line) { lines.add(line); }
      String first() { return lines.get(0)./*?q*/toString(); }`,
      /holds objects that other code has/,
    ],
  ])('%s', (_, members, note) => {
    const { complete, notes } = ask(members);
    expect(complete).toBe(false);
    expect(notes.join('\n')).toMatch(note);
  });

  test('that nothing calls a method, only if the search reached its end', () => {
    const decoys = Array.from({ length: 1600 }, (_, index) => `void call${index}(List<String> list) { list.add(""); }`);
    const members = `static class Bag { void add(String item) { System.out.println(/*?q*/item); } }`;
    expect(ask(members).notes).toEqual(['Nothing in the workspace calls Main.Bag.add.']);
    expect(ask(`${members}\n${decoys.join('\n')}`).notes).toEqual([expect.stringMatching(/stopped at its limit/)]);
  });
});

describe('in a large workspace', () => {
  const many = (count, declare) => Array.from({ length: count }, (_, index) => declare(index)).join('\n');
  const base = `static class Base implements java.io.Serializable { private int score = 1; int score() { return /*?q*/score; } }`;
  const load = 'Object load(java.io.ObjectInputStream in) throws Exception { return (Root) in.readObject(); }';
  const holder = (index) => `static class Link${index + 1} { Link${index} inner; }`;
  const holders = (count) =>
    `${base} static class Link0 { Base inner; } ${many(count, holder)} static class Root { Link${count} inner; } ${load}`;
  const subclasses = (count) => `${base} ${many(count, (index) => `static class Kind${index} extends Base {}`)}`;

  test.each([
    ['through many classes that hold its own', holders(40)],
    ['as one of many subclasses', `${subclasses(20)} static class Root extends Base {} ${load}`],
  ])('a field is deserialised %s', (_, members) => {
    const { lines, complete } = ask(members);
    expect([lines.some((line) => line.includes('readObject')), complete]).toEqual([true, false]);
  });

  test.each([
    ['holders', holders(210)],
    ['subclasses', subclasses(310)],
  ])('reflection is not ruled out past the limit of %s', (_, members) => {
    const { complete, notes } = ask(members);
    expect([complete, notes]).toEqual([false, [expect.stringMatching(/too many .* to rule reflection out/)]]);
  });

  test('a library calls a method by its name, in a class that many files use', () => {
    const users = Array.from({ length: 60 }, (_, index) => [`/A${index}.java`, `class A${index} { Pool pool; }`]);
    const { lastWrite, shown } = analyse(
      `class Pool {
        int size = 8;
        public void shrink() {
          size = 2;
        }
      }
      class Main {
        public static void main(String[] args) throws Exception {
          Pool pool = new Pool();
          new java.beans.Statement(pool, "shrink", null).execute();
          System.out.println(pool./*?q*/size);
        }
      }`,
      undefined,
      Object.fromEntries(users),
    );
    expect(shown(lastWrite('q'))).toContain('proven size = 2;');
  });

  test("another file clones it by a library's public method", () => {
    const { lastWrite } = analyse(
      `class Main extends java.util.Date {
        int zone = 1;
        int zone() { return /*?q*/zone; }
      }`,
      undefined,
      { '/Copier.java': 'class Copier {\n Object copy(java.util.Date date) {\n return date.clone();\n }\n}' },
    );
    expect(lastWrite('q').writers.map(({ location }) => location.uri)).toContain('file:///Copier.java');
  });

  test('one of many subclasses is cloned', () => {
    const { lines } = ask(`${subclasses(20)}
      static class Twin extends Base implements Cloneable {
        Object copy() throws Exception {
          return super.clone();
        }
      }`);
    expect(lines).toContain('return super.clone();');
  });
});

describe('is ruled out', () => {
  test('the default of a field that is assigned before the lambda that reads it is made', () => {
    const { lines } = ask(`private String mode;
      public void start(Executor executor) {
        mode = "on";
        executor.execute(() -> System.out.println(/*?q*/mode));
      }
      Object make() { return new Main(); }`);
    expect(lines).toEqual(['mode = "on";']);
  });

  test('a store through the handle of another field', () => {
    const { lines } = ask(`int size = 1, age = 1;
      static void change(Main main, java.lang.invoke.MethodHandles.Lookup lookup) throws Exception {
        var sizes = lookup.findVarHandle(Main.class, "size", int.class);
        var ages = lookup.findVarHandle(Main.class, "age", int.class);
        sizes.set(main, 2);
        ages.set(main, 2);
      }
      int size() { return /*?q*/size; }`);
    expect(lines).toContain('sizes.set(main, 2);');
    expect(lines).not.toContain('ages.set(main, 2);');
  });

  test('all but the one assignment of a final field', () => {
    const { shown, complete } = ask(`private final List<String> names;
      Main(List<String> names) {
        this.names = names;
      }
      Object names() { return /*?q*/names; }
      Object make() { return new Main(new ArrayList<>()); }`);
    expect({ shown, complete }).toEqual({ shown: ['proven this.names = names;'], complete: true });
  });

  test("a sibling class's assignments and allocations", () => {
    const { lines } = ask(`static class Named { String name; }
      static class Cat extends Named { void rename() { name = "cat"; } }
      static class Street extends Named { void rename() { name = "street"; } }
      Object cat() { return new Cat(); }
      Object street() { return new Street(); }
      String nameOf(Cat cat) { return cat./*?q*/name; }`);
    expect(lines).toEqual([expect.stringContaining('"cat"'), 'Object cat() { return new Cat(); }']);
  });

  test('the default of a field that each way in assigns first, however many they are', () => {
    const helpers = Array.from({ length: 12 }, (_, index) => `step${index}`);
    const { lines, complete } = ask(`String text;
      public void parse(String given) {
        text = given;
        ${helpers.map((name) => `${name}();`).join(' ')}
      }
      ${helpers.map((name) => `private void ${name}() { show(); }`).join('\n')}
      private void show() { System.out.println(/*?q*/text); }
      Object make() { return new Main(); }`);
    expect({ lines, complete }).toEqual({ lines: ['text = given;'], complete: true });
  });

  test("a call on another class's object, for an override's parameter", () => {
    const { lines } = ask(`interface Sink { void put(String text); }
      static class Disk implements Sink { public void put(String text) { System.out.println(/*?q*/text); } }
      static class Net implements Sink { public void put(String text) { } }
      static Sink net() { return new Net(); }
      public void any(Sink sink) { sink.put("any"); }
      public void remote() { net().put("net"); }`);
    expect(lines).toEqual(['public void any(Sink sink) { sink.put("any"); }']);
  });

  test("a stream's step, before its terminal operation", () => {
    const { shown } = ask(`int seen;
      Stream<String> count(List<String> names) {
        seen = 0;
        Stream<String> counted = names.stream().peek(name -> seen++);
        System.out.println(/*?q*/seen);
        return counted;
      }`);
    expect(shown).toEqual(['proven seen = 0;']);
  });
});

test("a library's class that only its own package can extend is not taken to run its own code", () => {
  const { complete, shown } = ask(
    'String host(java.net.InetAddress address) { return address./*?q*/getHostAddress(); }',
  );
  expect(complete).toBe(false);
  expect(shown.filter((line) => line.startsWith('proven'))).toEqual([]);
});
