package javatrace.agent.log;

import java.io.File;
import java.io.IOException;

/**
 * The JVM's one stream of events. All threads write under one lock, so the stream's order is an order in time, and each
 * event is a memory fence between what its thread did before and what any thread does after.
 */
public final class Log {
  public static final Log INSTANCE = new Log();

  static final int NO_INDEX = -1;

  // The unit of reading: one chunk decodes in well under a millisecond.
  private static final int CHUNK_BYTES = 1 << 16;

  // The reader keeps 8 bytes for each object.
  private static final int MAX_OBJECTS = 1 << 26;

  private static final int SWITCH_THREAD = 0;
  private static final int SNAPSHOT = 1;
  private static final int UNCAUGHT = 2;
  private static final int FIRST_SITE_CODE = 3;

  private static final Bytes NOTHING = new Bytes(0);

  /** Null when no snapshots are wanted, and once recording has ended. */
  CallObserver observer;

  private final Bytes declarations = new Bytes(CHUNK_BYTES);
  private final Bytes events = new Bytes(2 * CHUNK_BYTES);
  private final ObjectTable objects = new ObjectTable(this);
  private final ValueEncoder encoder = new ValueEncoder(events, objects);

  /** Null unless recording. */
  private Output output;

  private long sizeLimit;
  private long fileLength;
  private int siteCount;

  // Each chunk starts afresh, so that it can be read alone.
  private int lastThread;
  private int lastSite;

  private Log() {}

  /** Needs {@code java.lang} to be open to the agent. */
  public synchronized void start(File file, long limit, CallObserver callObserver) throws IOException {
    Throwables.prepare();
    output = new Output(file);
    sizeLimit = limit;
    observer = callObserver;
  }

  public synchronized void declare(Declaration kind, Bytes record) {
    if (output != null) {
      declarations.size = declarations.committed;
      declarations.number(kind.ordinal()).block(record);
      declarations.committed = declarations.size;
    }
  }

  /** Sites are numbered in the order in which their classes are declared. */
  public synchronized void declareClass(String name, Bytes record, int firstMethod, MethodEntry[] methods) {
    siteCount = Registry.add(name, firstMethod, methods, siteCount);
    declare(Declaration.CLASS, record);
  }

  /** Writes what is buffered. Returns whether recording goes on. */
  public synchronized boolean flush() {
    objects.keepInUse();
    write();
    if (output != null && (fileLength >= sizeLimit || objects.count() >= MAX_OBJECTS)) {
      finish(Declaration.LIMIT);
    }
    return output != null;
  }

  /** Ends the recording. The program goes on. */
  public synchronized void finish(Declaration reason) {
    objects.release();
    // The end is a chunk of its own after the last events, so that a file that lacks them lacks it too.
    write();
    declare(reason, NOTHING);
    write();
    stop();
  }

  @DontInline
  synchronized Reservation reserve(Class<?> type) {
    try {
      if (output != null) {
        return objects.reserve(type);
      }
    } catch (OutOfMemoryError e) {
      finish(Declaration.OUT_OF_MEMORY);
    }
    return new Reservation(0, type);
  }

  @DontInline
  synchronized void bind(Reservation reservation, Object object) {
    try {
      if (output != null) {
        objects.bind(reservation, object);
      }
    } catch (OutOfMemoryError e) {
      finish(Declaration.OUT_OF_MEMORY);
    }
  }

  @DontInline
  synchronized void mark(Frame frame, int site) {
    try {
      if (begin(frame, site)) {
        commit(frame, site);
      }
    } catch (OutOfMemoryError e) {
      finish(Declaration.OUT_OF_MEMORY);
    }
  }

  @DontInline
  synchronized void value(Frame frame, int site, int kind, Object object, long bits) {
    try {
      if (begin(frame, site)) {
        encoder.value(kind, object, bits, frame.thread);
        commit(frame, site);
      }
    } catch (OutOfMemoryError e) {
      finish(Declaration.OUT_OF_MEMORY);
    }
  }

  @DontInline
  synchronized void access(Frame frame, int site, Object target, int index, int kind, Object object, long bits) {
    try {
      if (begin(frame, site)) {
        encoder.reference(target, frame.thread);
        if (index != NO_INDEX) {
          encoder.primitive(Values.INT, index);
        }
        encoder.value(kind, object, bits, frame.thread);
        commit(frame, site);
      }
    } catch (OutOfMemoryError e) {
      finish(Declaration.OUT_OF_MEMORY);
    }
  }

  /** An event with the frame's operands as its values: a call, or at site 0 the frame's {@code enter}. */
  @DontInline
  synchronized void list(Frame frame, int site) {
    try {
      if (begin(frame, site)) {
        encoder.all(frame.operands, frame.thread);
        commit(frame, site);
      }
    } catch (OutOfMemoryError e) {
      finish(Declaration.OUT_OF_MEMORY);
    }
    frame.thread.depth = frame.depth;
  }

  synchronized void uncaught(Frame frame) {
    if (output != null) {
      events.size = events.committed;
      events.number(UNCAUGHT).number(frame.thread.id);
      events.committed = events.size;
    }
  }

  /**
   * Ends the frames above one that is running again. They had no chance to: no handler can cover {@code super(…)}, and a
   * probe can overflow the stack.
   */
  void unwindTo(Frame frame, Object exception) {
    ThreadState thread = frame.thread;
    while (thread.depth > frame.depth) {
      Frame top = thread.frames[thread.depth];
      value(top, Registry.method(top.method).calls.length - 1, Values.OBJECT, exception, 0);
      thread.depth--;
    }
  }

  private boolean begin(Frame frame, int site) {
    ThreadState thread = frame.thread;
    events.size = events.committed;
    if (thread.id != lastThread || thread.depth > frame.depth || events.size >= CHUNK_BYTES || thread.id == 0) {
      prepare(frame);
    }
    if (output == null) {
      frame.snapshot.clear();
      return false;
    }
    if (frame.snapshot.size > 0) {
      events.number(SNAPSHOT).number(frame.snapshot.size);
      encoder.all(frame.snapshot, thread);
      frame.snapshot.clear();
    }
    int delta = frame.firstSite + site - lastSite;
    events.number((delta << 1 ^ delta >> 31) + FIRST_SITE_CODE);
    return true;
  }

  private void commit(Frame frame, int site) {
    events.committed = events.size;
    lastSite = frame.firstSite + site;
  }

  /** The rare work before an event. */
  @DontInline
  private void prepare(Frame frame) {
    ThreadState thread = frame.thread;
    if (thread.depth > frame.depth) {
      unwindTo(frame, null);
    }
    if (output != null && events.committed >= CHUNK_BYTES) {
      flush();
    }
    if (output == null) {
      return;
    }
    if (thread.id == 0) {
      Thread current = Thread.currentThread();
      int id = objects.idOf(current, thread);
      declare(Declaration.THREAD, new Bytes(32).number(id).text(current.getName()));
      thread.id = id;
    }
    events.size = events.committed;
    if (thread.id != lastThread) {
      events.number(SWITCH_THREAD).number(thread.id);
      events.committed = events.size;
      lastThread = thread.id;
    }
  }

  private void write() {
    try {
      if (output != null) {
        output.write(declarations, objects.descriptions, events);
        lastThread = 0;
        lastSite = 0;
        fileLength = output.length();
      }
    } catch (IOException | OutOfMemoryError e) {
      // The disk is full, or the heap. The missing end of this JVM's stream tells the reader.
      stop();
    }
  }

  private void stop() {
    output = null;
    observer = null;
    objects.release();
  }
}
