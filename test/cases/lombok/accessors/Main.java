import lombok.*;
import lombok.experimental.Accessors;
import lombok.extern.slf4j.Slf4j;

@Slf4j
public class Main {
    @Data
    static class Account {
        private final String owner;
        private int balance;
        private boolean active;
        private String note;

        public void setNote(String note) {
            this.note = note.trim(); /*=written*/
        }
    }

    @Getter
    @Setter
    @Accessors(fluent = true)
    static class Options {
        private int width;
        private int height;
    }

    @Value
    @With
    static class Point {
        int x;
        int y;
    }

    @AllArgsConstructor(staticName = "of")
    static class Holder<T> {
        @Getter
        T item;
    }

    public static void main(String[] args) {
        val account = new Account("Ada"); /*=owner*/
        Account other = new Account("Bo"); /*!owner*/
        account.setBalance(1); /*!balance*/
        account.setBalance(2); /*=balance*/
        other.setBalance(3); /*!balance*/
        account.setActive(true); /*=active*/
        account.setNote(" a "); /*!written*/
        System.out.println(account./*?owner*/getOwner() + account./*?balance*/getBalance());
        System.out.println(account./*?active*/isActive() + account./*?written*/getNote());

        Options options = new Options()
            .width(1) /*=width*/
            .height(2); /*!width*/
        System.out.println(options./*?width*/width());

        Point point = new Point(1, 2); /*=original*/
        Point moved = point.withX(5); /*=with*/ /*!original*/
        System.out.println(point./*?original*/getX() + moved./*?with*/getX());

        Holder.of(other).getItem().setBalance(4); /*=generic*/
        log.info("{}", other./*?generic*/getBalance());
    }
}
