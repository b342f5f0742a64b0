// requires Java 21
public class Patterns {
    sealed interface Shape permits Circle, Group {}

    record Circle(Counter counter, int radius) implements Shape {}

    record Group(Shape first, Shape second) implements Shape {}

    record Box<T>(T item) {}

    static class Counter {
        int count;
    }

    static String kind;

    static void describe(Shape shape) {
        switch (shape) {
            case null -> kind = "nothing"; /*=null*/ /*!guard*/
            case Circle circle when circle.radius() > 5 -> kind = "large";
            case Circle circle -> /*=bound*/
                kind = "small " + /*?bound*/circle.radius(); /*=guard*/
            case Group group -> kind = "group"; /*!guard*/
        }
    }

    public static void main(String[] args) {
        Counter left = new Counter();
        Counter right = new Counter(); /*=other*/
        Shape small = new Circle(left, 1);
        describe(small);
        System.out.println(/*?guard*/kind);
        describe(null);
        System.out.println(/*?null*/kind);

        Shape both = new Group(small, new Circle(right, 9));
        if (both instanceof Group(Circle(Counter counter, var radius), Shape rest)) { /*=component*/
            counter.count = /*?component*/radius; /*=nested*/ /*!other*/
        }
        System.out.println(left./*?nested*/count + right./*?other*/count);

        Box<Counter> box = new Box<>(right);
        if (box instanceof Box(var item)) {
            item.count = 7; /*=inferred*/
        }
        System.out.println(right./*?inferred*/count);
    }
}
