package jfuture.ruby.audit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jfuture.ruby.internals.ThreadTable;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyBoolean;
import org.jruby.RubyString;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** For one strict test, the first read of each key that a block lacked. Any thread may add one. */
public final class UncarriedReads {
  // Guarded by this.
  private final Map<ThreadKey, IRubyObject> reads = new LinkedHashMap<>();

  /** Called on the reading thread. */
  synchronized void add(ThreadContext context, ThreadKey key, String blockSource) {
    if (reads.containsKey(key)) {
      return;
    }
    Ruby runtime = context.runtime;
    List<IRubyObject> read =
        List.of(
            key.name(),
            RubyBoolean.newBoolean(context, key.table() == ThreadTable.VARIABLES),
            RubyString.newUnicodeString(runtime, blockSource),
            runtime.getKernel().callMethod(context, "caller", runtime.newFixnum(0)));
    reads.put(key, RubyArray.newArray(runtime, read));
  }

  /**
   * Removes and returns the reads found so far. Each is an Array of the key, whether it is a thread
   * variable, where the block was written, and the backtrace of the read.
   */
  public synchronized List<IRubyObject> take() {
    List<IRubyObject> taken = List.copyOf(reads.values());
    reads.clear();
    return taken;
  }
}
