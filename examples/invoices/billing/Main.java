package billing;

public class Main {
    public static void main(String[] args) {
        Customer regular = new Customer(new Address("4 Mill Lane", "Leeds"), "free shipping");
        Customer newcomer = new Customer(new Address("9 Quay Street", "Bristol"), "welcome pack");

        Order gift = new Order(regular);
        gift.sendAsGift("2 Abbey Road", "York");
        newcomer.perks().set(0, "gift wrap");

        // Should be Leeds and free shipping: the gift must not change the customer.
        System.out.println("Invoice to: " + regular.address().city());
        System.out.println("Perk: " + regular.perks().get(0));
    }
}
