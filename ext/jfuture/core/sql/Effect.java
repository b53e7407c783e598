package jfuture.core.sql;

import java.util.ArrayList;
import java.util.List;
import jfuture.core.util.Nullable;

/** What a text of one or more statements does, as far as other users of its connection care. */
public final class Effect {
  /** The values of a statement's parameters, counted from zero. */
  public interface Binds {
    /** Null if the value is no plain text, number or truth value. */
    @Nullable
    String text(int index);
  }

  record Change(Setting setting, boolean isLocal) {}

  final List<Change> changes = new ArrayList<>(0);

  Reach reach = Reach.NONE;
  String culprit = "";
  boolean writes;
  boolean mayWrite;
  boolean changesSchema;
  boolean asksForLastInsert;

  private Effect() {}

  public static Effect of(CharSequence sql, Dialect dialect, Binds binds) {
    Effect effect = new Effect();
    new StatementReader(new Tokens(sql, dialect), dialect, binds, effect).readAll();
    return effect;
  }

  /** The effect of a library's own look-up, of which only the settings count. */
  public Effect settingsAlone() {
    Effect effect = new Effect();
    effect.changes.addAll(changes);
    return effect;
  }

  public Reach reach() {
    return reach;
  }

  /** The function or the keyword to which the reach is due. */
  public String culprit() {
    return culprit;
  }

  public boolean changesSettings() {
    return !changes.isEmpty();
  }

  public boolean writes() {
    return writes;
  }

  /** Whether it is a query that calls a function which is not known. */
  public boolean mayWrite() {
    return mayWrite;
  }

  public boolean changesSchema() {
    return changesSchema;
  }

  /** Whether its answer depends on what the connection has inserted before. */
  public boolean asksForLastInsert() {
    return asksForLastInsert;
  }

  void reaches(Reach further, String word) {
    if (further.exceeds(reach)) {
      reach = further;
      culprit = word;
    }
  }
}
