package jfuture.ruby.proxy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.RubyRange;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Replaces a future with its value, and does the same for the futures in Arrays, Hashes, Sets and
 * Ranges at any depth. A container that holds a future is copied, and never changed. One that holds
 * none is returned as it is, and no Ruby code runs to find that out.
 */
public record PlainValues(
    ThreadContext context,
    Predicate<FutureProxy> takes,
    Choice choice,
    Map<IRubyObject, IRubyObject> copies) {
  /** What to put in the place of a future. */
  interface Choice {
    IRubyObject valueOf(FutureProxy future);
  }

  /** Replaces only the futures that {@code takes} accepts, and leaves the others in place. */
  PlainValues(ThreadContext context, Predicate<FutureProxy> takes, Choice choice) {
    this(context, takes, choice, new IdentityHashMap<>());
  }

  /**
   * Returns the object with all of its futures replaced. It preserves JRuby's flags for keywords,
   * so it may be used on the arguments of a call that is under way.
   */
  public static IRubyObject of(ThreadContext context, IRubyObject object) {
    if (!holds(context, object, any -> true)) {
      return object;
    }
    int callInfo = ThreadContext.resetCallInfo(context);
    IRubyObject plain =
        new PlainValues(context, any -> true, it -> it.value(context)).replace(object);
    context.callInfo = callInfo;
    return plain;
  }

  private static boolean holds(
      ThreadContext context, IRubyObject object, Predicate<FutureProxy> wanted) {
    // Most arguments are one of these, which spares them the search.
    boolean isName = object instanceof RubySymbol || object instanceof RubyString;
    return !isName && new Search(context, wanted).finds(object);
  }

  /**
   * Returns one that replaces other futures, but shares this one's copies. A container that both
   * meet is then copied once, and so stays one object.
   */
  PlainValues taking(Predicate<FutureProxy> others) {
    return new PlainValues(context, others, choice, copies);
  }

  /** Adds the futures that it would replace to the list, without waiting for them. */
  void collect(IRubyObject object, List<FutureProxy> found) {
    holds(context, object, future -> takes.test(future) && !found.add(future));
  }

  IRubyObject replace(IRubyObject given) {
    IRubyObject object =
        given instanceof FutureProxy future && takes.test(future) ? choice.valueOf(future) : given;
    IRubyObject copy = copies.get(object);
    if (copy != null) {
      return copy;
    }
    if (!holds(context, object, takes)) {
      return object;
    }
    if (object instanceof RubyRange range) {
      return RubyRange.newRange(
          context,
          replace(range.begin(context)),
          replace(range.end(context)),
          range.isExcludeEnd());
    }
    copy = object.dup();
    copies.put(object, copy);
    if (object instanceof RubyHash hash) {
      fill((RubyHash) copy, hash);
    } else if (object instanceof RubySet set) {
      ((RubySet) copy).replace(context, replace(set.to_a(context)));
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
    /**
     * The search records the containers that it has seen, to guard against cycles, only after this
     * many. Most arguments have fewer, and so need no set.
     */
    private static final int UNRECORDED = 32;

    private final ThreadContext context;
    private final Predicate<FutureProxy> wanted;
    private int entered;
    private @Nullable Set<IRubyObject> seen;

    Search(ThreadContext context, Predicate<FutureProxy> wanted) {
      this.context = context;
      this.wanted = wanted;
    }

    boolean finds(IRubyObject object) {
      if (object instanceof RubyArray<?> list) {
        return isNew(list) && findsIn(list);
      }
      if (object instanceof RubyHash hash) {
        return isNew(hash) && findsIn(hash);
      }
      if (object instanceof RubySet set) {
        return isNew(set) && findsIn(set.rawIterator());
      }
      return object instanceof RubyRange range
          ? finds(range.begin(context)) || finds(range.end(context))
          : object instanceof FutureProxy future && wanted.test(future);
    }

    private boolean findsIn(Iterator<IRubyObject> members) {
      while (members.hasNext()) {
        if (finds(members.next())) {
          return true;
        }
      }
      return false;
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
