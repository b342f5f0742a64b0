package javatrace.agent.log;

import java.util.Arrays;

/** One thread's stack of recorded frames. Only that thread touches it. */
final class ThreadState {
  /** Below every method's frame. */
  final Frame bottom = new Frame(this, null);

  /** The depth of the innermost frame whose {@code enter} is in the log and whose exit is not. */
  int depth;

  /** The frames by depth, reused from call to call. */
  Frame[] frames = {bottom, null, null, null};

  /** The id of its {@code Thread}; 0 before its first event. */
  int id;

  /** The object whose {@code super(…)} is running, which a library's constructor may hand to application code. */
  Reservation constructing;

  Frame next() {
    if (depth + 1 == frames.length) {
      frames = Arrays.copyOf(frames, frames.length * 2);
    }
    if (frames[depth + 1] == null) {
      frames[depth + 1] = new Frame(this, frames[depth]);
    }
    return frames[depth + 1];
  }
}
