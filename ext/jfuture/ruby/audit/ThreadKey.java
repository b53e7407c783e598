package jfuture.ruby.audit;

import java.util.HashSet;
import java.util.Set;
import jfuture.ruby.internals.ThreadTable;
import org.jruby.RubySymbol;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A key of {@code Thread.current[]}, or a thread variable. */
record ThreadKey(ThreadTable table, RubySymbol name) {
  /** The keys and thread variables that have a value on the calling thread. */
  static Set<ThreadKey> present(ThreadContext context) {
    Set<ThreadKey> keys = new HashSet<>();
    for (ThreadTable table : ThreadTable.values()) {
      table.keys(context).forEach(name -> keys.add(new ThreadKey(table, (RubySymbol) name)));
    }
    keys.removeIf(key -> !key.hasValue(context));
    return keys;
  }

  boolean hasValue(ThreadContext context) {
    IRubyObject value = table.get(context, name);
    return value != null && !value.isNil();
  }
}
