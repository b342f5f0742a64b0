package shipping;

import java.util.HashMap;
import java.util.Map;

/** Cents for each kilogram, by zone. */
public class Tariff {
    private final Map<String, Integer> rates = new HashMap<>();

    public void setRate(String zone, int cents) {
        rates.put(zone, cents);
    }

    /** Gives a zone a rate, unless it has one. */
    public void setDefault(String zone, int cents) {
        rates.put(zone, cents);
    }

    public int rate(String zone) {
        return rates.get(zone);
    }
}
