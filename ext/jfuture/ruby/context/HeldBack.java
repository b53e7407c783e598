package jfuture.ruby.context;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jruby.RubyProc;
import org.jruby.RubyString;
import org.jruby.exceptions.StandardError;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The keys whose values one run of a block did not get, and whether it has needed them. */
final class HeldBack {
  /** One such key. {@code reason} says what is wrong with its value. */
  record Key(Table table, IRubyObject key, String reason) {}

  private final ThreadContext owner;
  private final Map<Table, Watch> watches = new LinkedHashMap<>();

  /** Replaces the entries of each table that lacks a key with ones that tell of its use. */
  HeldBack(ThreadContext owner, List<Key> keys) {
    this.owner = owner;
    keys.forEach(
        key ->
            watches.computeIfAbsent(key.table(), table -> new Watch()).unset.put(key.key(), key));
    watches.forEach(
        (table, watch) -> {
          Map<IRubyObject, IRubyObject> before = table.read(owner);
          Map<IRubyObject, IRubyObject> watched = table.create(owner, watch);
          if (before != null) {
            before.forEach(watched::put);
            before.keySet().forEach(watch::noteWrite);
          }
          table.write(owner, watched);
        });
  }

  /**
   * Runs the block, and has {@code complain} raise if the block has read a key and has not set it.
   * That error takes the place of the block's own, which the missing value has probably caused.
   */
  IRubyObject checking(RubyProc complain, Supplier<IRubyObject> block) {
    IRubyObject result;
    try {
      result = block.get();
    } catch (StandardError own) {
      check(complain, own.getException());
      throw own;
    }
    check(complain, owner.nil);
    return result;
  }

  private void check(RubyProc complain, IRubyObject cause) {
    for (Watch watch : watches.values()) {
      for (Map.Entry<Key, IRubyObject> read : watch.reads().entrySet()) {
        Key key = read.getKey();
        IRubyObject table = owner.runtime.newString(key.table().name());
        IRubyObject reason = RubyString.newUnicodeString(owner.runtime, key.reason());
        owner.callInfo = 0;
        complain.call(owner, new IRubyObject[] {table, key.key(), reason, read.getValue(), cause});
      }
    }
  }

  /** Hears each use of one table's keys. */
  final class Watch {
    // Both guarded by this. Each read that is kept has its backtrace.
    private final Map<IRubyObject, Key> unset = new HashMap<>();
    private final Map<Key, IRubyObject> reads = new LinkedHashMap<>();

    synchronized void noteRead(IRubyObject name) {
      Key key = unset.get(name);
      if (key == null || reads.containsKey(key)) {
        return;
      }
      ThreadContext reader = owner.runtime.getCurrentContext();
      // Another thread may look at this one's keys, as a profiler does. The block's Fibers count.
      if (reader.getFiberCurrentThread().equals(owner.getFiberCurrentThread())) {
        reads.put(
            key,
            owner.runtime.getKernel().callMethod(reader, "caller", owner.runtime.newFixnum(0)));
      }
    }

    synchronized void noteWrite(IRubyObject name) {
      reads.remove(unset.remove(name));
    }

    /** The block's own blocks lack these too. */
    synchronized List<Key> unset() {
      return List.copyOf(unset.values());
    }

    private synchronized Map<Key, IRubyObject> reads() {
      return new LinkedHashMap<>(reads);
    }
  }
}
