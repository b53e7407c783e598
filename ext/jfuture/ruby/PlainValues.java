package jfuture.ruby;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jfuture.core.Nullable;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Awaits a future, and those in Arrays and Hashes at any depth. What holds one is copied, never
 * changed; what holds none is the same object, and no Ruby code runs to find that out.
 */
final class PlainValues {
  private final ThreadContext context;
  private final Map<IRubyObject, IRubyObject> copies = new IdentityHashMap<>();

  private PlainValues(ThreadContext context) {
    this.context = context;
  }

  /** Keeps the call info, so it may be used on the arguments of a call that is under way. */
  static IRubyObject of(ThreadContext context, IRubyObject object) {
    if (!holdsFuture(object)) {
      return object;
    }
    int callInfo = ThreadContext.resetCallInfo(context);
    IRubyObject plain = new PlainValues(context).replace(object);
    context.callInfo = callInfo;
    return plain;
  }

  private static boolean holdsFuture(IRubyObject object) {
    return object instanceof FutureProxy || (isContainer(object) && new Search().finds(object));
  }

  private static boolean isContainer(IRubyObject object) {
    return object instanceof RubyArray || object instanceof RubyHash;
  }

  private IRubyObject replace(IRubyObject given) {
    IRubyObject object = FutureProxy.unwrap(context, given);
    IRubyObject copy = copies.get(object);
    if (copy != null) {
      return copy;
    }
    if (!holdsFuture(object)) {
      return object;
    }
    copy = object.dup();
    copies.put(object, copy);
    if (object instanceof RubyHash hash) {
      fill((RubyHash) copy, hash);
    } else if (copy instanceof RubyArray<?> list) {
      for (int i = 0; i < list.size(); i++) {
        list.store(i, replace(list.eltInternal(i)));
      }
    }
    return copy;
  }

  private void fill(RubyHash copy, RubyHash original) {
    List<Map.Entry<IRubyObject, IRubyObject>> pairs = new ArrayList<>();
    Hashes.entries(original).forEach(pairs::add);
    copy.clear();
    copy.setRuby2KeywordHash(original.isRuby2KeywordHash());
    pairs.forEach(pair -> copy.op_aset(context, replace(pair.getKey()), replace(pair.getValue())));
  }

  private static final class Search {
    /** Most arguments are smaller than this, and are spared the set that guards against cycles. */
    private static final int UNRECORDED = 32;

    private int entered;
    private @Nullable Set<IRubyObject> seen;

    boolean finds(IRubyObject object) {
      if (object instanceof RubyArray<?> list) {
        return isNew(list) && findsIn(list);
      }
      return object instanceof RubyHash hash
          ? isNew(hash) && findsIn(hash)
          : object instanceof FutureProxy;
    }

    private boolean findsIn(RubyArray<?> list) {
      for (int i = 0; i < list.size(); i++) {
        if (finds(list.eltInternal(i))) {
          return true;
        }
      }
      return false;
    }

    private boolean findsIn(RubyHash hash) {
      for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(hash)) {
        if (finds(entry.getKey()) || finds(entry.getValue())) {
          return true;
        }
      }
      return false;
    }

    private boolean isNew(IRubyObject container) {
      if (seen == null && ++entered > UNRECORDED) {
        seen = Collections.newSetFromMap(new IdentityHashMap<>());
      }
      return seen == null || seen.add(container);
    }
  }
}
