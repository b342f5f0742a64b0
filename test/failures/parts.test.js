// A failure is followed from the part that is wrong. In each test /*=*/ made that part, and /*!*/ made a part that is right.
const { compiled } = require('../library/support');
const { connect } = require('../support/client');
const { jarsOf } = require('../support/jars');
const { lineOf, recordedRun } = require('./support');

const WEB = `package web;
import java.util.function.*;
public class Browser {
  public static class Page {
    Object model;
    public Page andExpect(Predicate<Object> matcher) { if (!matcher.test(model)) throw new AssertionError("no"); return this; }
  }
  public Page perform(Supplier<Object> handler) { Page page = new Page(); page.model = handler.get(); return page; }
  public static Predicate<Object> is(Object wanted) { return wanted::equals; }
}`;

const CASES = {
  concatenation: `String first = "ab".trim(); /*!*/
    String second = "cx".trim(); /*=*/
    assertEquals("ab-cd", first + "-" + second);`,
  insertion: `StringBuilder out = new StringBuilder();
    out.append("tail,"); /*!*/
    out.insert(0, "hexd "); /*=*/
    out.setLength(out.length() - 1);
    assertEquals("head tail", out.toString());`,
  writers: `StringWriter sink = new StringWriter();
    PrintWriter out = new PrintWriter(new BufferedWriter(sink));
    out.printf("%d;", 1); /*!*/
    out.print(23); /*=*/
    out.write("end"); /*!*/
    out.flush();
    assertEquals("1;24end", sink.toString());`,
  copies: `char[] letters = new char[4];
    letters[1] = 'a'; /*!*/
    letters[2] = 'x'; /*=*/
    char[] copy = new char[3];
    System.arraycopy(letters, 1, copy, 0, 3);
    assertEquals("b", new String(copy, 0, 2).substring(1));`,
  nested: `StringBuilder inner = new StringBuilder();
    inner.append('a'); /*!*/
    inner.append('x'); /*=*/
    assertEquals("[ab]", new StringBuilder("[").append(inner).append(']').toString());`,
  element: `List<Integer> sizes = new ArrayList<>();
    sizes.add(1); /*!*/
    sizes.add(5); /*=*/
    sizes.add(3); /*!*/
    assertEquals(List.of(1, 2, 3), sizes);`,
  arrayElement: `int[] sizes = new int[2];
    sizes[0] = 1; /*!*/
    sizes[1] = 5; /*=*/
    assertArrayEquals(new int[] {1, 2}, sizes);`,
  key: `Map<String, Integer> stock = new HashMap<>();
    stock.put("pear", 5); /*=*/
    stock.put("plum", 2); /*!*/
    assertEquals(Map.of("pear", 1, "plum", 2), stock);`,
  field: `Point point = new Point(), wanted = new Point();
    wanted.x = wanted.y = 1;
    point.x = 1; /*!*/
    point.y = 5; /*=*/
    assertEquals(wanted, point);`,
  fluent: `int wanted = "abc".length(); /*!*/
    int size = "ab".length(); /*=*/
    new web.Browser().perform(() -> size).andExpect(web.Browser.is(wanted));`,
};

const PLACES = { element: '[1]', arrayElement: '[1]', key: '["pear"]', field: '.y', writers: 'character 3' };

const SOURCE = `import java.io.*;
import java.util.*;
import static org.junit.Assert.*;
public class Main {
  static class Point { int x, y; }
  ${Object.entries(CASES)
    .map(([name, code]) => `@org.junit.Test public void ${name}() {\n${code}\n}`)
    .join('\n')}
  public static void main(String[] args) { org.junit.runner.JUnitCore.runClasses(Main.class); }
}`;

let client;
beforeAll(async () => {
  const classPath = [...jarsOf('junit:junit:4.13.2'), await compiled({ 'web/Browser.java': WEB })];
  client = await connect((await recordedRun({ 'Main.java': SOURCE }, classPath)).root, { settings: { classPath } });
}, 600_000);

const flat = (items = []) => items.flatMap((item) => [item, ...flat(item.children)]);

test.each(Object.keys(CASES))('%s', async (test) => {
  const { question, difference } = await client.request('trace/failure', { test });
  const { items } = await client.request('trace/view', { ...question, view: 'slice', rows: 50 });
  const marks = flat(items).flatMap((item) => /\/\*([=!])\*\//.exec(SOURCE.split('\n')[lineOf(item) - 1])?.[1] ?? []);
  expect([...new Set(marks)]).toEqual(['=']);
  if (test in PLACES) expect(difference.at).toBe(PLACES[test]);
});
