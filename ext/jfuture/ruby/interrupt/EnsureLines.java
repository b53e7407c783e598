package jfuture.ruby.interrupt;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import jfuture.core.util.Nullable;
import org.jruby.Ruby;
import org.jruby.ast.EnsureNode;
import org.jruby.ast.ForNode;
import org.jruby.ast.IterNode;
import org.jruby.ast.NilImplicitNode;
import org.jruby.ast.Node;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Finds the lines of a Ruby file that belong to ensure clauses. JRuby keeps no record of being in
 * one at run time, so the source is the only place to learn it.
 */
final class EnsureLines {
  /** Identifies one version of a file on disk. */
  private record Edition(Path path, long modified, long size) {}

  private record Known(List<Edition> editions, BitSet lines) {
    Known followedBy(Known fresh) {
      fresh.lines.or(lines);
      return fresh;
    }
  }

  private final Map<String, Known> files = new ConcurrentHashMap<>();

  /**
   * The lines of the file, counted from 1, that are in ensure clauses. It is empty if the file
   * cannot be read or parsed, as for code from eval. Lines from earlier versions of the file stay
   * in the set, because their code may still be running.
   */
  BitSet of(ThreadContext context, String file) {
    List<Edition> editions = editionsOf(context.runtime, file);
    Known known = files.get(file);
    if (known != null && known.editions().equals(editions)) {
      return known.lines();
    }
    BitSet lines = new BitSet();
    editions.forEach(edition -> read(context, edition.path(), lines));
    return files.merge(file, new Known(editions, lines), Known::followedBy).lines();
  }

  /**
   * Returns what {@link #of} last found for the file, without reading it. It is null if that was
   * never asked.
   */
  @Nullable
  BitSet lastSeen(String file) {
    Known known = files.get(file);
    return known == null ? null : known.lines();
  }

  /**
   * Finds the files that a backtrace's name may mean. A relative name is tried in several
   * directories, because it may date from before a {@code Dir.chdir}, or come from {@code jruby
   * -C}.
   */
  private static List<Edition> editionsOf(Ruby runtime, String file) {
    if (file.endsWith(".java")) {
      return List.of();
    }
    return Stream.of(
            runtime.getCurrentDirectory(),
            runtime.getInstanceConfig().getCurrentDirectory(),
            System.getProperty("user.dir"))
        .map(directory -> new File(file).isAbsolute() ? new File(file) : new File(directory, file))
        .distinct()
        .filter(File::isFile)
        .map(found -> new Edition(found.toPath(), found.lastModified(), found.length()))
        .toList();
  }

  private static void read(ThreadContext context, Path path, BitSet lines) {
    IRubyObject errorInfo = context.getErrorInfo();
    try {
      byte[] source = Files.readAllBytes(path);
      if (new String(source, StandardCharsets.ISO_8859_1).contains("ensure")) {
        collect(SilentParser.treeOf(context.runtime, source), lines);
      }
    } catch (IOException | RuntimeException | LinkageError unreadable) {
      context.setErrorInfo(errorInfo);
    }
  }

  private static void collect(@Nullable Node node, BitSet lines) {
    if (node == null) {
      return;
    }
    if (node instanceof EnsureNode ensure) {
      BitSet clause = new BitSet();
      mark(ensure.getEnsureNode(), clause);
      // A line that has both the guarded code and the clause counts as guarded code, since a line
      // number cannot tell them apart.
      BitSet body = new BitSet();
      mark(ensure.getBodyNode(), body);
      clause.andNot(body);
      lines.or(clause);
    }
    node.childNodes().forEach(child -> collect(child, lines));
  }

  /**
   * Marks the lines of a node. It skips blocks, which may be called from anywhere. When the clause
   * itself calls one, the clause's own frame is on the stack too.
   */
  private static void mark(@Nullable Node node, BitSet lines) {
    boolean isBlock = node instanceof IterNode && !(node instanceof ForNode);
    if (node == null || isBlock || node instanceof NilImplicitNode) {
      return;
    }
    if (node.getLine() >= 0) {
      lines.set(node.getLine() + 1);
    }
    node.childNodes().forEach(child -> mark(child, lines));
  }
}
