package shop.util;

public class Settings {
    public static int hits;
    public static String mode;
}
