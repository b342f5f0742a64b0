import java.net.*;
import java.nio.file.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

/** Does what its first argument names. */
public class Endings {
    static int value;
    static int raced;
    static volatile boolean ready;

    public static class Plugin implements Runnable {
        @Override public void run() { value = 5; }
    }

    public static void main(String[] args) throws Exception {
        value = 1;
        switch (args[0]) {
            case "exit": System.exit(3); break;
            case "halt": Runtime.getRuntime().halt(4); break;
            case "wait":
                Thread.sleep(600);
                System.out.println(ProcessHandle.current().pid());
                Thread.sleep(60_000);
                break;
            case "long":
                for (int i = 0; i < 300_000; i++) value = i;
                System.out.println(value);
                break;
            case "crowded":
                java.util.List<Object> kept = new java.util.ArrayList<>();
                while (kept.size() < 600_000) kept.add(new Plugin());
                System.out.println(kept.size());
                break;
            case "child":
                String java = Paths.get(System.getProperty("java.home"), "bin", "java").toString();
                value = new ProcessBuilder(java, "-cp", "out", "Endings", "exit").inheritIO().start().waitFor();
                break;
            case "loaders": loaders(); break;
            case "threads": threads(); break;
            default:
        }
    }

    static void loaders() throws Exception {
        URL[] path = {Paths.get("out").toUri().toURL()};
        ClassLoader hiding = new URLClassLoader(path, null) {
            @Override protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                return name.startsWith("java.") ? super.loadClass(name, resolve) : findClass(name);
            }
        };
        for (ClassLoader loader : new ClassLoader[] {new URLClassLoader(path, null), hiding})
            ((Runnable) loader.loadClass("Endings$Plugin").getConstructor().newInstance()).run();
    }

    /** Each write of value is handed to the next by another means. */
    static void threads() throws Exception {
        Object monitor = new Object();
        BlockingQueue<String> queue = new LinkedBlockingQueue<>();
        CompletableFuture<String> future = new CompletableFuture<>();
        Lock lock = new ReentrantLock();
        Thread other = new Thread(() -> {
            value++;
            ready = true;
            try { queue.take(); } catch (InterruptedException e) { return; }
            value++;
            future.complete("");
            synchronized (monitor) { value++; }
            lock.lock();
            value++;
        });
        lock.lock();
        synchronized (monitor) {
            other.start();
            while (!ready) Thread.onSpinWait();
            value++;
            queue.put("");
            future.get();
            value++;
        }
        lock.unlock();
        other.join();
        value++;

        CyclicBarrier start = new CyclicBarrier(2);
        Runnable race = () -> {
            for (int i = 0; i < 2_000; i++) {
                try { if (i % 100 == 0) start.await(); } catch (Exception e) { return; }
                raced++;
            }
        };
        Thread rival = new Thread(race);
        rival.start();
        race.run();
        rival.join();
    }
}
