package billing;

import java.util.ArrayList;
import java.util.List;

public class Customer {
    private final Address address;
    private final List<String> perks = new ArrayList<>();

    public Customer(Address address, String perk) {
        this.address = address;
        perks.add(perk);
    }

    public Address address() {
        return address;
    }

    public List<String> perks() {
        return perks;
    }
}
