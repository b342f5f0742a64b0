// One case for each thing that contracts/conventions.ts takes from a name, beside a method that only lacks that name.
const { isGeneratedName, isReflective, isValueClass } = require('../../dist/contracts/conventions');
const { check } = require('../support/check');
const { compiled } = require('./support');

const SHELF = `
package lib;

public class Shelf {
    private int size;
    private int flags;
    private String label;

    public void resize(int rows) { this.size = rows * 2; }
    public int size() { return size; }
    public int width() { return size; }

    public void mark(int bit) { flags |= 1 << bit; last = bit; }
    private int last = -1;
    public boolean containsMark(int bit) { return (flags & 1 << bit) != 0 && last != -1; }
    public boolean isMarked(int bit) { return (flags & 1 << bit) != 0 && last != -1; }

    public void label(String label) { this.label = label; }
    public String label() { return label; }
    public Shelf build() { Shelf made = new Shelf(); made.label = label; return made; }
    public Shelf twin() { Shelf made = new Shelf(); made.label = label; return made; }
}`;

const MAIN = `
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import lib.Shelf;

public class Main implements Cloneable {
    int count = 1;

    public static void main(String[] args) throws Exception {
        Shelf shelf = new Shelf();
        shelf.resize(2); /*=counts*/
        shelf.resize(2); /*=plain*/
        System.out.println(shelf./*?counts*/size() + shelf./*?plain*/width());

        shelf.mark(1); /*=finds*/
        shelf.mark(1); /*=again*/
        System.out.println(shelf./*?finds*/containsMark(1) + " " + shelf./*?again*/isMarked(1));

        shelf.label("tea"); /*=builds*/
        Shelf built = shelf.build();
        Shelf twin = shelf.twin(); /*=copies*/
        System.out.println(built./*?builds*/label() + twin./*?copies*/label());

        Main copy = (Main) new Main().clone(); /*=clones*/
        System.out.println(copy./*?clones*/count);

        Hashtable<String, String> table = new Hashtable<>();
        table.put("k", "v"); /*=leaves*/
        table.contains("v");
        CopyOnWriteArrayList<String> list = new CopyOnWriteArrayList<>();
        list.addIfAbsent("a"); /*=mutates*/
        System.out.println(table./*?leaves*/get("k") + list./*?mutates*/size());

        Path file = Files.createTempFile("shelf", ".txt");
        java.io.Writer out = Files.newBufferedWriter(file);
        out.write("tea"); /*=flushes*/
        out.close();
        System.out.println(Files./*?flushes possible*/readString(file));
        Files.delete(file);

        Future<String> task = CompletableFuture.supplyAsync(() -> "a"); /*=awaits*/
        CompletableFuture<String> idle = CompletableFuture.supplyAsync(() -> "b", work -> { });
        idle.complete("c"); /*=completes*/
        System.out.println(task./*?awaits*/get() + idle./*?completes*/get());
    }
}`;

test('names of methods', async () =>
  check({ 'Main.java': MAIN }, { recorded: true, classPath: [await compiled({ 'lib/Shelf.java': SHELF })] }));

test.each([
  [
    isGeneratedName,
    ['jdk.proxy2.$Proxy12', 'a.B$$SpringCGLIB$$0', 'a.B$MockitoMock$x1', 'a.B$HibernateProxy'],
    'a.B$Inner',
  ],
  [
    isValueClass,
    ['java.time.LocalDate', 'java.net.URI', 'java.util.OptionalInt'],
    'java.time.format.DateTimeFormatterBuilder',
  ],
  [
    isReflective,
    ['java.lang.reflect.Field', 'java.lang.invoke.VarHandle', 'java.io.ObjectInputStream'],
    'java.io.File',
  ],
])('names of classes: %p', (holds, names, other) => {
  expect([...names, other].filter(holds)).toEqual(names);
});
