package jfuture.ruby.request;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import jfuture.core.lock.ObjectLocks;
import jfuture.core.task.Engine;
import jfuture.core.task.ThreadState;
import jfuture.ruby.support.ThreadStates;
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
  public record Origin(RequestPart maker, long moment) {}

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
    return thread.requestPart instanceof RequestPart part ? part : begin(thread);
  }

  /**
   * Starts a new request on this thread. It does nothing inside a block or a Fiber, because those
   * stay a part of the request that they serve.
   */
  public void begin() {
    ThreadState thread = engine.thread();
    if (thread.resumer() == null
        && !(thread.requestPart instanceof RequestPart part && part.isBlock())) {
      begin(thread);
      ObjectLocks.stopSharing(thread);
    }
  }

  private RequestPart begin(ThreadState thread) {
    var part = new RequestPart(moments, new WriteWatch(queryWrites), new WriteWatch(localWrites));
    thread.requestPart = part;
    return part;
  }

  public Origin origin() {
    return new Origin(current(), moments.incrementAndGet());
  }

  public <V> V runBlock(Origin origin, Supplier<V> block) {
    ThreadState thread = engine.thread().root();
    Object outer = thread.requestPart;
    RequestPart part = origin.maker().forBlock(origin.moment());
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
  public void noteBirth(IRubyObject future, boolean onDemand) {
    if (on) {
      new Birth(moments.incrementAndGet(), current(), onDemand).recordOn(future);
    }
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
