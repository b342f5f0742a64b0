package shipping;

import java.util.List;

public class Carrier {
    private static final int STANDARD_RATE = 500;

    private final Tariff tariff;

    public Carrier(Tariff tariff, List<String> zones) {
        this.tariff = tariff;
        for (String zone : zones) {
            tariff.setDefault(zone, STANDARD_RATE);
        }
    }

    public int quote(String zone, int grams) {
        int kilograms = (grams + 999) / 1000;
        return kilograms * tariff.rate(zone);
    }
}
