package jfuture.ruby;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import jfuture.core.Nullable;
import org.jruby.Ruby;
import org.jruby.ast.EnsureNode;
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
  private EnsureLines() {}

  /** Counts from 1. Empty if the file cannot be read or parsed, as for code from eval. */
  static BitSet of(ThreadContext context, String file) {
    BitSet lines = new BitSet();
    if (file.endsWith(".java")) {
      return lines;
    }
    IRubyObject errorInfo = context.getErrorInfo();
    try {
      byte[] source = Files.readAllBytes(Path.of(file));
      if (new String(source, StandardCharsets.ISO_8859_1).contains("ensure")) {
        collect(parse(context.runtime, source), lines);
      }
    } catch (IOException | RuntimeException unreadable) {
      context.setErrorInfo(errorInfo);
    }
    return lines;
  }

  private static Node parse(Ruby runtime, byte[] source) {
    // Under another name, so that code coverage does not start the real file's counts anew.
    return (Node)
        runtime
            .getParserManager()
            .parseFile("(j_future)", 0, new ByteArrayInputStream(source), null)
            .getAST();
  }

  private static void collect(@Nullable Node node, BitSet lines) {
    if (node == null) {
      return;
    }
    if (node instanceof EnsureNode ensure) {
      BitSet clause = new BitSet();
      mark(ensure.getEnsureNode(), clause);
      // In a one-liner the body and the clause cannot be told apart; the body wins.
      BitSet body = new BitSet();
      mark(ensure.getBodyNode(), body);
      clause.andNot(body);
      lines.or(clause);
    }
    node.childNodes().forEach(child -> collect(child, lines));
  }

  /** Skips blocks: one that the clause runs has the clause's frame beneath it anyway. */
  private static void mark(@Nullable Node node, BitSet lines) {
    if (node == null || node instanceof IterNode || node instanceof NilImplicitNode) {
      return;
    }
    if (node.getLine() >= 0) {
      lines.set(node.getLine() + 1);
    }
    node.childNodes().forEach(child -> mark(child, lines));
  }
}
