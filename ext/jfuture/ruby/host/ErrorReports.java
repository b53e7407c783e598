package jfuture.ruby.host;

import jfuture.core.util.Nullable;
import jfuture.core.util.Text;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Errors;
import jfuture.ruby.support.ThreadStates;
import org.jruby.RubyArray;
import org.jruby.RubyProc;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Gives errors that have no reader to the user's handler, or else to standard error. */
public final class ErrorReports {

  private final Errors errors;
  private volatile @Nullable RubyProc unhandledErrorHandler;
  private volatile @Nullable RubyProc reportHook;

  ErrorReports(Errors errors) {
    this.errors = errors;
  }

  public void onUnhandledError(RubyProc handler) {
    unhandledErrorHandler = handler;
  }

  /** Sets a block that wraps each report. It is given a proc that makes the report. */
  public void aroundReports(RubyProc wrap) {
    reportHook = wrap;
  }

  void report(Throwable error, @Nullable Object origin) {
    ThreadContext context = errors.runtime.getCurrentContext();
    IRubyObject errorInfo = context.getErrorInfo();
    RubyProc handler = unhandledErrorHandler;
    try {
      if (handler != null) {
        handle(context, handler, errors.toRuby(error), origin);
        return;
      }
    } catch (Throwable handlerError) {
      warn(context, "the on_unhandled_error handler failed", handlerError);
    } finally {
      context.setErrorInfo(errorInfo);
    }
    warn(context, "a future failed and nothing read it", error);
  }

  /**
   * Calls the handler with the failed future's carried state in place, so that an error tracker
   * sees the user, for example.
   */
  private void handle(
      ThreadContext context, RubyProc handler, IRubyObject error, @Nullable Object origin) {
    if (!(origin instanceof Propagation.Captured captured)) {
      handler.call(context, error);
      return;
    }
    Block report = Blocks.of(context, (current, unused) -> handler.call(current, error));
    RubyProc wrap = reportHook;
    captured.visit(
        context,
        ThreadStates.of(context.getThread()),
        () ->
            wrap == null
                ? report.call(context)
                : wrap.call(context, Blocks.toProc(context, report)));
  }

  private void warn(ThreadContext context, String headline, Throwable error) {
    try {
      IRubyObject text =
          errors.runtime.newString("j_future: " + headline + ": " + explain(context, error));
      errors.runtime.getGlobalVariables().get("$stderr").callMethod(context, "puts", text);
    } catch (Throwable unprintable) {
      errors
          .runtime
          .getInstanceConfig()
          .getError()
          .println("j_future: " + headline + ": " + Text.printable(error.toString()));
    }
  }

  private String explain(ThreadContext context, Throwable error) {
    IRubyObject exception = errors.toRuby(error);
    StringBuilder text = new StringBuilder();
    text.append(Text.printable(exception.callMethod(context, "message").toString()));
    text.append(" (").append(exception.getType().getName()).append(')');
    if (exception.callMethod(context, "backtrace") instanceof RubyArray<?> lines) {
      for (int i = 0; i < lines.size(); i++) {
        text.append("\n\tfrom ").append(Text.printable(lines.eltInternal(i).toString()));
      }
    }
    return text.toString();
  }
}
