package jfuture.ruby.proxy;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.RubyRange;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Looks inside Arrays, Hashes, Sets and Ranges, at any depth, and runs no Ruby code for that. */
final class Containers {
  private final ThreadContext context;
  private final Set<IRubyObject> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
  private final Deque<IRubyObject> open = new ArrayDeque<>(4);

  Containers(ThreadContext context) {
    this.context = context;
  }

  static boolean isOne(IRubyObject object) {
    return object instanceof RubyArray
        || object instanceof RubyHash
        || object instanceof RubySet
        || object instanceof RubyRange;
  }

  static void forEachPart(
      ThreadContext context, IRubyObject object, Consumer<IRubyObject> visitor) {
    if (object instanceof RubyArray<?> list) {
      for (int i = 0; i < list.size(); i++) {
        visitor.accept(list.eltInternal(i));
      }
    } else if (object instanceof RubyHash hash) {
      for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(hash)) {
        visitor.accept(entry.getKey());
        visitor.accept(entry.getValue());
      }
    } else if (object instanceof RubySet set) {
      set.rawIterator().forEachRemaining(visitor);
    } else if (object instanceof RubyRange range) {
      visitor.accept(range.begin(context));
      visitor.accept(range.end(context));
    }
  }

  /** Visits the futures in the object, but for those in containers that it has searched before. */
  void forEachFuture(IRubyObject object, Consumer<FutureProxy> visitor) {
    Consumer<IRubyObject> look =
        part -> {
          if (part instanceof FutureProxy future) {
            visitor.accept(future);
          } else if (isOne(part) && seen.add(part)) {
            open.add(part);
          }
        };
    look.accept(object);
    while (!open.isEmpty()) {
      forEachPart(context, open.remove(), look);
    }
  }
}
