package jfuture.ruby.context;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A creator's thread state, as it was when a future was made. */
final class Snapshot {
  private record Entry(Table table, IRubyObject key, IRubyObject value, Rule rule) {}

  private final Rules rules;
  private final List<Entry> entries = new ArrayList<>();
  private final List<HeldBack.Key> heldBack = new ArrayList<>(0);

  private Snapshot(Rules rules) {
    this.rules = rules;
  }

  /** Null if the thread has no state. */
  static @Nullable Snapshot take(ThreadContext context, Tables tables, Rules rules) {
    Snapshot live = null;
    for (Table table : tables.all) {
      Map<IRubyObject, IRubyObject> own = table.read(context);
      HeldBack.Watch watch = own == null ? null : table.watchOf(own);
      if (own != null && (watch != null || !own.isEmpty())) {
        live = live == null ? new Snapshot(rules) : live;
        live.heldBack.addAll(watch == null ? List.of() : watch.unset());
        live.addAll(context, table, Tables.entriesOf(own));
      }
    }
    return live == null || (live.entries.isEmpty() && live.heldBack.isEmpty())
        ? null
        : live.copy(context);
  }

  private void addAll(
      ThreadContext context, Table table, Iterable<Map.Entry<IRubyObject, IRubyObject>> own) {
    for (Map.Entry<IRubyObject, IRubyObject> entry : own) {
      Rule rule = rules.of(entry.getKey(), table.usualRule());
      if (rule.way() != Rule.Way.STAYS && rule.way() != Rule.Way.NOTHING) {
        entries.add(new Entry(table, entry.getKey(), entry.getValue(), rule));
      } else if (rule.code() != null
          && rule.call(context, entry.getValue()) instanceof RubyHash instead) {
        addAll(context, table, Hashes.entries(instead));
      }
    }
  }

  private Snapshot copy(ThreadContext context) {
    Snapshot copy = new Snapshot(rules);
    copy.heldBack.addAll(heldBack);
    Copier copier = new Copier(context, rules);
    for (Entry entry : entries) {
      IRubyObject value = entry.rule().apply(context, entry.value(), copier);
      if (value == null) {
        copy.heldBack.add(new HeldBack.Key(entry.table(), entry.key(), copier.reason));
      } else {
        copy.entries.add(new Entry(entry.table(), entry.key(), value, entry.rule()));
      }
    }
    return copy;
  }

  /**
   * Runs the work with a fresh copy of the state, since one snapshot may serve many runs. The work
   * is told what was held back, if anything. Afterwards the carried keys are as they were before,
   * so that a framework's clean-up does not act on them a second time.
   */
  IRubyObject install(ThreadContext context, Function<@Nullable HeldBack, IRubyObject> work) {
    Snapshot own = copy(context);
    @Nullable IRubyObject[] before = new IRubyObject[own.entries.size()];
    for (int i = 0; i < before.length; i++) {
      Entry entry = own.entries.get(i);
      before[i] = entriesOf(context, entry.table()).put(entry.key(), entry.value());
    }
    HeldBack lacking = own.heldBack.isEmpty() ? null : new HeldBack(context, own.heldBack);
    try {
      return work.apply(lacking);
    } finally {
      for (int i = 0; i < before.length; i++) {
        Entry entry = own.entries.get(i);
        IRubyObject value = before[i];
        if (value == null) {
          entriesOf(context, entry.table()).remove(entry.key());
        } else {
          entriesOf(context, entry.table()).put(entry.key(), value);
        }
      }
    }
  }

  private static Map<IRubyObject, IRubyObject> entriesOf(ThreadContext context, Table table) {
    Map<IRubyObject, IRubyObject> entries = table.read(context);
    if (entries == null) {
      entries = table.create(context, null);
      table.write(context, entries);
    }
    return entries;
  }
}
