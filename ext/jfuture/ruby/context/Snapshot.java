package jfuture.ruby.context;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
    Snapshot state = null;
    Copier copier = null;
    for (Table table : tables.all) {
      Map<IRubyObject, IRubyObject> own = table.read(context);
      HeldBack.Watch watch = own == null ? null : table.watchOf(own);
      if (own != null && (watch != null || !own.isEmpty())) {
        state = state == null ? new Snapshot(rules) : state;
        copier = copier == null ? new Copier(context, rules) : copier;
        state.heldBack.addAll(watch == null ? List.of() : watch.unset());
        state.addAll(context, table, Tables.entriesOf(own), copier);
      }
    }
    return state == null || (state.entries.isEmpty() && state.heldBack.isEmpty()) ? null : state;
  }

  private void addAll(
      ThreadContext context,
      Table table,
      Iterable<Map.Entry<IRubyObject, IRubyObject>> own,
      Copier copier) {
    for (Map.Entry<IRubyObject, IRubyObject> entry : own) {
      Rule rule = rules.of(entry.getKey(), table.usualRule());
      if (rule.way() != Rule.Way.STAYS && rule.way() != Rule.Way.NOTHING) {
        IRubyObject value = rule.apply(context, entry.getValue(), copier);
        if (value == null) {
          heldBack.add(new HeldBack.Key(table, entry.getKey(), copier.reason));
        } else {
          entries.add(
              new Entry(
                  table, entry.getKey(), value, value == entry.getValue() ? Rule.SAME : rule));
        }
      } else if (rule.code() != null
          && rule.call(context, entry.getValue()) instanceof RubyHash instead) {
        addAll(context, table, Hashes.entries(instead), copier);
      }
    }
  }

  /**
   * Runs the work with a fresh copy of the state, since one snapshot may serve many runs. The work
   * is told what was held back, if anything. Afterwards the carried keys are as they were before,
   * so that a framework's clean-up does not act on them a second time.
   */
  IRubyObject install(ThreadContext context, Function<@Nullable HeldBack, IRubyObject> work) {
    Copier copier = Copier.ofCopies(context, rules);
    @Nullable IRubyObject[] before = new IRubyObject[entries.size()];
    for (int i = 0; i < before.length; i++) {
      Entry entry = entries.get(i);
      IRubyObject copy = Objects.requireNonNull(entry.rule().apply(context, entry.value(), copier));
      before[i] = entriesOf(context, entry.table()).put(entry.key(), copy);
    }
    HeldBack lacking = heldBack.isEmpty() ? null : new HeldBack(context, heldBack);
    try {
      return work.apply(lacking);
    } finally {
      for (int i = 0; i < before.length; i++) {
        restore(context, entries.get(i), before[i]);
      }
    }
  }

  private static void restore(ThreadContext context, Entry entry, @Nullable IRubyObject before) {
    if (entry.rule().way() == Rule.Way.LASTING) {
      return;
    }
    if (before == null) {
      entriesOf(context, entry.table()).remove(entry.key());
    } else {
      entriesOf(context, entry.table()).put(entry.key(), before);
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
