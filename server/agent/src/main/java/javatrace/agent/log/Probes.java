package javatrace.agent.log;

/** What rewritten code calls. The frame and the site come last, because the values are already on the operand stack. */
public final class Probes {
  private static final Log LOG = Log.INSTANCE;

  private static final ThreadLocal<ThreadState> THREADS =
      new ThreadLocal<ThreadState>() {
        @Override
        protected ThreadState initialValue() {
          return new ThreadState();
        }
      };

  private Probes() {}

  /** The frame counts as entered only after {@link Frame#enter}. */
  @DontInline
  public static Frame open(int method) {
    Frame frame = THREADS.get().next();
    frame.method = method;
    frame.firstSite = Registry.method(method).firstSite;
    frame.chain = null;
    frame.observed = null;
    frame.snapshot.clear();
    return frame.begin();
  }

  // The commonest shapes of call and entry have probes of their own, which need no scratch locals and less code.

  @DontInline
  public static Frame enter(Object first, int method) {
    return open(method).add(first).enter();
  }

  @DontInline
  public static Frame enter(Object first, Object second, int method) {
    return open(method).add(first).add(second).enter();
  }

  @DontInline
  public static Frame enter(Object first, int second, int method) {
    return open(method).add(first).add(second).enter();
  }

  @DontInline
  public static void call(Object first, Frame frame, int site) {
    frame.begin(first).call(site);
  }

  @DontInline
  public static void call(Object first, Object second, Frame frame, int site) {
    frame.begin(first).add(second).call(site);
  }

  @DontInline
  public static void call(Object first, int second, Frame frame, int site) {
    frame.begin(first).add(second).call(site);
  }

  public static void mark(Frame frame, int site) {
    LOG.mark(frame, site);
  }

  public static void value(Object value, Frame frame, int site) {
    LOG.value(frame, site, Values.OBJECT, value, 0);
  }

  public static void value(int value, Frame frame, int site) {
    LOG.value(frame, site, Values.INT, null, value);
  }

  public static void value(long value, Frame frame, int site) {
    LOG.value(frame, site, Values.LONG, null, value);
  }

  public static void value(float value, Frame frame, int site) {
    LOG.value(frame, site, Values.FLOAT, null, Float.floatToIntBits(value));
  }

  public static void value(double value, Frame frame, int site) {
    LOG.value(frame, site, Values.DOUBLE, null, Double.doubleToLongBits(value));
  }

  /** A frame as the target stands for the object that it is constructing. */
  public static void field(Object target, Object value, Frame frame, int site) {
    LOG.access(frame, site, target, Log.NO_INDEX, Values.OBJECT, value, 0);
  }

  public static void field(Object target, int value, Frame frame, int site) {
    LOG.access(frame, site, target, Log.NO_INDEX, Values.INT, null, value);
  }

  public static void field(Object target, long value, Frame frame, int site) {
    LOG.access(frame, site, target, Log.NO_INDEX, Values.LONG, null, value);
  }

  public static void field(Object target, float value, Frame frame, int site) {
    LOG.access(frame, site, target, Log.NO_INDEX, Values.FLOAT, null, Float.floatToIntBits(value));
  }

  public static void field(Object target, double value, Frame frame, int site) {
    LOG.access(frame, site, target, Log.NO_INDEX, Values.DOUBLE, null, Double.doubleToLongBits(value));
  }

  public static void element(Object array, int index, Object value, Frame frame, int site) {
    LOG.access(frame, site, array, index, Values.OBJECT, value, 0);
  }

  public static void element(Object array, int index, int value, Frame frame, int site) {
    LOG.access(frame, site, array, index, Values.INT, null, value);
  }

  public static void element(Object array, int index, long value, Frame frame, int site) {
    LOG.access(frame, site, array, index, Values.LONG, null, value);
  }

  public static void element(Object array, int index, float value, Frame frame, int site) {
    LOG.access(frame, site, array, index, Values.FLOAT, null, Float.floatToIntBits(value));
  }

  public static void element(Object array, int index, double value, Frame frame, int site) {
    LOG.access(frame, site, array, index, Values.DOUBLE, null, Double.doubleToLongBits(value));
  }

  @DontInline
  public static void result(Frame frame, int site) {
    frame.endCall(null);
    mark(frame, site);
  }

  @DontInline
  public static void result(Object value, Frame frame, int site) {
    frame.endCall(value);
    value(value, frame, site);
  }

  @DontInline
  public static void result(int value, Frame frame, int site) {
    frame.endCall(null);
    value(value, frame, site);
  }

  @DontInline
  public static void result(long value, Frame frame, int site) {
    frame.endCall(null);
    value(value, frame, site);
  }

  @DontInline
  public static void result(float value, Frame frame, int site) {
    frame.endCall(null);
    value(value, frame, site);
  }

  @DontInline
  public static void result(double value, Frame frame, int site) {
    frame.endCall(null);
    value(value, frame, site);
  }

  /** The result of {@code super(…)} or {@code this(…)}. */
  @DontInline
  public static void constructed(Object self, Frame frame, int site) {
    Reservation reservation = frame.reservation;
    LOG.bind(reservation, self);
    frame.thread.constructing = reservation.outer;
    frame.reservation = null;
    frame.chain = null;
    result(self, frame, site);
  }

  @DontInline
  public static void caught(Object exception, Frame frame, int site) {
    LOG.unwindTo(frame, exception);
    frame.endCall(null);
    value(exception, frame, site);
  }

  @DontInline
  public static void leave(Frame frame, int site) {
    mark(frame, site);
    frame.thread.depth = frame.depth - 1;
  }

  @DontInline
  public static void leave(Object value, Frame frame, int site) {
    value(value, frame, site);
    frame.thread.depth = frame.depth - 1;
  }

  @DontInline
  public static void leave(int value, Frame frame, int site) {
    value(value, frame, site);
    frame.thread.depth = frame.depth - 1;
  }

  @DontInline
  public static void leave(long value, Frame frame, int site) {
    value(value, frame, site);
    frame.thread.depth = frame.depth - 1;
  }

  @DontInline
  public static void leave(float value, Frame frame, int site) {
    value(value, frame, site);
    frame.thread.depth = frame.depth - 1;
  }

  @DontInline
  public static void leave(double value, Frame frame, int site) {
    value(value, frame, site);
    frame.thread.depth = frame.depth - 1;
  }

  @DontInline
  public static void unwind(Object exception, Frame frame, int site) {
    if (frame.depth > frame.thread.depth) {
      // The return instruction itself threw, after its event.
      return;
    }
    try {
      caught(exception, frame, site);
      frame.thread.depth = frame.depth - 1;
      if (frame.depth == 1 && Throwables.endsThread()) {
        LOG.uncaught(frame);
        Throwables.hideAgent((Throwable) exception);
      }
    } catch (StackOverflowError e) {
      // The program's own exception must go on. A frame further down will log this one's end.
      return;
    }
  }
}
