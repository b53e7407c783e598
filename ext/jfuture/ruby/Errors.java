package jfuture.ruby;

import java.util.Objects;
import jfuture.core.CoreError;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.exceptions.RaiseException;
import org.jruby.javasupport.JavaUtil;
import org.jruby.runtime.Helpers;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The gem's exception classes, and the passage of errors between Java and Ruby. */
final class Errors {
  private final Ruby runtime;
  private final RubyClass cancelled;
  private final RubyClass deadlock;

  Errors(RubyClass futureClass) {
    runtime = futureClass.getRuntime();
    cancelled = Definitions.nestedClass(futureClass, "CancelledError", runtime.getStandardError());
    deadlock = Definitions.nestedClass(futureClass, "DeadlockError", runtime.getStandardError());
  }

  /** Throws the error itself, as Ruby should see it. The result is for the compiler's sake. */
  RuntimeException raise(ThreadContext context, Throwable error) {
    Throwable shown = translate(error);
    context.setErrorInfo(toRuby(shown));
    return rethrow(shown);
  }

  /** Throws a checked exception unchecked, as JRuby does. */
  static RuntimeException rethrow(Throwable error) {
    Helpers.throwException(error);
    return new IllegalStateException("unreachable");
  }

  /** The object that a {@code rescue} would get. */
  IRubyObject toRuby(Throwable error) {
    Throwable shown = translate(error);
    return shown instanceof RaiseException raised
        ? raised.getException()
        : JavaUtil.convertJavaToUsableRubyObject(runtime, shown);
  }

  Throwable translate(Throwable error) {
    return error instanceof CoreError core ? core.translated(this::rubyErrorFor) : error;
  }

  private Throwable rubyErrorFor(CoreError error) {
    String message = Objects.requireNonNull(error.getMessage());
    return switch (error.kind()) {
      case CANCELLED -> cancellation(message);
      case DEADLOCK -> create(deadlock, message);
    };
  }

  RaiseException cancellation(String reason) {
    return create(cancelled, "cancelled: " + reason);
  }

  boolean isCancellation(IRubyObject error) {
    return cancelled.isInstance(error);
  }

  /** Makes an exception without raising it, so {@code $!} stays as it was. */
  RaiseException create(RubyClass type, String message) {
    ThreadContext context = runtime.getCurrentContext();
    IRubyObject before = context.getErrorInfo();
    RaiseException error = RaiseException.from(runtime, type, message);
    context.setErrorInfo(before);
    return error;
  }
}
