package javatrace.agent;

import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;

/** The entry point. It does next to nothing until an application class is loaded, since build tools get it too. */
public final class Agent {
  private Agent() {}

  /** The argument is the path of the settings file. */
  public static void premain(String argument, Instrumentation instrumentation) {
    Options options;
    try {
      options = new Options(new File(argument));
    } catch (IOException e) {
      // The command is over, and this JVM was started by a daemon that outlived it.
      return;
    }
    // Transformers that can retransform run after the others, so JaCoCo sees each class as it is on disk.
    instrumentation.addTransformer(new Transformer(new Scope(options), new Session(options, instrumentation)), true);
  }
}
