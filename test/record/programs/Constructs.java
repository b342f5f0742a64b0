import java.io.*;
import java.lang.ref.WeakReference;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.*;

/** Prints everything that an agent could disturb. */
public class Constructs {
    static long wide = 1L << 40;
    static Constructs none;
    Constructs next;
    int[] cells;
    double ratio;
    float share;
    boolean flag;
    char letter;

    static class Hostile {
        @Override public String toString() { throw new AssertionError("toString"); }
        @Override public int hashCode() { throw new AssertionError("hashCode"); }
        @Override public boolean equals(Object other) { throw new AssertionError("equals"); }
    }

    static class Loud extends RuntimeException {
        @Override public String getMessage() { System.out.println("getMessage"); return "loud"; }
    }

    static class Base {
        int inherited;
        Base(int value) { if (value < 0) throw new IllegalArgumentException("negative"); inherited = value; }
    }

    static class Derived extends Base {
        Derived(int value) { super(value > 9 ? 9 : 100 / value); inherited++; }
        Derived() { this(5); }
    }

    /** HashSet's constructor calls add before this one's body runs. */
    class Counting extends HashSet<String> {
        int added;
        Counting(Collection<String> items) { super(items); }
        @Override public boolean add(String item) { added++; flag = true; return super.add(item); }
    }

    static class Broken {
        static int value = Integer.parseInt("x");
    }

    enum Level { LOW, HIGH { @Override int weight() { return 9; } }; int weight() { return 1; } }

    interface Shape { int SIDES = "four".length(); default int sides() { return SIDES; } }

    static class Square implements Shape {}

    static void attempt(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | LinkageError e) {
            e.printStackTrace(System.out);
        }
    }

    static int depth(int level) { return depth(level + 1) + 1; }

    static Constructs nothing(long a, double b) { return null; }

    @SuppressWarnings("finally")
    static int overridden() { try { throw new Loud(); } finally { return 2; } }

    static synchronized int locked(Object lock, int turns) {
        synchronized (lock) {
            while (turns > 0) turns--;
            synchronized (Constructs.class) { return 1 / turns; }
        }
    }

    static void nulls(Constructs c, int[][] grid, int i) {
        attempt(() -> c.next.next.ratio = 1);
        attempt(() -> c.cells[i] = 1);
        attempt(() -> System.out.println(c.cells.length));
        attempt(() -> System.out.println(grid[i][0]));
        attempt(() -> none.share++);
        attempt(() -> nothing(1, 2).equals(c));
        attempt(() -> { Integer box = null; int value = box; });
        attempt(() -> { synchronized (c.next) { c.flag = true; } });
        attempt(() -> { throw null; });
        attempt(() -> { String[] names = new String[2]; names[i].substring(1, 2); });
    }

    public static void main(String[] args) throws Exception {
        Constructs c = new Constructs();
        nulls(c, new int[2][], 1);
        attempt(() -> new Derived(0));
        attempt(() -> new Derived(-1));
        attempt(() -> locked(c, 3));
        attempt(() -> System.out.println(Broken.value));
        attempt(() -> { Object[] texts = new String[1]; texts[0] = 1; });
        attempt(() -> System.out.println((String) (Object) c));
        attempt(() -> System.out.println((new int[1][2][3])[0][1][3]));

        List<Object> held = new ArrayList<>(List.of(new Hostile(), new Loud()));
        System.out.println(held.size() + " " + overridden() + " " + new Derived().inherited);
        System.out.println(c.new Counting(List.of("a", "b")).added + " " + Level.HIGH.weight() + new Square().sides());

        long[] longs = {Long.MIN_VALUE, -1, Long.MAX_VALUE};
        double[] doubles = {Double.NaN, -0.0, 1e300};
        byte[] bytes = {-128};
        long copy = longs[1] = wide += longs[2]--;
        doubles[1] = c.ratio = doubles[2]++ + (c.share -= 0.1f);
        c.letter = (char) (bytes[0]++ + Integer.MIN_VALUE);
        Supplier<StringBuilder> made = StringBuilder::new;
        System.out.println(made.get().append(copy).append(doubles[1]).append(new String(args.length > 0 ? "y" : "\ud800é")).length());
        switch (args.length > 0 ? args[0] : "none") {
            case "none": c.flag = !c.flag && wide != 0;
            default: c.cells = new int[] {c.flag ? 1 : 2};
        }
        outer:
        for (int i = 0; i < 3; i++) {
            try (Reader reader = new StringReader("ab")) {
                for (int j = 0; ; j++) if (reader.read() < 0) continue outer;
            } finally {
                c.cells[0] += i;
            }
        }

        try {
            depth(0);
        } catch (StackOverflowError e) {
            System.out.println("overflowed " + c.cells[0]);
        }

        Object garbage = new ArrayList<>(List.of(1));
        WeakReference<Object> weak = new WeakReference<>(garbage);
        garbage = null;
        System.gc();
        System.out.println("collected " + (weak.get() == null));

        System.out.println(Constructs.class.getDeclaredMethods().length + " " + Constructs.class.getDeclaredFields().length);
        System.out.println(Thread.activeCount() + " " + new Thread(() -> {}).getName());
        System.out.println("open " + ArrayList.class.getModule().isOpen("java.util", Constructs.class.getModule()));
        System.out.println("read " + new BufferedReader(new InputStreamReader(System.in)).readLine());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> wide = 77));
        System.err.println("to stderr");
        throw new IllegalStateException("the end");
    }
}
