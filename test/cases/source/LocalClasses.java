import java.util.function.IntSupplier;

public class LocalClasses {
    public static void main(String[] args) {
        int limit = 3; /*=local*/ /*=anonymous*/ /*=constructed*/
        class Plain {
            int get() { return limit; }
        }
        class Constructed {
            Constructed(int ignored) {} /*!constructed*/
            int get() { return limit; }
        }
        Plain plain = new Plain(); /*!local*/
        IntSupplier anonymous = new IntSupplier() { /*!anonymous*/
            public int getAsInt() { return limit; }
        };
        System.out.println(plain./*?local*/get() + anonymous./*?anonymous*/getAsInt());
        System.out.println(new Constructed(1)./*?constructed*/get());
    }
}
