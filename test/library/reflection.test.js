// A library that fills the application's objects by reflection, or has collections with methods of their own.
const { check } = require('../support/check');
const { compiled } = require('./support');

const BEANS = `
package beans;

public class Beans {
    public interface Mapper { void update(Object bean); <T> void save(T item); }
}`;

const COUNTS = `
package beans;

public class Counts {
    private final java.util.Map<Object, int[]> counts = new java.util.HashMap<>();

    public void add(Object item) { counts.put(item, new int[] {1}); }
    public void clear() { counts.clear(); }
    public int count(Object item) { int[] count = counts.get(item); return count == null ? 0 : count[0]; }
}`;

const ORDERED = `
package beans;

public class Ordered extends java.util.HashMap<String, String> {
    private final java.util.List<String> order = new java.util.ArrayList<>();

    private java.util.List<String> order() { return order; }
    public int rank(String key) { if (key != null) throw new IllegalStateException(); return order().indexOf(key); }
}`;

let classPath;
beforeAll(async () => {
  classPath = [
    await compiled({ 'beans/Beans.java': BEANS, 'beans/Counts.java': COUNTS, 'beans/Ordered.java': ORDERED }),
  ];
});

test('a library may fill an object that it is given, unless it is known to only log it', () =>
  check(
    {
      'Main.java': `
        import beans.Beans.*;

        public class Main {
            int age;

            static int update(Mapper mapper, System.Logger log) {
                Main person = new Main();
                person.age = 1; /*=age*/
                mapper.update(person); /*=age*/
                mapper.save(person); /*~age*/
                log.log(System.Logger.Level.INFO, "{0}", person); /*!age*/
                return person./*?age incomplete*/age;
            }
        }`,
    },
    { classPath },
  ));

test('a result that depends on a missing key is written by the call that removed it', () =>
  check(
    {
      'Main.java': `
        public class Main {
            public static void main(String[] args) {
                beans.Counts counts = new beans.Counts();
                counts.add("a"); /*!count*/
                counts.clear(); /*=count*/
                System.out.println(counts./*?count*/count("a"));
            }
        }`,
    },
    { classPath },
  ));

test("a collection's own method that seems never to return does not end the analysis", () =>
  check(
    {
      'Main.java': `
        public class Main {
            public static void main(String[] args) {
                beans.Ordered map = new beans.Ordered(); /*~value*/
                map.put("a", "b"); /*=value*/
                map.rank("a"); /*~value*/
                System.out.println(map./*?value*/get("a"));
            }
        }`,
    },
    { classPath },
  ));
