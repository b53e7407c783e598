package jfuture.ruby.api;

import java.util.Optional;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.channel.Channel;
import jfuture.core.channel.ChannelWaits;
import jfuture.core.compose.InFlightItems;
import jfuture.core.waiting.Waits;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.support.Blocks;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** One pass over a stream: starts its items, and yields the values that come out. */
record Streaming(InFlightItems<IRubyObject, IRubyObject> inFlight, IRubyObject yielder) {
  void run(ThreadContext context, IRubyObject items) {
    Channel<IRubyObject> channel = ChannelClass.poppedByEach(items);
    if (channel != null) {
      feedFrom(context, channel);
    } else {
      Blocks.call(context, items, "each", Blocks.of(context, this::feed));
    }
    while (!inFlight.isEmpty()) {
      yieldNext(context);
    }
  }

  /** Waits for a message and for a value at once: the producer may be waiting for that value. */
  private void feedFrom(ThreadContext context, Channel<IRubyObject> channel) {
    while (!channel.isDrained()) {
      Awaiting.waiting(context, waits -> nextMessage(channel, waits))
          .ifPresentOrElse(message -> feed(context, message), () -> yieldReady(context));
      // The block may be native, and a full channel never waits: nothing else would see a timeout.
      context.pollThreadEvents();
    }
  }

  /** Empty if a value came due first, or the channel has ended. */
  private Optional<IRubyObject> nextMessage(Channel<IRubyObject> channel, Waits waits)
      throws InterruptedException {
    try {
      IRubyObject message = channel.tryPop();
      return Optional.ofNullable(
          message != null ? message : ChannelWaits.popUnless(channel, waits, inFlight::nextOr));
    } catch (CoreError error) {
      if (error.kind != CoreError.Kind.CLOSED) {
        throw error;
      }
      return Optional.empty();
    }
  }

  private IRubyObject feed(ThreadContext context, IRubyObject item) {
    while (!inFlight.tryAdd(item)) {
      yieldNext(context);
    }
    yieldReady(context);
    return context.nil;
  }

  /** The next item may be slow to come, so what is ready goes out first, and room is made. */
  private void yieldReady(ThreadContext context) {
    for (Cell<IRubyObject> ready = inFlight.poll(); ready != null; ready = inFlight.poll()) {
      emit(context, ready);
    }
    while (!inFlight.isOpen()) {
      yieldNext(context);
    }
  }

  private void yieldNext(ThreadContext context) {
    emit(context, Awaiting.waiting(context, inFlight::take));
  }

  private void emit(ThreadContext context, Cell<IRubyObject> settled) {
    yielder.callMethod(context, "<<", Awaiting.value(context, settled, Awaiting.OWN_TIMEOUT));
  }
}
