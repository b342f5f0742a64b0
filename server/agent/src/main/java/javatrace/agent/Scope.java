package javatrace.agent;

import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.regex.Pattern;

/** Decides which classes are the application's, and finds their sources. Names are internal names, with slashes. */
final class Scope {
  enum Verdict {
    INCLUDED,
    /** Left out by the user, and a gap if the workspace has its source. */
    EXCLUDED,
    /** Recorded if the workspace has its source. */
    BY_SOURCE,
    /** In no package of the workspace. */
    LIBRARY
  }

  private final Options options;
  private final String root;

  /** Most specific first, each with {@code +} or {@code -} in front. */
  private final String[] rules;

  private final Pattern[] patterns;

  Scope(Options options) {
    this.options = options;
    root = options.text("root");
    rules = options.lines("rules");
    patterns = new Pattern[rules.length];
    for (int i = 0; i < rules.length; i++) {
      patterns[i] = Pattern.compile(rules[i].substring(1));
    }
  }

  Verdict judge(String name) {
    boolean inWorkspace = options.text("package:" + packageOf(name)) != null;
    for (int i = 0; i < rules.length; i++) {
      if (patterns[i].matcher(name.replace('/', '.')).matches()) {
        return rules[i].charAt(0) == '+' ? Verdict.INCLUDED : inWorkspace ? Verdict.EXCLUDED : Verdict.LIBRARY;
      }
    }
    return inWorkspace ? Verdict.BY_SOURCE : Verdict.LIBRARY;
  }

  /** A jar from elsewhere may hold another version of the workspace's classes, as a build tool's own jars can. */
  boolean isForeignJar(File location) {
    return location != null && location.getName().endsWith(".jar") && !location.getPath().startsWith(root);
  }

  /** Where several modules have a file of this name and package, the one nearest to the class file. */
  Source sourceOf(String name, String fileName, File location) {
    String place = location == null ? "" : location.getPath();
    Source best = null;
    int bestShared = -1;
    for (String line : options.lines("source:" + packageOf(name) + fileName)) {
      Source source = new Source(line);
      int shared = sharedFolders(root + source.path.replace('/', File.separatorChar), place);
      if (shared > bestShared) {
        best = source;
        bestShared = shared;
      }
    }
    return best;
  }

  /** The jar or folder that a class came from, or null. */
  static File locationOf(ProtectionDomain domain) {
    CodeSource source = domain == null ? null : domain.getCodeSource();
    URL url = source == null ? null : source.getLocation();
    if (url == null || !url.getProtocol().equals("file")) {
      return null;
    }
    try {
      return new File(url.toURI());
    } catch (URISyntaxException | IllegalArgumentException e) {
      return new File(url.getPath());
    }
  }

  private static String packageOf(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  private static int sharedFolders(String first, String second) {
    String folder = second + File.separatorChar;
    int count = 0;
    for (int i = 0; i < first.length() && i < folder.length() && first.charAt(i) == folder.charAt(i); i++) {
      count += first.charAt(i) == File.separatorChar ? 1 : 0;
    }
    return count;
  }
}
