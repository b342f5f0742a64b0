package shop.util;

public class Order {
    public int quantity;

    public void add() {
        quantity = 2; /*!nested*/
    }
}
