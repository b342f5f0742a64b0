package javatrace.agent;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;

/** The settings file that {@code java-trace record} writes for one command. */
final class Options {
  private final Properties values = new Properties();

  Options(File file) throws IOException {
    try (InputStream in = new FileInputStream(file)) {
      values.load(in);
    }
  }

  /** Null for a key that is not set. */
  String text(String key) {
    return values.getProperty(key);
  }

  long number(String key) {
    return Long.parseLong(text(key));
  }

  String[] lines(String key) {
    String text = text(key);
    return text == null || text.isEmpty() ? new String[0] : text.split("\n");
  }
}
