package billing;

import java.util.List;

public class Order {
    private final Address shipTo;
    private final List<String> labels;

    /** An order starts out with the customer's own address and perks. */
    public Order(Customer customer) {
        shipTo = customer.address();
        labels = customer.perks();
    }

    public void sendAsGift(String street, String city) {
        shipTo.moveTo(street, city);
        labels.set(0, "gift wrap");
    }
}
