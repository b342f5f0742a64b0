import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

public class References {
    static String shared;

    static class Box {
        String label;

        Box() {}

        Box(String label) {
            this.label = label; /*=constructed*/ /*!bound*/
        }

        void set(String label) {
            this.label = label; /*=bound*/ /*!unbound*/ /*=inherited*/
        }

        void set(int number) {
            label = "#" + number; /*=unbound*/ /*!bound*/
        }
    }

    static class Loud extends Box {
        @Override
        void set(String label) {
            this.label = label.toUpperCase(); /*!inherited*/
        }

        Consumer<String> quietly() {
            return super::set;
        }
    }

    static void share(String first, String... rest) {
        shared = first + rest.length; /*=adapted*/
    }

    public static void main(String[] args) {
        Function<String, Box> make = Box::new;
        Box box = make.apply("new");
        System.out.println(box./*?constructed*/label);

        Box first = box;
        Consumer<String> bound = box::set;
        box = new Box();
        bound.accept("bound");
        System.out.println(first./*?bound*/label);

        BiConsumer<Box, Integer> unbound = Box::set;
        unbound.accept(box, 3);
        System.out.println(box./*?unbound*/label);

        Loud loud = new Loud();
        loud.quietly().accept("soft");
        System.out.println(loud./*?inherited*/label);

        shared = "before"; /*!adapted*/
        BiConsumer<String, String> adapted = References::share;
        adapted.accept("a", "b");
        System.out.println(/*?adapted*/shared);

        IntFunction<int[]> arrays = int[]::new;
        int[] cells = arrays.apply(2);
        cells[0] = 1; /*!array*/
        cells[1] = 2; /*=array*/
        System.out.println(cells/*?array*/[1]);

        int seed = 5; /*=twice*/
        Supplier<Supplier<Integer>> curried = () -> () -> /*?twice*/seed;
        System.out.println(curried.get().get());

        Function<Integer, Integer> doubled = number -> {
            return /*?parameter*/number * 2;
        };
        doubled.apply(4); /*=parameter*/
    }
}
