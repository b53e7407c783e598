package jfuture.ruby;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Takes chosen entries from one thread's Hash of state to another's. In Ruby this would cost a
 * future as much again as Rails' executor does. Each key has a depth: see {@link StateCopier}.
 */
final class CarriedEntries {
  private static final int NOT_CARRIED = -1;

  private record Family(String prefix, int depth) {}

  private final Map<String, Integer> depths = new ConcurrentHashMap<>();
  private final List<Family> families = new CopyOnWriteArrayList<>();
  private final StateCopier copier = new StateCopier();

  static void define(Extension extension) {
    CarriedEntries carried = new CarriedEntries();
    Definitions.functionsOf(extension.natives)
        .define("carry_entry", 3, 3, carried::carryEntry)
        .define("remake_carried", 2, 2, carried::remakeCarried)
        .define("copy_entries", 1, 1, carried::copyEntries)
        .define("swap_entries", 3, 3, carried::swapEntries);
  }

  /** Takes a key, its depth, and whether it stands for all keys that begin so. */
  private IRubyObject carryEntry(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    int depth = args[1].toJava(Integer.class);
    if (args[2].isTrue()) {
      families.add(new Family(args[0].asJavaString(), depth));
    } else {
      depths.put(args[0].asJavaString(), depth);
    }
    return context.nil;
  }

  private IRubyObject remakeCarried(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    copier.remake((RubyClass) args[0], args[1].asJavaString().intern());
    return context.nil;
  }

  /** Leaves out what holds no value: a missing entry is the default. */
  private IRubyObject copyEntries(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    RubyHash copies = RubyHash.newSmallHash(context.runtime);
    for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries((RubyHash) args[0])) {
      int depth = depthOf(entry.getKey());
      if (depth != NOT_CARRIED && StateCopier.holdsValue(entry.getValue(), depth)) {
        copies.fastASet(entry.getKey(), copier.copy(context, entry.getValue(), depth));
      }
    }
    return copies;
  }

  /**
   * Takes a state, entries, and whether to copy them. They replace all of the state's carried
   * entries, which are returned.
   */
  private IRubyObject swapEntries(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    RubyHash state = (RubyHash) args[0];
    RubyHash taken = RubyHash.newSmallHash(context.runtime);
    for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(state)) {
      if (depthOf(entry.getKey()) != NOT_CARRIED) {
        taken.fastASet(entry.getKey(), entry.getValue());
      }
    }
    Hashes.entries(taken).forEach(entry -> state.fastDelete(entry.getKey()));
    for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries((RubyHash) args[1])) {
      IRubyObject value = entry.getValue();
      state.fastASet(
          entry.getKey(),
          args[2].isTrue() ? copier.copy(context, value, depthOf(entry.getKey())) : value);
    }
    return taken;
  }

  private int depthOf(IRubyObject key) {
    if (!(key instanceof RubySymbol || key instanceof RubyString)) {
      return NOT_CARRIED;
    }
    String name = key.asJavaString();
    Integer depth = depths.get(name);
    if (depth != null) {
      return depth;
    }
    for (Family family : families) {
      if (name.startsWith(family.prefix())) {
        return family.depth();
      }
    }
    return NOT_CARRIED;
  }
}
