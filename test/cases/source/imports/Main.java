import static shop.util.Counters.*;
import static shop.util.Settings.mode;

import shop.model.*;
import shop.model.Order.Line;

public class Main {
    public static void main(String[] args) {
        bump();
        shop.util.Settings.hits = 5; /*!starred*/
        System.out.println(/*?starred*/hits);

        shop.util.Settings.mode = "fast"; /*=single*/
        shop.util.Counters.mode = "slow"; /*!single*/
        System.out.println(/*?single*/mode);

        Order order = new Order();
        Line line = order.add();
        new shop.util.Order().add();
        System.out.println(line./*?nested*/quantity + order./*?secondary*/audited());
    }
}
