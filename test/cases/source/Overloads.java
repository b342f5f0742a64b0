import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

public class Overloads {
    static String via;

    static void take(long value) { via = "long"; } /*=widened*/ /*!boxed*/ /*!null*/
    static void take(Integer value) { via = "Integer"; } /*=boxed*/ /*!widened*/
    static void take(Object value) { via = "Object"; } /*=declared*/ /*!boxed*/ /*!generic*/
    static void take(CharSequence value) { via = "CharSequence"; } /*=generic*/ /*!declared*/
    static void take(int... values) { via = "varargs"; } /*=spread*/ /*!widened*/

    static void pick(Object value) { via = "any"; } /*!null*/
    static void pick(String value) { via = "text"; } /*=null*/

    static void run(Runnable work) { via = "Runnable"; } /*=void*/ /*!value*/
    static void run(Supplier<String> work) { via = "Supplier"; } /*=value*/ /*!void*/
    static void run(Consumer<String> work) { via = "Consumer"; } /*=arity*/ /*!value*/

    static String second(String... words) {
        return words/*?packed*/[1];
    }

    public static void main(String[] args) {
        take(1);
        System.out.println(/*?widened*/via);
        take(Integer.valueOf(1));
        System.out.println(/*?boxed*/via);
        take((Object) "text");
        System.out.println(/*?declared*/via);
        take(List.of("text").stream().map(String::trim).findFirst().get());
        System.out.println(/*?generic*/via);
        take(1, 2);
        System.out.println(/*?spread*/via);
        pick(null);
        System.out.println(/*?null*/via);
        run(() -> System.gc());
        System.out.println(/*?void*/via);
        run(() -> via.trim());
        System.out.println(/*?value*/via);
        run(text -> text.trim());
        System.out.println(/*?arity*/via);
        second("a", "b"); /*=packed*/
    }
}
