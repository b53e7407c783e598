package jfuture.ruby.api;

import jfuture.core.cell.Cell;
import jfuture.core.compose.InFlightItems;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.support.Blocks;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** One pass over a stream: starts its items, and yields the values that come out. */
record Streaming(InFlightItems<IRubyObject, IRubyObject> inFlight, IRubyObject yielder) {
  void run(ThreadContext context, IRubyObject items) {
    Blocks.call(context, items, "each", Blocks.of(context, this::feed));
    while (!inFlight.isEmpty()) {
      yieldNext(context);
    }
  }

  private IRubyObject feed(ThreadContext context, IRubyObject item) {
    while (!inFlight.tryAdd(item)) {
      yieldNext(context);
    }
    // The next item may be slow to come, so what is ready goes out first.
    for (Cell<IRubyObject> ready = inFlight.poll(); ready != null; ready = inFlight.poll()) {
      emit(context, ready);
    }
    while (!inFlight.isOpen()) {
      yieldNext(context);
    }
    return context.nil;
  }

  private void yieldNext(ThreadContext context) {
    emit(context, Awaiting.waiting(context, inFlight::take));
  }

  private void emit(ThreadContext context, Cell<IRubyObject> settled) {
    yielder.callMethod(context, "<<", Awaiting.value(context, settled, Awaiting.OWN_TIMEOUT));
  }
}
