const { subjectAt } = require('../../dist/query/subject');
const { programOf } = require('./support');

/** The kind and text of the subject at `‸`, or the note. */
function subject(code, root) {
  const marked = `import java.util.*;
    class Main {
      int count; int[] cells; Main next; List<String> names = new ArrayList<>();
      int get() { return count; }
      void set(int value) {}
      void run(int n, Map<String, Main> map) {
${code}
      }
    }`;
  const { context } = programOf({ '/Main.java': marked.replace('‸', '') });
  const found = subjectAt(context(), '/Main.java', marked.indexOf('‸'), root);
  return found.note ?? `${found.kind} ${found.text}`;
}

test.each([
  ['set(‸n);', 'read n'],
  ['set(count‸);', 'read count'],
  ['set(next.‸count);', 'read next.count'],
  ['set(cells‸[n]);', 'read cells[n]'],
  ['set(next.g‸et());', 'read next.get()'],
  ['‸count += n;', 'write count'],
  ['int ‸local = n;', 'write local'],
  ['int ‸local;', 'variable local'],
  ['names.forEach(‸name -> set(n));', 'variable name'],
  ['new Object() { int ‸own; };', 'field own'],
  ['set(‸this.count);', 'read this'],
  ['‸  System.out.println("n=" + next.get());', 'read next.get()'],
  ['‸  System.out.println(n);', 'read n'],
  ['‸  int length = map.get("a").names.size();', 'read map.get("a").names.size()'],
  ['‸  names.add("" + cells[n]);', 'read cells[n]'],
  ['‸  map.remove("a");', 'read map.remove("a")'],
  ['set(n); // a ‸comment', 'read n'],
  ['set(n); ‸set(count);', 'read count'],
  ['‸  int total =\n get();', 'read get()'],
  ['int size = map\n‸  .get("a")\n.get();', 'read map .get("a")'],
  ['‸  count = 1;', 'write count'],
])('%j is about "%s"', (code, expected) => expect(subject(code)).toBe(expected));

test("a path's root is its nearest mention on the line", () => {
  expect(subject('set(map.‸size());', 'map')).toBe('read map');
  expect(subject('set(‸n);', 'map')).toBe('read n');
});

test('a place without a subject gets a note', () => {
  expect(subject('set(n);\n‸\nset(n);')).toMatch(/nothing to ask about/);
  expect(subject('set(n);\nset(‸n +* );')).toMatch(/Line 8 of Main.java was skipped/);
});
