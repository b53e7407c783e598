package jfuture.ruby;

import jfuture.core.Cell;
import jfuture.core.Engine;
import jfuture.core.Window;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** One pass over a stream: feeds items into the window, and yields the values that come out. */
final class Streaming {
  private final Engine engine;
  private final Window<IRubyObject, IRubyObject> window;
  private final IRubyObject yielder;

  Streaming(Engine engine, Window<IRubyObject, IRubyObject> window, IRubyObject yielder) {
    this.engine = engine;
    this.window = window;
    this.yielder = yielder;
  }

  void run(ThreadContext context, IRubyObject items) {
    Blocks.call(context, items, "each", Blocks.of(context, this::feed));
    while (!window.isEmpty()) {
      yieldNext(context);
    }
  }

  private IRubyObject feed(ThreadContext context, IRubyObject item) {
    while (!window.tryAdd(item)) {
      yieldNext(context);
    }
    // The next item may be slow to come, so what is ready goes out first.
    for (Cell<IRubyObject> ready = window.poll(); ready != null; ready = window.poll()) {
      emit(context, ready);
    }
    while (!window.isOpen()) {
      yieldNext(context);
    }
    return context.nil;
  }

  private void yieldNext(ThreadContext context) {
    emit(context, Reading.waiting(context, engine, window::take));
  }

  private void emit(ThreadContext context, Cell<IRubyObject> settled) {
    yielder.callMethod(context, "<<", Reading.value(context, settled, Reading.OWN_TIMEOUT));
  }
}
