// One small failing program for the tests of the shells. Its markers name places as well as questions.
const { stage } = require('./check');

const SHOP = `import java.util.*;

public class Shop {
    static class Cart {
        int /*?field*/total;
        final List<String> items = new ArrayList<>();

        void add(String item, int price) {
            items.add(item); /*=item*/
            total = total + /*?price*/price; /*=added*/
        }
    }

    public static void /*?main*/main(String[] args) {
        Cart cart = new Cart();
        Cart same = cart;
        for (int i = 1; i <= 3; i++)
            cart.add("pear" + i, i);
        int none = args.length; /*=none*/
        same.total = none; /*=total*/
        System.out.println(/*?cart*/cart.items./*?item*/get(0));
        System.out.println(100 / cart./*?total*/total); /*=failure*/
    }
}
`;

/** Gives `root`, `main` and `questions` as `stage` does, and `line(name)`, the marked writer as `Shop.java:9`. */
function stageShop() {
  const staged = stage({ 'Shop.java': SHOP });
  return { ...staged, line: (name) => staged.questions[name].writers[0] };
}

module.exports = { stageShop };
