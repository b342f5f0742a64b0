import lombok.Cleanup;

public class Main {
    static class Door {
        String state;

        void close() {
            state = "closed"; /*=closed*/
        }
    }

    static void pass(Door door) {
        @Cleanup Door held = door;
        held.state = "open"; /*!closed*/
    }

    public static void main(String[] args) {
        Door door = new Door();
        pass(door);
        System.out.println(door./*?closed*/state);
    }
}
