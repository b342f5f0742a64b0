public class Lines {
    static class Box {
        int content;
        Box next;

        int get() {
            return content;
        }
    }

    static void use(int value) {}

    public static void main(String[] args) {
        Box box = new Box(); /*!call*/ /*!field*/
        box.content = 1; /*=call*/ /*=spanning*/
        box.next = new Box(); /*!field*/
        box.next.content = 2; /*=field*/ /*!call*/
        int[] cells = new int[2];
        int index = 1; /*!element*/ /*=variable*/ /*=compound*/
        cells[index] = 3; /*=element*/
        int other = 4; /*!variable*/ /*!compound*/

        /*?call line*/ System.out.println("n=" + box.get());
        /*?field line*/ use(other + box.next.content);
        /*?element line*/ int copy = cells[index];
        /*?variable line*/ System.out.println(index + other);
        /*?spanning line*/ int total =
            copy + box.get();
        /*?compound line*/ index += other;
        System.out.println(total);
    }
}
