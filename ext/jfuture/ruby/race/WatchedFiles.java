package jfuture.ruby.race;

import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import jfuture.core.util.Nullable;
import org.jruby.ir.IRScope;

/** Tells the application's own code from that of gems and of the standard library. */
final class WatchedFiles {
  /** Where packages put gems that RubyGems may not know of, and where JRuby keeps its own code. */
  private static final Pattern LIBRARY =
      Pattern.compile(
          "^(uri:classloader:|classpath:|<internal:|jar:)|\\.jar!|/gems/[^/]+-\\d[^/]*/"
              + "|/(vendor_ruby|site_ruby|vendor/bundle|bundler/gems)/");

  /** What Rails calls a template that has no file. */
  private static final String INLINE_TEMPLATE = "inline template";

  private final Map<String, Boolean> verdicts = new ConcurrentHashMap<>();

  /** The main script is the only file whose name may be relative. */
  private final String script;

  private final String scriptsPath;

  // All guarded by this.
  private final List<String> libraries = new ArrayList<>();
  private @Nullable String root;
  private @Nullable Set<String> earlier;

  WatchedFiles(String script, String workingFolder) {
    this.script = script;
    File named = new File(script);
    this.scriptsPath =
        named.isAbsolute() ? script : new File(workingFolder, script).toURI().normalize().getPath();
  }

  /** Each folder's name ends with a slash. */
  synchronized void addLibraries(Collection<String> folders) {
    libraries.addAll(folders);
    verdicts.clear();
  }

  synchronized void watchFolder(String folder) {
    root = folder;
    verdicts.clear();
  }

  synchronized void watchAllBut(Set<String> files) {
    earlier = files;
    verdicts.clear();
  }

  /**
   * Code that is evaluated with no file's name, such as "(eval)", belongs to the code around it.
   */
  boolean watches(IRScope scope) {
    String file = scope.getFile();
    if (file == null || file.startsWith("(")) {
      return scope.getLexicalParent() != null && watches(scope.getLexicalParent());
    }
    Boolean known = verdicts.get(file);
    return known != null ? known : judge(file);
  }

  private synchronized boolean judge(String file) {
    String path = file.equals(script) ? scriptsPath : file;
    boolean isOwn;
    if (root != null && path.startsWith(root)) {
      isOwn = !path.startsWith(root + "vendor/") && !isLibrary(path, root);
    } else if (root != null && file.equals(INLINE_TEMPLATE)) {
      isOwn = true;
    } else {
      isOwn = earlier != null && !earlier.contains(file) && !isLibrary(path, "");
    }
    verdicts.put(file, isOwn);
    return isOwn;
  }

  /** The folders around the application's own say nothing about it. */
  private boolean isLibrary(String path, String own) {
    return LIBRARY.matcher(path.substring(Math.max(0, own.length() - 1))).find()
        || libraries.stream()
            .anyMatch(folder -> path.startsWith(folder) && !own.startsWith(folder));
  }
}
