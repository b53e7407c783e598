package jfuture.ruby.natives;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The futures that are an Array's elements, or a Hash's values. */
public final class Elements {
  private Elements() {}

  /**
   * Whether a future is among the object's elements, or among the keywords that may end an Array.
   * It runs no Ruby code. Rewritten code calls this for each splat, and for keywords.
   */
  public static boolean hasFuture(Object object) {
    if (object instanceof RubyHash hash) {
      return hasFuture(hash);
    }
    if (!(object instanceof RubyArray<?> list)) {
      return false;
    }
    IRubyObject element = null;
    for (int i = 0; i < list.size(); i++) {
      element = list.entry(i);
      if (element instanceof FutureProxy) {
        return true;
      }
    }
    return element instanceof RubyHash last && hasFuture(last);
  }

  private static boolean hasFuture(RubyHash hash) {
    if (hash.isEmpty()) {
      return false;
    }
    for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(hash)) {
      if (entry.getValue() instanceof FutureProxy) {
        return true;
      }
    }
    return false;
  }

  /** Returns the object itself if it holds no future, and else a copy that has the values. */
  static IRubyObject plain(IRubyObject object) {
    if (!hasFuture(object)) {
      return object;
    }
    ThreadContext context = object.getRuntime().getCurrentContext();
    // The call that is under way keeps its flags for keywords on the thread.
    int callInfo = ThreadContext.resetCallInfo(context);
    IRubyObject copy;
    if (object instanceof RubyHash hash) {
      RubyHash same = hash.dupFast(context);
      same.setRuby2KeywordHash(hash.isRuby2KeywordHash());
      copy = same;
    } else {
      copy = ((RubyArray<?>) object).aryDup();
    }
    settle(copy);
    context.callInfo = callInfo;
    return copy;
  }

  /** Puts the values in the place of the futures, in the object itself. */
  static void settle(IRubyObject object) {
    if (object instanceof RubyHash hash) {
      List<Map.Entry<IRubyObject, IRubyObject>> pending = new ArrayList<>();
      for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(hash)) {
        if (entry.getValue() instanceof FutureProxy) {
          pending.add(Map.entry(entry.getKey(), entry.getValue()));
        }
      }
      ThreadContext context = object.getRuntime().getCurrentContext();
      pending.forEach(it -> hash.op_aset(context, it.getKey(), FutureProxy.seen(it.getValue())));
    } else if (object instanceof RubyArray<?> list) {
      replaceEach(list, FutureProxy::seen);
    }
  }

  /** Returns a pair whose key is no future. Its value is only stored, and stays as it is. */
  static IRubyObject withPlainKey(IRubyObject given) {
    IRubyObject object = FutureProxy.seen(given);
    if (!(object instanceof RubyArray<?> pair && pair.entry(0) instanceof FutureProxy key)) {
      return object;
    }
    RubyArray<?> copy = pair.aryDup();
    copy.store(0, FutureProxy.seen(key));
    return copy;
  }

  /** Does {@link #withPlainKey} for each pair of an Array, in a copy if that changes any. */
  static IRubyObject withPlainKeys(IRubyObject object) {
    if (object instanceof RubyArray<?> pairs) {
      for (int i = 0; i < pairs.size(); i++) {
        if (withPlainKey(pairs.entry(i)) != pairs.entry(i)) {
          return replaceEach(pairs.aryDup(), Elements::withPlainKey);
        }
      }
    }
    return object;
  }

  private static IRubyObject replaceEach(RubyArray<?> list, UnaryOperator<IRubyObject> change) {
    for (int i = 0; i < list.size(); i++) {
      IRubyObject element = list.entry(i);
      IRubyObject changed = change.apply(element);
      if (changed != element) {
        list.store(i, changed);
      }
    }
    return list;
  }
}
