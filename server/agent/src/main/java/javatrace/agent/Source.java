package javatrace.agent;

/** One of the workspace's source files, as it was when the command started. */
final class Source {
  /** Where its bytes are in the file of all sources. */
  final long offset;

  final int length;
  final long modified;

  /** From the workspace's root. */
  final String path;

  /** From a line of the settings: the three numbers and the path, with spaces between. */
  Source(String line) {
    String[] parts = line.split(" ", 4);
    offset = Long.parseLong(parts[0]);
    length = Integer.parseInt(parts[1]);
    modified = Long.parseLong(parts[2]);
    path = parts[3];
  }
}
