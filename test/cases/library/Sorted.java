import java.util.*;
import java.util.concurrent.*;

public class Sorted {
    public static void main(String[] args) {
        TreeMap<Integer, String> tiers = new TreeMap<>();
        tiers.put(10, "same"); /*=floor*/ /*=firstKey*/
        tiers.put(20, "same"); /*=ceiling*/
        tiers.put(30, "same");
        tiers.put(40, "same");
        System.out.println(tiers.floorEntry(15)./*?floor*/getValue());
        System.out.println(tiers./*?ceiling*/ceilingKey(15));
        System.out.println(tiers./*?firstKey*/firstKey());
        tiers.descendingMap().put(30, "same"); /*=descending*/
        System.out.println(tiers./*?descending*/get(30));
        tiers.tailMap(35).clear(); /*=tail*/
        System.out.println(tiers./*?tail*/containsKey(40));
        tiers.pollFirstEntry(); /*=polled*/
        tiers.put(20, "other");
        System.out.println(tiers./*?polled*/size());

        Map<String, Integer> caseless = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        caseless.put("Key", 1);
        caseless.put("KEY", 1); /*=caseless*/
        System.out.println(caseless./*?caseless*/get("Key"));

        TreeSet<String> words = new TreeSet<>();
        words.add("m"); /*=higher*/
        words.add("a"); /*=lowest*/
        words.add("z"); /*=last*/
        words.add("a");
        System.out.println(words./*?lowest*/first());
        System.out.println(words./*?higher*/higher("b"));
        System.out.println(words./*?last*/pollLast());

        ConcurrentSkipListMap<String, Integer> skip = new ConcurrentSkipListMap<>();
        skip.put("a", 1);
        skip.replace("a", 1, 2); /*=replaced*/
        skip.replace("a", 1, 2);
        skip.put("b", 2); /*!replaced*/ /*=lastEntry*/
        System.out.println(skip./*?replaced*/get("a"));
        System.out.println(skip.lastEntry()./*?lastEntry*/getValue());

        NavigableSet<Integer> numbers = new ConcurrentSkipListSet<>();
        numbers.add(3); /*=head*/
        numbers.add(8); /*!head*/
        System.out.println(numbers.headSet(5)./*?head*/contains(3));
    }
}
