import java.util.*;
import java.util.concurrent.*;

/** Needs Java 25. */
public class Newer {
    sealed interface Shape permits Circle, Box {}
    record Circle(double radius) implements Shape {}
    record Box(long width, Shape inner) implements Shape {}

    static class Early extends Random {
        final String label;
        long seen;
        Early(String text) {
            label = text.strip();
            super(1);
        }
        @Override public void setSeed(long seed) { seen = seed + label.length(); }
    }

    int total;

    void main() throws Exception {
        Shape shape = new Box(switch ("x".length()) {
            case 1 -> {
                try { yield Long.parseLong("no"); } catch (NumberFormatException e) { yield 7; }
            }
            default -> 0;
        }, new Circle(2));
        IO.println(switch (shape) {
            case Box(long width, Circle(double radius)) when width > 1 -> width * radius + " " + shape;
            case Box _, Circle _ -> "other";
        });
        IO.println(new Early(" ab ").seen);
        try (var pool = Executors.newVirtualThreadPerTaskExecutor()) {
            for (int i = 0; i < 200; i++) pool.submit(() -> {
                Thread.sleep(1);
                synchronized (this) { return total++; }
            });
        }
        IO.println(total);
    }
}
