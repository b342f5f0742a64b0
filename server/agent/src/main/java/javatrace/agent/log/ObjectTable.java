package javatrace.agent.log;

import java.lang.ref.SoftReference;
import java.lang.reflect.Array;
import java.util.List;

/** Gives each object an id, without keeping it alive, and describes it once. Used under the log's lock. */
final class ObjectTable {
  // Enough for keys, messages and lines of text. A longer string is told apart by its length and digest.
  private static final int MAX_TEXT = 4096;

  // Nearly every event names an object that one of the last few did.
  private static final int RECENT = 256;

  private static final int HAS_HASH = 1;
  private static final int HAS_LENGTH = 2;
  private static final int HAS_ORDINAL = 4;
  private static final int HAS_TEXT = 8;
  private static final int HAS_DIGEST = 16;

  final Bytes descriptions = new Bytes(1 << 16);

  private final Log log;

  /** Soft, so that the JVM takes the table away before it would deny the program memory. Recording then ends. */
  private SoftReference<WeakIds> table = new SoftReference<>(new WeakIds(1 << 12));

  private final WeakIds.Entry[] recent = new WeakIds.Entry[RECENT];

  private int lastId;
  private int typeCount;

  /** Holds a type's id plus one, once the type is declared. */
  private final ClassValue<int[]> typeIds =
      new ClassValue<int[]>() {
        @Override
        protected int[] computeValue(Class<?> type) {
          return new int[1];
        }
      };

  ObjectTable(Log log) {
    this.log = log;
  }

  int count() {
    return lastId;
  }

  int idOf(Object object, ThreadState thread) {
    int hash = System.identityHashCode(object);
    WeakIds.Entry entry = recent[hash & RECENT - 1];
    return entry != null && entry.get() == object ? entry.id : lookUp(object, hash, thread.constructing);
  }

  Reservation reserve(Class<?> type) {
    Reservation reservation = new Reservation(lastId + 1, type);
    int typeId = typeId(type);
    descriptions.size = descriptions.committed;
    descriptions.number(reservation.id).number(typeId).number(0);
    descriptions.committed = descriptions.size;
    lastId++;
    return reservation;
  }

  void bind(Reservation reservation, Object object) {
    int hash = System.identityHashCode(object);
    if (!reservation.bound && ids().find(object, hash) == null) {
      insert(object, hash, reservation.id);
    }
    reservation.bound = true;
  }

  /** Gives the memory back to the program. */
  void release() {
    table.clear();
  }

  /** The JVM also clears a soft reference that has long been unused. */
  void keepInUse() {
    table.get();
  }

  private WeakIds ids() {
    WeakIds ids = table.get();
    if (ids == null) {
      throw new OutOfMemoryError();
    }
    return ids;
  }

  @DontInline
  private int lookUp(Object object, int hash, Reservation constructing) {
    WeakIds.Entry known = ids().find(object, hash);
    if (known != null) {
      recent[hash & RECENT - 1] = known;
      return known.id;
    }
    if (constructing != null && !constructing.bound && constructing.type.isInstance(object)) {
      bind(constructing, object);
      return constructing.id;
    }
    insert(object, hash, lastId + 1);
    return lastId;
  }

  @DontInline
  private void insert(Object object, int hash, int id) {
    if (ids().isFull()) {
      table = new SoftReference<>(ids().swept());
    }
    describe(object, hash, id);
    if (id > lastId) {
      lastId = id;
    }
    ids().put(object, hash, id);
  }

  private void describe(Object object, int hash, int id) {
    int typeId = typeId(object.getClass());
    String text = Types.text(object);
    boolean array = object.getClass().isArray();
    boolean cut = text != null && text.length() > MAX_TEXT;
    Bytes out = descriptions;
    out.size = out.committed;
    out.number(id).number(typeId);
    out.number(
        HAS_HASH
            | (array || cut ? HAS_LENGTH : 0)
            | (object instanceof Enum ? HAS_ORDINAL : 0)
            | (text != null ? HAS_TEXT : 0)
            | (cut ? HAS_DIGEST : 0));
    out.number(hash);
    if (array || cut) {
      out.number(array ? Array.getLength(object) : text.length());
    }
    if (object instanceof Enum) {
      out.number(((Enum<?>) object).ordinal());
    }
    if (text != null) {
      out.text(cut ? text.substring(0, MAX_TEXT) : text);
    }
    if (cut) {
      out.wide(digest(text));
    }
    out.committed = out.size;
  }

  /** FNV-1a over UTF-16 code units. */
  private static long digest(String text) {
    long digest = 0xcbf29ce484222325L;
    for (int i = 0; i < text.length(); i++) {
      digest = (digest ^ text.charAt(i)) * 0x100000001b3L;
    }
    return digest;
  }

  private int typeId(Class<?> type) {
    int[] known = typeIds.get(type);
    if (known[0] == 0) {
      List<Class<?>> supertypes = Types.supertypes(type);
      Bytes record = new Bytes(256).number(supertypes.size());
      for (Class<?> supertype : supertypes) {
        record.text(supertype.getTypeName());
      }
      log.declare(Declaration.TYPE, record);
      known[0] = ++typeCount;
    }
    return known[0] - 1;
  }
}
