package shop.model;

public class Order {
    public static class Line {
        public int quantity;
    }

    private final Audit audit = new Audit();

    public Line add() {
        Line line = new Line();
        line.quantity = 1; /*=nested*/
        audit.note();
        return line;
    }

    public int audited() {
        return audit.entries;
    }
}

class Audit {
    int entries;

    void note() {
        entries++; /*=secondary*/
    }
}
