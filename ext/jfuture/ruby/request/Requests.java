package jfuture.ruby.request;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.compose.Periodic;
import jfuture.core.lock.ObjectLocks;
import jfuture.core.task.Engine;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.ThreadStates;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Keeps track of the {@link RequestPart} that each thread is running. */
public final class Requests {
  private final Engine engine;
  private final WriteWatch.Totals queryWrites = new WriteWatch.Totals();
  private final WriteWatch.Totals localWrites = new WriteWatch.Totals();

  /** Puts events in order. It counts them, and has nothing to do with time. */
  private final AtomicLong moments = new AtomicLong();

  private volatile boolean on;

  /** What a block keeps of the part that made it. */
  public static final class Origin {
    private final RequestPart maker;
    private final long moment;
    private final @Nullable Leftovers leftovers;

    private Origin(RequestPart maker, long moment) {
      this.maker = maker;
      this.moment = moment;
      this.leftovers = maker.leftovers;
    }
  }

  public Requests(Engine engine) {
    this.engine = engine;
  }

  public void turnOn() {
    on = true;
  }

  /**
   * The part that the caller is running. A Fiber belongs to its thread's part, and code outside any
   * request gets a part of its own.
   */
  public RequestPart current() {
    return partOf(engine.thread());
  }

  /**
   * The same, but quicker. That matters because a template asks for each piece of text that it
   * writes.
   */
  public RequestPart current(ThreadContext context) {
    return partOf(ThreadStates.of(context.getThread()));
  }

  private RequestPart partOf(ThreadState caller) {
    ThreadState thread = caller.root();
    return thread.requestPart instanceof RequestPart part ? part : begin(thread, null);
  }

  /**
   * Starts a new request on this thread. It does nothing inside a block or a Fiber, because those
   * stay a part of the request that they serve.
   */
  public void begin() {
    ThreadState thread = engine.thread();
    if (isOutsideBlocks(thread)) {
      begin(thread, new Leftovers());
      ObjectLocks.stopSharing(thread);
    }
  }

  /** Ends the request that {@link #begin} has started, and reports what it has left unread. */
  public void end() {
    ThreadState thread = engine.thread();
    Leftovers leftovers = partOf(thread).leftovers;
    if (leftovers != null && isOutsideBlocks(thread)) {
      partOf(thread).leftovers = null;
      leftovers.end();
    }
  }

  private static boolean isOutsideBlocks(ThreadState thread) {
    return thread.resumer() == null
        && !(thread.requestPart instanceof RequestPart part && part.isBlock());
  }

  private RequestPart begin(ThreadState thread, @Nullable Leftovers leftovers) {
    var part =
        new RequestPart(
            moments, new WriteWatch(queryWrites), new WriteWatch(localWrites), leftovers);
    thread.requestPart = part;
    return part;
  }

  public Origin origin() {
    return new Origin(current(), moments.incrementAndGet());
  }

  public <V> V runBlock(Origin origin, Supplier<V> block) {
    ThreadState thread = engine.thread().root();
    Object outer = thread.requestPart;
    RequestPart part = origin.maker.forBlock(origin.moment, origin.leftovers);
    if (outer instanceof RequestPart host && thread.caller.isPresent()) {
      part.queryCache.shareCacheWith(host.queryCache);
      part.localCache.shareCacheWith(host.localCache);
    }
    thread.requestPart = part;
    try {
      return block.get();
    } finally {
      thread.requestPart = outer;
      part.end();
    }
  }

  /**
   * Records when a future was made, and by which part. {@code onDemand} marks one that a template
   * must leave alone.
   */
  public void noteBirth(IRubyObject future, Cell<?> cell, boolean onDemand) {
    if (on) {
      RequestPart part = current();
      part.hasMadeFuture = true;
      new Birth(moments.incrementAndGet(), part, onDemand).recordOn(future);
      // A strict test raises such failures itself, and a periodic job reports its own.
      if (part.leftovers != null
          && engine.context().auditor() == null
          && !(cell instanceof Periodic)) {
        part.leftovers.add(cell, part);
      }
    }
  }

  /** The self that the running block is to have, in place of the one that it was written with. */
  public IRubyObject selfOfBlock(ThreadContext context, IRubyObject written) {
    RubyProc choose = on ? current(context).chooseSelf : null;
    return choose == null ? written : choose.call(context, written);
  }

  public void noteWait() {
    if (on) {
      RequestPart part = current();
      part.queryCache.noteWait();
      part.localCache.noteWait();
    }
  }

  public void noteRaised(Object futureOrError) {
    if (on) {
      current().failures.noteRaised(futureOrError);
    }
  }
}
