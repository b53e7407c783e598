package jfuture.ruby.support;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import jfuture.core.cell.CoreError;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.util.Text;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyException;
import org.jruby.RubyUncaughtThrowError;
import org.jruby.exceptions.CatchThrow;
import org.jruby.exceptions.RaiseException;
import org.jruby.javasupport.JavaUtil;
import org.jruby.runtime.Helpers;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The gem's exception classes, and the passage of errors between Java and Ruby. */
public final class Errors {
  private static final String THROWN = "j_future_thrown";

  public final Ruby runtime;
  public final RubyClass cancelled;

  private final RubyClass futureClass;
  private final RubyClass deadlock;
  private final RubyClass aggregate;
  private final BiConsumer<ThreadContext, Throwable> beforeRaisingJavaError;

  /**
   * The given action is called with each Java exception, on the thread that is about to raise it.
   */
  public Errors(
      RubyClass futureClass, BiConsumer<ThreadContext, Throwable> beforeRaisingJavaError) {
    this.beforeRaisingJavaError = beforeRaisingJavaError;
    this.futureClass = futureClass;
    runtime = futureClass.getRuntime();
    cancelled = Definitions.nestedClass(futureClass, "CancelledError", runtime.getStandardError());
    deadlock = Definitions.nestedClass(futureClass, "DeadlockError", runtime.getStandardError());
    aggregate = Definitions.nestedClass(futureClass, "AggregateError", runtime.getStandardError());
    new Definitions(aggregate).define("errors", 0, 0, call -> partsOf(call.self()));
  }

  private IRubyObject partsOf(IRubyObject error) {
    IRubyObject parts = error.getInstanceVariables().getInstanceVariable("@errors");
    return parts != null ? parts : RubyArray.newEmptyArray(runtime);
  }

  /**
   * Throws the error as Ruby should see it. It never returns, and has a result type only so that
   * callers can write {@code throw}.
   */
  public RuntimeException raise(ThreadContext context, Throwable error) {
    throwIfCaught(context, error);
    return raiseAsError(context, error);
  }

  /**
   * The same, but a throw stays an UncaughtThrowError. A transaction's end has to roll back on it.
   */
  public RuntimeException raiseAsError(ThreadContext context, Throwable error) {
    Throwable shown = translate(error);
    if (!(shown instanceof RaiseException)) {
      beforeRaisingJavaError.accept(context, shown);
    }
    context.setErrorInfo(toRuby(shown));
    return rethrow(shown);
  }

  /** A throw that has left a block goes on in its reader, if that has a catch for it. */
  private static void throwIfCaught(ThreadContext context, Throwable error) {
    if (error instanceof RaiseException raised
        && raised.getException() instanceof RubyUncaughtThrowError uncaught) {
      CatchThrow jump = context.getActiveCatch(uncaught.callMethod(context, "tag"));
      if (jump != null) {
        jump.args = new IRubyObject[] {uncaught.callMethod(context, "value")};
        throw jump;
      }
    }
  }

  /** Makes the failure of a block that a throw has left, on its way to a catch of its creator's. */
  public Throwable thrown(ThreadContext context, CatchThrow jump) {
    IRubyObject value = jump.args.length == 0 ? context.nil : jump.args[0];
    IRubyObject[] args = {jump.tag, value, runtime.newString("uncaught throw %p")};
    var error =
        (RubyException) runtime.getClass("UncaughtThrowError").callMethod(context, "new", args);
    error.setInternalVariable(THROWN, context.tru);
    return error.toThrowable();
  }

  /** Whether it stands for such a throw, which no rescue clause would have taken. */
  public static boolean isThrow(IRubyObject error) {
    return error.getInternalVariables().hasInternalVariable(THROWN);
  }

  /**
   * Code that submits work. It may wait for room in a pool, and so can be interrupted as any wait
   * can.
   */
  public interface Submission {
    void submit() throws InterruptedException;
  }

  public void submitting(ThreadContext context, Submission submission) {
    try {
      submission.submit();
    } catch (InterruptedException | CoreError | RejectedExecutionException e) {
      throw raise(context, e);
    }
  }

  /** Runs a call into the core that may wait, and raises its errors as Ruby should see them. */
  public <V> V translating(ThreadContext context, Blocking<V> work) {
    try {
      return work.run();
    } catch (InterruptedException | CoreError e) {
      throw raise(context, e);
    }
  }

  /** Throws a checked exception unchecked, as JRuby does. */
  public static RuntimeException rethrow(Throwable error) {
    Helpers.throwException(error);
    return new IllegalStateException("unreachable");
  }

  /** The object that a {@code rescue} would get. */
  public IRubyObject toRuby(Throwable error) {
    Throwable shown = translate(error);
    return shown instanceof RaiseException raised
        ? raised.getException()
        : JavaUtil.convertJavaToUsableRubyObject(runtime, shown);
  }

  public Throwable translate(Throwable error) {
    return error instanceof CoreError core ? core.translated(this::rubyErrorFor) : error;
  }

  private Throwable rubyErrorFor(CoreError error) {
    String message = Text.printable(Objects.requireNonNull(error.getMessage()));
    return switch (error.kind) {
      case CANCELLED -> cancellation(message);
      case DEADLOCK -> create(deadlock, message);
      case CLOSED -> create(runtime.getClass("ClosedQueueError"), message);
      case CONTEXT -> create(futureClass.getClass("ContextError"), message);
      case ALL_FAILED -> aggregateOf(message, error.errors);
    };
  }

  private Throwable aggregateOf(String message, List<Throwable> errors) {
    List<IRubyObject> parts = errors.stream().map(this::toRuby).toList();
    String kinds =
        parts.stream()
            .map(part -> part.getType().getName())
            .distinct()
            .collect(Collectors.joining(", ", " (", ")"));
    RaiseException error = create(aggregate, message + kinds);
    error.getException().setInstanceVariable("@errors", RubyArray.newArray(runtime, parts));
    return error;
  }

  public RaiseException cancellation(String reason) {
    return create(cancelled, "cancelled: " + reason);
  }

  public boolean isCancellation(IRubyObject error) {
    return cancelled.isInstance(error);
  }

  /** Whether it is a cancellation, or has one among its causes. Calls no Ruby code. */
  public boolean comesOfCancellation(Throwable error) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Object step = toRuby(error);
    while (step instanceof RubyException exception && seen.add(step)) {
      if (isCancellation(exception)) {
        return true;
      }
      step = exception.getCause();
    }
    return false;
  }

  /** Makes an exception without raising it, so {@code $!} stays as it was. */
  public RaiseException create(RubyClass type, String message) {
    ThreadContext context = runtime.getCurrentContext();
    IRubyObject before = context.getErrorInfo();
    RaiseException error = RaiseException.from(runtime, type, message);
    context.setErrorInfo(before);
    return error;
  }
}
