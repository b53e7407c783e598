package jfuture.ruby.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.util.Durations;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.StartOptions;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Blocks;
import org.jruby.RubyArray;
import org.jruby.exceptions.CatchThrow;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Reads the items of a map, in time that counts towards its deadline. */
record MapInput(ThreadContext context, Extension extension, StartOptions options) {
  static IRubyObject enumerable(ThreadContext context, IRubyObject given) {
    IRubyObject items = FutureProxy.unwrap(context, given);
    if (!items.respondsTo("each")) {
      throw Arguments.bad(items, "items", "enumerable");
    }
    return items;
  }

  /** It stops short if the map has ended meanwhile. */
  List<IRubyObject> read(IRubyObject given) {
    if (options.deadlineNanos() == Durations.FOREVER && options.token() == null) {
      return all(enumerable(context, given));
    }
    if (given instanceof FutureProxy future && !arrivesInTime(future.cell(extension.engine))) {
      return List.of();
    }
    IRubyObject items = enumerable(context, given);
    return items instanceof RubyArray ? all(items) : untilEnded(items);
  }

  private boolean arrivesInTime(Cell<IRubyObject> input) {
    long left = options.nanosLeft();
    return left >= input.accessTimeoutNanos()
        || Awaiting.waiting(context, waits -> waits.settles(input, left));
  }

  private List<IRubyObject> all(IRubyObject items) {
    IRubyObject enumerator =
        items.respondsTo("to_a") ? items : items.callMethod(context, "to_enum");
    return Arrays.asList(
        Arguments.elements(enumerator.callMethod(context, "to_a").convertToArray()));
  }

  @SuppressWarnings("ReferenceEquality")
  private List<IRubyObject> untilEnded(IRubyObject items) {
    List<IRubyObject> found = new ArrayList<>();
    CatchThrow stop = new CatchThrow(extension.string("the map has ended"));
    Cell<?> token = options.token();
    try {
      Blocks.call(
          context,
          items,
          "each",
          Blocks.of(
              context,
              (same, item) -> {
                if (options.nanosLeft() == 0 || (token != null && token.isDone())) {
                  throw stop;
                }
                found.add(item);
                return same.nil;
              }));
    } catch (CatchThrow jump) {
      if (jump != stop) {
        throw jump;
      }
    }
    return found;
  }
}
