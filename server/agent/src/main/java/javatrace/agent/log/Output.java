package javatrace.agent.log;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.zip.CRC32;

/** Appends checksummed chunks to the file that all JVMs of one command share. */
final class Output {
  private static final int DECLARATIONS = 2;
  private static final int OBJECTS = 3;
  private static final int EVENTS = 4;

  /** Open, so that asking for its length consults no security manager, which would be the program's code. */
  private final RandomAccessFile file;

  private final FileOutputStream stream;
  private final int jvm;
  private final Bytes batch = new Bytes(1 << 17);
  private final CRC32 crc = new CRC32();

  Output(File file) throws IOException {
    this.file = new RandomAccessFile(file, "r");
    // A stream, unlike a channel, is not closed when the program interrupts the thread that is writing.
    stream = new FileOutputStream(file, true);
    long time = System.nanoTime();
    jvm = (int) (time ^ time >>> 32) | 1;
  }

  /** One write for all three, so that another JVM's chunks cannot come between them. Empties the buffers. */
  void write(Bytes declarations, Bytes objects, Bytes events) throws IOException {
    batch.size = 0;
    chunk(DECLARATIONS, declarations);
    chunk(OBJECTS, objects);
    chunk(EVENTS, events);
    if (batch.size > 0) {
      stream.write(batch.data, 0, batch.size);
    }
    declarations.committed = 0;
    objects.committed = 0;
    events.committed = 0;
  }

  long length() throws IOException {
    return file.length();
  }

  private void chunk(int kind, Bytes payload) {
    int length = payload.committed;
    if (length == 0) {
      return;
    }
    int start = batch.size;
    batch.fixed(kind).fixed(jvm).fixed(length).fixed(checksum(payload.data, 0, length));
    batch.fixed(checksum(batch.data, start, batch.size - start)).append(payload.data, length);
  }

  private int checksum(byte[] data, int offset, int length) {
    crc.reset();
    crc.update(data, offset, length);
    return (int) crc.getValue();
  }
}
