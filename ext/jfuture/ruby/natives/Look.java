package jfuture.ruby.natives;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.proxy.StandIn;
import jfuture.ruby.support.Call;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyRange;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;

/** Gives one method of a collection the values of what it looks at. */
record Look(Set<At> parts, RubyClass valueSource) implements StandIn.Detour {
  /** What a method looks at. */
  enum At {
    /** The answers of its block. */
    ANSWERS,
    /** Its receiver's elements, if it has no block to give them to. */
    BARE_ELEMENTS,
    /** Its receiver's elements, if it is given a pattern. */
    MATCHED_ELEMENTS,
    /** Its receiver's elements, with a block too. */
    ELEMENTS,
    /** The elements of its arguments. */
    ARGUMENTS,
    /** Of each of the above, only the key of a pair. */
    KEYS,
    /** No further than the first element that is true. */
    FIRST_TRUE,
    /** It changes its receiver, so a copy will not do. */
    IN_PLACE
  }

  /**
   * The copies of arguments that are in use. Collections that hold themselves lead back here, and
   * JRuby notices that only if it meets the same objects again.
   */
  private static final ThreadLocal<Map<IRubyObject, IRubyObject>> COPIES =
      ThreadLocal.withInitial(IdentityHashMap::new);

  @Override
  public IRubyObject around(Call call, StandIn.Original original) {
    IRubyObject self = looksAtElements(call) ? plainReceiver(call.self()) : call.self();
    Block block =
        call.block().isGiven() && parts.contains(At.ANSWERS)
            ? AwaitingBlock.forAnswer(call.block(), parts.contains(At.KEYS))
            : call.block();
    Call made = new Call(call.context(), self, call.args(), block);
    return parts.contains(At.ARGUMENTS) ? withArguments(made, 0, original) : original.call(made);
  }

  private IRubyObject withArguments(Call call, int from, StandIn.Original original) {
    for (int i = from; i < call.args().length; i++) {
      IRubyObject given = call.arg(i);
      IRubyObject plain = plainArgument(call.self(), given);
      if (plain != given) {
        IRubyObject outer = COPIES.get().putIfAbsent(given, plain);
        IRubyObject[] args = call.args().clone();
        args[i] = outer == null ? plain : outer;
        try {
          return withArguments(
              new Call(call.context(), call.self(), args, call.block()), i + 1, original);
        } finally {
          if (outer == null) {
            COPIES.get().remove(given);
          }
        }
      }
    }
    return original.call(call);
  }

  private boolean looksAtElements(Call call) {
    boolean looks =
        parts.contains(At.ELEMENTS)
            || (parts.contains(At.BARE_ELEMENTS) && !call.block().isGiven())
            || (parts.contains(At.MATCHED_ELEMENTS) && call.args().length > 0);
    return looks && !needsNoValues(call);
  }

  /** The pattern JFuture asks about the futures themselves. And any? must not scan a long list. */
  private boolean needsNoValues(Call call) {
    if (call.args().length > 0) {
      return FutureProxy.isFutureClass(call.arg(0));
    }
    return parts.contains(At.FIRST_TRUE)
        && call.self() instanceof RubyArray<?> list
        && list.entry(0).isTrue()
        && !(list.entry(0) instanceof FutureProxy);
  }

  private IRubyObject plainReceiver(IRubyObject self) {
    if (parts.contains(At.IN_PLACE)) {
      Elements.settle(self);
      return self;
    }
    return isOpaque(self) ? source(self) : plain(self);
  }

  private IRubyObject plainArgument(IRubyObject self, IRubyObject argument) {
    // Only a Set takes any Enumerable. The other collections want one of their own kind.
    return self instanceof RubySet
            && isOpaque(argument)
            && valueSource.getRuntime().getEnumerable().isInstance(argument)
        ? source(argument)
        : plain(argument);
  }

  private IRubyObject plain(IRubyObject collection) {
    return parts.contains(At.KEYS)
        ? Elements.withPlainKeys(collection)
        : Elements.plain(collection);
  }

  private IRubyObject source(IRubyObject enumerable) {
    return new ValueSource(valueSource, enumerable, parts.contains(At.KEYS));
  }

  /** Whether only a call of each can tell if it has futures. A Range and a Set never have any. */
  private static boolean isOpaque(IRubyObject collection) {
    return !(collection instanceof RubyArray
        || collection instanceof RubyHash
        || collection instanceof RubyRange
        || collection instanceof RubySet);
  }
}
