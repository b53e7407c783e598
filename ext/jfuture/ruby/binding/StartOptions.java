package jfuture.ruby.binding;

import java.util.List;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.compose.EarlyEnd;
import jfuture.core.task.Auditor;
import jfuture.core.task.Context;
import jfuture.core.task.Lane;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import org.jruby.runtime.builtin.IRubyObject;

/** The options that JFuture.new and JFuture.retrying share. All are checked before any is used. */
public record StartOptions(
    Lane lane,
    boolean lazy,
    long delayNanos,
    long accessTimeoutNanos,
    long deadlineNanos,
    long calledAt,
    @Nullable Cell<?> token) {
  private static final List<String> NAMES =
      List.of(
          "executor",
          "access_timeout_millis",
          "delay_millis",
          "lazy",
          "deadline_millis",
          "cancel_on",
          "interruptible",
          "detached");

  public static List<String> namesAnd(String... others) {
    return Stream.concat(NAMES.stream(), Stream.of(others)).toList();
  }

  public static StartOptions of(Extension extension, Options options) {
    IRubyObject token = options.present("cancel_on");
    long deadline = options.limit("deadline_millis");
    return new StartOptions(
        extension.laneForWork(options),
        options.flag("lazy", false),
        options.optionalNanos("delay_millis", 0),
        options.limit("access_timeout_millis"),
        deadline,
        deadline == Durations.FOREVER ? 0 : System.nanoTime(),
        token == null ? null : extension.requireFuture(token, "cancel_on"));
  }

  /** The deadline counts from the call. */
  public long nanosLeft() {
    return Math.max(0, Durations.left(deadlineNanos, calledAt));
  }

  /** Call before the work is submitted, which may run it on this very thread. */
  public void applyTo(Cell<?> future, Context creators) {
    future.limitAccess(accessTimeoutNanos);
    if (token != null) {
      EarlyEnd.cancelOn(token, future);
      Auditor auditor = creators.auditor();
      if (auditor != null) {
        auditor.noteToken(token, future);
      }
    }
    if (deadlineNanos != Durations.FOREVER) {
      EarlyEnd.setDeadline(future, deadlineNanos, nanosLeft());
    }
    creators.adopt(future);
  }
}
