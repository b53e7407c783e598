package jfuture.ruby.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.channel.Channel;
import jfuture.core.channel.ChannelWaits;
import jfuture.core.compose.InFlightItems;
import jfuture.core.util.Nullable;
import jfuture.core.waiting.Waits;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.support.Blocks;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** One pass over a stream: starts its items, and yields the values that come out. */
final class Streaming {
  private final InFlightItems<IRubyObject, IRubyObject> inFlight;
  private final IRubyObject yielder;

  /** An input that has been fetched, and has not been started yet. */
  private @Nullable IRubyObject inHand;

  Streaming(InFlightItems<IRubyObject, IRubyObject> inFlight, IRubyObject yielder) {
    this.inFlight = inFlight;
    this.yielder = yielder;
  }

  void run(ThreadContext context, IRubyObject items) {
    Channel<IRubyObject> channel = ChannelClass.poppedByEach(items);
    try {
      if (channel != null) {
        feedFrom(context, channel);
      } else {
        Blocks.call(context, items, "each", Blocks.of(context, this::feed));
      }
      while (!inFlight.isEmpty()) {
        yieldNext(context);
      }
    } finally {
      inFlight.close();
      if (channel != null) {
        channel.putBack(takenAhead());
      }
    }
  }

  private List<IRubyObject> takenAhead() {
    List<IRubyObject> messages = new ArrayList<>(inFlight.inputs());
    if (inHand != null) {
      messages.add(inHand);
    }
    return messages;
  }

  /**
   * Takes the items from a channel. It waits for the next message and for the next result at the
   * same time, because the producer may send nothing until it has that result.
   */
  private void feedFrom(ThreadContext context, Channel<IRubyObject> channel) {
    while (!channel.isDrained()) {
      Awaiting.waiting(context, waits -> nextMessage(channel, waits))
          .ifPresentOrElse(message -> feed(context, message), () -> yieldReady(context));
      // Check for a Thread#raise or a timeout. If the block is written in Java and the channel is
      // never empty, nothing else in this loop would.
      context.pollThreadEvents();
    }
  }

  /**
   * Waits for the next message. The result is empty if an item's value became ready first, or if
   * the channel has ended.
   */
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
    inHand = item;
    while (!inFlight.tryAdd(item)) {
      yieldNext(context);
    }
    inHand = null;
    yieldReady(context);
    return context.nil;
  }

  /**
   * Yields the values that are ready, and then waits until there is room for another item. This
   * comes before fetching that item, which may take a long time.
   */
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
