public class Inheritance {
    interface Greeter {
        default void greet(Base target) {
            target.note = "default"; /*=default*/
        }
    }

    static class Base {
        static int created;
        String name = "base"; /*=hidden*/ /*!hiding*/
        String note;
        int size = 1; /*!order*/

        Base() {
            this(2);
            size = 3; /*=order*/
        }

        Base(int size) {
            this.size = size; /*!order*/
            prepare();
        }

        void prepare() {}

        void touch() {
            note = "base"; /*=super*/
        }

        private void secret() {
            note = "own"; /*=private*/
        }

        void reveal() {
            secret();
        }
    }

    static class Derived extends Base implements Greeter {
        String name = "derived"; /*=hiding*/ /*!hidden*/
        int level = 1; /*=late*/

        @Override
        void prepare() {
            level = 9; /*!late*/
        }

        @Override
        void touch() {
            note = "derived"; /*!super*/
            super.touch();
        }

        void secret() {
            note = "unrelated"; /*!private*/
        }

        @Override
        public void greet(Base target) {
            target.note = "overridden"; /*!default*/
            Greeter.super.greet(target);
        }
    }

    abstract static class Store<T> {
        abstract void keep(T item);
    }

    static class Names extends Store<String> {
        String last;

        @Override
        void keep(String item) {
            last = /*?bridged*/item; /*=generic*/
        }

        void keep(Integer number) {
            last = "number"; /*!generic*/
        }
    }

    public static void main(String[] args) {
        Derived derived = new Derived();
        Base base = derived;
        System.out.println(base./*?hidden*/name + derived./*?hiding*/name);
        System.out.println(base./*?order*/size + derived./*?late*/level);
        base.touch();
        System.out.println(base./*?super*/note);
        base.reveal();
        System.out.println(base./*?private*/note);
        derived.greet(base);
        System.out.println(base./*?default*/note);

        Base.created = 1; /*!static*/
        Derived.created = 2; /*=static*/
        System.out.println(base./*?static*/created);

        Names names = new Names();
        Store<String> store = names;
        store.keep("Ada"); /*=bridged*/
        System.out.println(names./*?generic*/last);
    }
}
