package javatrace.agent.log;

/** Writes values in the form that docs/format.md gives. Used under the log's lock. */
public final class ValueEncoder {
  private static final int REFERENCE = 0;
  private static final int SMALL_INT = 1;
  private static final int SMALL_INTEGER_BOX = 2;
  private static final int WIDE = 3;
  private static final int TAG_BITS = 2;

  /** The bits that a tagged number may take and still be a small integer to a JavaScript engine. */
  static final int PAYLOAD_BITS = 28;

  // These go on from the kinds of Values.
  private static final int INTEGER_BOX = 5;
  private static final int LONG_BOX = 6;
  private static final int FLOAT_BOX = 7;
  private static final int DOUBLE_BOX = 8;
  private static final int BOOLEAN_BOX = 9;
  private static final int CHARACTER_BOX = 10;
  private static final int BYTE_BOX = 11;
  private static final int SHORT_BOX = 12;

  private final Bytes out;
  private final ObjectTable objects;

  ValueEncoder(Bytes out, ObjectTable objects) {
    this.out = out;
    this.objects = objects;
  }

  /** A constant's value, for a table of sites. */
  public static void constant(Bytes out, Object value) {
    ValueEncoder encoder = new ValueEncoder(out, null);
    if (value instanceof Integer) {
      encoder.primitive(Values.INT, (Integer) value);
    } else if (value instanceof Long) {
      encoder.primitive(Values.LONG, (Long) value);
    } else if (value instanceof Float) {
      encoder.primitive(Values.FLOAT, Float.floatToIntBits((Float) value));
    } else if (value instanceof Double) {
      encoder.primitive(Values.DOUBLE, Double.doubleToLongBits((Double) value));
    } else {
      encoder.reference(null, null);
    }
  }

  void all(Values values, ThreadState thread) {
    for (int i = 0; i < values.size; i++) {
      value(values.kinds[i], values.objects[i], values.bits[i], thread);
    }
  }

  void value(int kind, Object object, long bits, ThreadState thread) {
    if (kind == Values.OBJECT) {
      reference(object, thread);
    } else {
      primitive(kind, bits);
    }
  }

  void reference(Object object, ThreadState thread) {
    if (object == null) {
      out.number(REFERENCE);
    } else if (object instanceof Integer) {
      primitive(INTEGER_BOX, (Integer) object);
    } else if (object instanceof Frame) {
      out.number(((Frame) object).reservation.id << TAG_BITS | REFERENCE);
    } else if (!box(object)) {
      out.number(objects.idOf(object, thread) << TAG_BITS | REFERENCE);
    }
  }

  void primitive(int kind, long bits) {
    long zigzag = bits << 1 ^ bits >> 63;
    if (zigzag >>> PAYLOAD_BITS == 0 && (kind == Values.INT || kind == INTEGER_BOX)) {
      out.number((int) zigzag << TAG_BITS | (kind == Values.INT ? SMALL_INT : SMALL_INTEGER_BOX));
    } else {
      out.number(kind << TAG_BITS | WIDE).wide(zigzag);
    }
  }

  private boolean box(Object object) {
    if (object instanceof Long) {
      primitive(LONG_BOX, (Long) object);
    } else if (object instanceof Double) {
      primitive(DOUBLE_BOX, Double.doubleToLongBits((Double) object));
    } else if (object instanceof Boolean) {
      primitive(BOOLEAN_BOX, (Boolean) object ? 1 : 0);
    } else if (object instanceof Character) {
      primitive(CHARACTER_BOX, (Character) object);
    } else if (object instanceof Float) {
      primitive(FLOAT_BOX, Float.floatToIntBits((Float) object));
    } else if (object instanceof Byte) {
      primitive(BYTE_BOX, (Byte) object);
    } else if (object instanceof Short) {
      primitive(SHORT_BOX, (Short) object);
    } else {
      return false;
    }
    return true;
  }
}
