package jfuture.ruby.race;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import jfuture.core.cell.Cell;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.WeakTable;
import org.jruby.runtime.builtin.IRubyObject;

/** The clocks that a tracking has left on cells, locks and queues. It keeps none of them alive. */
final class Signals {
  /** What has been released to one object. */
  static final class Signal {
    /** The owner of its joined clocks. Most signals never need one. */
    int id;

    Clock clock = Clock.EMPTY;

    /** For a queue: how many messages it has taken. */
    long sent;

    private @Nullable WeakTable<Signal> messages;

    /** Sends of one and the same object count as one, so its receiver comes after them all. */
    Signal message(Object message) {
      messages = messages == null ? new WeakTable<>() : messages;
      Signal signal = messages.get(message);
      if (signal == null) {
        signal = new Signal();
        messages.put(message, signal);
      }
      return signal;
    }

    @Nullable
    Signal findMessage(Object message) {
      return messages == null ? null : messages.get(message);
    }
  }

  /** The core's objects have no equals of their own, and a Ruby object's must not be called. */
  private final Map<Object, Signal> ofCore = new WeakHashMap<>();

  private final WeakTable<Signal> ofRuby = new WeakTable<>();

  @Nullable
  Signal find(Object thing) {
    return thing instanceof IRubyObject ? ofRuby.get(thing) : ofCore.get(thing);
  }

  Signal of(Object thing) {
    Signal signal = thing instanceof Signal itself ? itself : find(thing);
    if (signal == null) {
      signal = new Signal();
      if (thing instanceof IRubyObject) {
        ofRuby.put(thing, signal);
      } else {
        ofCore.put(thing, signal);
      }
    }
    return signal;
  }

  List<Cell<?>> pendingCells() {
    return ofCore.keySet().stream()
        .filter(Cell.class::isInstance)
        .<Cell<?>>map(cell -> (Cell<?>) cell)
        .filter(cell -> !cell.isDone())
        .toList();
  }
}
