package shipping;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class CarrierTest {
    private final Tariff tariff = new Tariff();

    @Test
    void chargesTheStandardRate() {
        Carrier carrier = new Carrier(tariff, List.of("north"));
        assertEquals(1000, carrier.quote("north", 1200));
    }

    @Test
    void keepsANegotiatedRate() {
        tariff.setRate("north", 300);
        Carrier carrier = new Carrier(tariff, List.of("north", "south"));
        assertEquals(600, carrier.quote("north", 1200));
    }
}
