package javatrace.agent.log;

import java.util.Arrays;

/** A reusable list of values on their way into the recording. It keeps its objects alive until it is cleared. */
public final class Values {
  /** Stands in {@link #objects} for a primitive, whose bits are in {@link #bits}. */
  enum Primitive {
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    /** The id of an object whose constructor has not yet called {@code super}. */
    RESERVED
  }

  Object[] objects = new Object[4];
  long[] bits = new long[4];
  int size;

  /** Null, a box, or any other object. */
  public void add(Object value) {
    add(value, 0);
  }

  public void addInt(int value) {
    add(Primitive.INT, value);
  }

  public void addLong(long value) {
    add(Primitive.LONG, value);
  }

  public void addFloat(float value) {
    add(Primitive.FLOAT, Float.floatToIntBits(value));
  }

  public void addDouble(double value) {
    add(Primitive.DOUBLE, Double.doubleToLongBits(value));
  }

  public int size() {
    return size;
  }

  /** The object at an index; null for a primitive. */
  public Object objectAt(int index) {
    Object value = objects[index];
    return value instanceof Primitive ? null : value;
  }

  public void clear() {
    while (size > 0) {
      objects[--size] = null;
    }
  }

  void add(Object object, long value) {
    if (size == objects.length) {
      bits = Arrays.copyOf(bits, size * 2);
      objects = Arrays.copyOf(objects, size * 2);
    }
    objects[size] = object;
    bits[size++] = value;
  }
}
