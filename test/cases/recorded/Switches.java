// requires Java 21
public class Switches {
    sealed interface Shape permits Box, Dot, Pair {}

    record Box(int width, int height) implements Shape {}

    record Dot() implements Shape {}

    record Pair(Shape left, Shape right) implements Shape {}

    enum Colour { RED, GREEN }

    static int area(Shape shape) {
        return switch (shape) {
            case Box box when /*?guard*/box.width() > 5 -> 0; /*=guard*/
            case Box(int width, /*=width*/
                     int height) -> /*=height*/
                /*?width*/width * /*?height*/height;
            case Pair(Box left, Dot right) -> area(/*?left*/left); /*=left*/
            case Pair pair -> -1;
            case Dot dot -> 1; /*=dot*/
        };
    }

    public static void main(String[] args) {
        area(new Pair(new Box(2, 3), new Dot()));
        System.out.println(/*?dot*/area(new Dot()));
        String key = "b"; /*=key*/ /*=compared*/
        int found = switch (/*?key*/key) { case "a" -> 1; case "b" -> /*?compared*/key.equals("c") ? 2 : 3; default -> 4; }; /*=found*/
        System.out.println(/*?found*/found);
        int[] counts = {0, 0}; /*=counts*/
        Colour colour = Colour.GREEN;
        int result = /*=result*/
            switch (colour) {
                case RED -> 1;
                case GREEN -> {
                    int inner = counts/*?counts*/[1]; /*=inner*/
                    try {
                        yield 10 / /*?inner*/inner;
                    } catch (ArithmeticException problem) {
                        yield -1;
                    }
                }
            };
        System.out.println(/*?result*/result);
        Object thing = key; /*=thing*/
        if (/*?thing*/thing instanceof String text /*=text*/
                && /*?text*/text.length() == 1) {
            System.out.println(text);
        }
        if (!(thing instanceof
                CharSequence sequence)) { /*=sequence*/
            return;
        }
        System.out.println(/*?sequence*/sequence);
    }
}
