import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Three collection calls an iteration, between writes and reads that the benchmark asks about. */
public class Loop {
    static int field;

    public static void main(String[] args) {
        int iterations = Integer.parseInt(args[0]);
        Map<Integer, Integer> map = new HashMap<>();
        List<Integer> list = new ArrayList<>();
        map.put(-1, 41); // writes first
        map.put(-2, 42); // writes key
        list.add(43); // writes index
        field = 44; // writes field
        int local = args.length; // writes local
        long sum = 0;
        long began = System.nanoTime();
        for (int i = 0; i < iterations; i++) {
            map.put(i % 1000, i);
            list.add(i);
            sum += map.get(i % 1000);
        }
        System.err.println("loop " + (System.nanoTime() - began));
        sum += map.get(-1); // reads first at get
        sum += map.get(-2); // reads key at get
        sum += list.get(0); // reads index at get
        sum += field; // reads field at field
        sum += local; // reads local at local
        System.out.println(sum);
    }
}
