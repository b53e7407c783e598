package jfuture.ruby.api;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Copies chosen entries from one thread's Hash of state to another's. It is written in Java because
 * in Ruby it would cost each future as much as Rails' executor does. Each key has its own {@link
 * StateCopier}.
 */
final class CarriedEntries {
  private record Family(String prefix, StateCopier copier) {}

  private final Map<String, StateCopier> copiers = new ConcurrentHashMap<>();
  private final Map<RubyClass, StateCopier> byClassOfKey = new ConcurrentHashMap<>();
  private final List<Family> families = new CopyOnWriteArrayList<>();

  void define(Definitions natives) {
    natives
        .action("carry_entry", 3, 5, call -> carryEntry(call.args()))
        .define("copy_entries", 1, 1, call -> copyEntries(call.context(), (RubyHash) call.arg(0)))
        .define("swap_entries", 3, 3, call -> swapEntries(call.context(), call.args()));
  }

  /**
   * Registers an entry to carry. The arguments are the key, the depth to copy, and whether the key
   * is a prefix of a whole family of keys. For keys that are neither Symbols nor Strings, the first
   * is their class. The class and the field of a {@link StateCopier.Remade} may follow.
   */
  private void carryEntry(IRubyObject[] args) {
    StateCopier.Remade remade =
        args.length > 3
            ? new StateCopier.Remade((RubyClass) args[3], args[4].asJavaString().intern())
            : null;
    StateCopier copier = new StateCopier(args[1].toJava(Integer.class), remade);
    if (args[0] instanceof RubyClass type) {
      byClassOfKey.put(type, copier);
    } else if (args[2].isTrue()) {
      families.add(new Family(args[0].asJavaString(), copier));
    } else {
      copiers.put(args[0].asJavaString(), copier);
    }
  }

  /**
   * Copies the carried entries of a state. It leaves out the blank ones, because a missing entry
   * means the same to Rails.
   */
  private IRubyObject copyEntries(ThreadContext context, RubyHash state) {
    RubyHash copies = RubyHash.newSmallHash(context.runtime);
    for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(state)) {
      StateCopier copier = copierOf(entry.getKey());
      if (copier != null && !copier.isBlank(entry.getValue())) {
        copies.fastASet(entry.getKey(), copier.copy(context, entry.getValue()));
      }
    }
    return copies;
  }

  /**
   * Replaces all the carried entries of a state, and returns the old ones. The arguments are the
   * state, the new entries, and whether to copy those.
   */
  private IRubyObject swapEntries(ThreadContext context, IRubyObject[] args) {
    RubyHash state = (RubyHash) args[0];
    RubyHash taken = RubyHash.newSmallHash(context.runtime);
    for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(state)) {
      if (copierOf(entry.getKey()) != null) {
        taken.fastASet(entry.getKey(), entry.getValue());
      }
    }
    Hashes.entries(taken).forEach(entry -> state.fastDelete(entry.getKey()));
    for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries((RubyHash) args[1])) {
      StateCopier copier = args[2].isTrue() ? copierOf(entry.getKey()) : null;
      IRubyObject value = entry.getValue();
      state.fastASet(entry.getKey(), copier == null ? value : copier.copy(context, value));
    }
    return taken;
  }

  /** Null if the key is not carried. */
  private @Nullable StateCopier copierOf(IRubyObject key) {
    if (!(key instanceof RubySymbol || key instanceof RubyString)) {
      return byClassOfKey.get(key.getType());
    }
    String name = key.asJavaString();
    StateCopier copier = copiers.get(name);
    if (copier != null) {
      return copier;
    }
    for (Family family : families) {
      if (name.startsWith(family.prefix())) {
        return family.copier();
      }
    }
    return null;
  }
}
