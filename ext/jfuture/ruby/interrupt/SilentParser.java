package jfuture.ruby.interrupt;

import java.io.IOException;
import java.lang.reflect.Proxy;
import org.jcodings.specific.UTF8Encoding;
import org.jruby.Ruby;
import org.jruby.ast.Node;
import org.jruby.common.IRubyWarnings;
import org.jruby.lexer.ByteListLexerSource;
import org.jruby.parser.ParserType;
import org.jruby.parser.RubyParser;
import org.jruby.util.ByteList;

/** JRuby's parser without its warnings, which the user has seen when the file was loaded. */
final class SilentParser extends RubyParser {
  /**
   * Swallows all warnings. It is a dynamic proxy, because the interface differs from one JRuby to
   * the next.
   */
  private static final IRubyWarnings NOWHERE =
      (IRubyWarnings)
          Proxy.newProxyInstance(
              SilentParser.class.getClassLoader(),
              new Class<?>[] {IRubyWarnings.class},
              (self, method, args) -> method.getReturnType() == boolean.class ? false : null);

  private SilentParser(Ruby runtime, byte[] source) {
    // Parse under another file name, or code coverage would reset its counts for the real file.
    super(
        runtime,
        new ByteListLexerSource(
            "(j_future)", 0, new ByteList(source, UTF8Encoding.INSTANCE, false), null),
        null,
        ParserType.NORMAL);
  }

  static Node treeOf(Ruby runtime, byte[] source) throws IOException {
    return new SilentParser(runtime, source).parse().getAST();
  }

  @Override
  public IRubyWarnings getWarnings() {
    return NOWHERE;
  }

  /**
   * Overrides a method that exists only in JRuby 9.4. That one would cast the warnings object to
   * JRuby's own class.
   */
  @SuppressWarnings({"MissingOverride", "checkstyle:MethodName"})
  public void warn_experimental(int line, String message) {}
}
