package jfuture.ruby.race;

import java.util.Objects;
import java.util.function.Function;
import jfuture.core.lane.InlineLane;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.core.util.Ordering;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.internals.Stacks;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * What a block has of its creator, from which each of its runs gets a strand. A block that is not
 * tracked has one too, which hides the strand of the thread that it may run on.
 */
final class Origin implements Propagation.Carried {
  private final Lifetimes lifetimes;
  private final @Nullable Tracking tracking;
  private final Clock clock;

  /** The place of the call that has made the block's future. */
  private final String call;

  private @Nullable String label;

  private Origin(Lifetimes lifetimes, @Nullable Tracking tracking, Clock clock, String call) {
    this.lifetimes = lifetimes;
    this.tracking = tracking;
    this.clock = clock;
    this.call = call;
  }

  static Origin capture(Lifetimes lifetimes, ThreadContext context) {
    Strand creator = Strand.of(context);
    if (creator == null || creator.tracking.hasEnded) {
      return new Origin(lifetimes, null, Clock.EMPTY, "");
    }
    creator.tracking.wake(creator);
    creator.lastCall = creator.lastCall == null ? Stacks.caller(context) : creator.lastCall;
    return new Origin(
        lifetimes, creator.tracking, creator.tracking.fork(creator), creator.lastCall);
  }

  @Override
  public IRubyObject around(ThreadContext context, Function<ThreadContext, IRubyObject> work) {
    ThreadState caller = lifetimes.engine().thread();
    Task<?, ?> task = Objects.requireNonNull(caller.current());
    ThreadState thread = caller.root();
    Object outer = thread.strand;
    Strand strand =
        tracking == null || !tracking.isOpen() ? null : tracking.start(labelOf(task), clock, task);
    // In inline mode a block has run by the time that its creator goes on, and tests rely on it.
    Strand inliner = task.lane instanceof InlineLane ? Strand.of(thread) : null;
    if (strand != null && inliner != null && inliner.tracking.equals(tracking)) {
      strand.tracking.join(strand, inliner);
    }
    thread.strand = strand;
    try {
      return work.apply(context);
    } finally {
      thread.strand = outer;
      end(strand, task, inliner);
    }
  }

  private void end(@Nullable Strand strand, Task<?, ?> task, @Nullable Strand inliner) {
    if (strand == null) {
      lifetimes.detector().pass(Ordering.UNKNOWN, task);
      return;
    }
    strand.tracking.end(strand, task);
    if (inliner != null) {
      inliner.tracking.acquire(inliner, task);
    }
    strand.tracking.takeUnlogged().forEach(lifetimes.log());
  }

  /** An actor's call has a name and no block, so it goes by the line that has made it. */
  private String labelOf(Task<?, ?> task) {
    if (label == null) {
      String source = Objects.requireNonNull(task.body()).source();
      label = "the future made at " + (source.matches(".*:\\d+") ? source : call);
    }
    return label;
  }
}
