import lombok.Getter;
import lombok.experimental.SuperBuilder;

public class Main {
    static class Tag {
        String text;
    }

    @Getter
    @SuperBuilder(toBuilder = true)
    abstract static class Entity {
        private final Tag id;
    }

    @Getter
    @SuperBuilder(toBuilder = true)
    static class Order extends Entity {
        private final Tag label;
    }

    public static void main(String[] args) {
        Tag id = new Tag();
        Tag label = new Tag();
        Order order = Order.builder().id(id).label(label).build(); /*=built*/
        System.out.println(order./*?built*/getId());

        order.getId().text = "inherited"; /*=id*/ /*!label*/
        order.toBuilder().build().getLabel().text = "own"; /*=label*/ /*!id*/
        System.out.println(id./*?id*/text + label./*?label*/text);
    }
}
