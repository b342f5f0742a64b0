package shop.util;

public class Counters {
    public static int hits;
    public static String mode;

    public static void bump() {
        hits++; /*=starred*/
    }
}
