package jfuture.core.sql;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jfuture.core.util.Nullable;

/**
 * The settings in which a session differs from a baseline, which is how its connection was set up.
 * It is immutable.
 */
public final class Settings {
  public static final Settings NONE = new Settings(Map.of(), Map.of());

  private static final String ROLE = "role";
  private static final String PATH = "search_path";

  private static final Pattern PATH_IN_SET =
      Pattern.compile("(?i)search_path\\s*(?:TO\\s|=)\\s*(.+)");
  private static final Pattern PATH_AS_ARGUMENT = Pattern.compile("E?'([^'\\\\]+)'");

  private final Map<String, Setting> lasting;

  /** Those of SET LOCAL, which hide the lasting ones until the transaction ends. */
  private final Map<String, Setting> local;

  private Settings(Map<String, Setting> lasting, Map<String, Setting> local) {
    this.lasting = lasting;
    this.local = local;
  }

  public boolean isEmpty() {
    return lasting.isEmpty() && local.isEmpty();
  }

  public Settings after(Effect effect, Settings baseline, boolean inTransaction) {
    if (effect.changes.isEmpty()) {
      return this;
    }
    Settings next = new Settings(new LinkedHashMap<>(lasting), new LinkedHashMap<>(local));
    for (Effect.Change change : effect.changes) {
      Setting setting = change.setting();
      if (!change.isLocal()) {
        next.local.remove(setting.name());
        next.lasting.remove(setting.name());
        if (!setting.equals(baseline.lastingOr(setting.name(), NONE))) {
          next.lasting.put(setting.name(), setting);
        }
      } else if (inTransaction) {
        next.local.put(setting.name(), setting);
      }
    }
    return next;
  }

  public Settings with(Settings others) {
    if (others.isEmpty()) {
      return this;
    }
    Map<String, Setting> all = new LinkedHashMap<>(lasting);
    all.putAll(others.lasting);
    return new Settings(all, local);
  }

  public Settings afterCommit() {
    return local.isEmpty() ? this : new Settings(lasting, Map.of());
  }

  /** The same values, for a connection that is not in the transaction. */
  public Settings allLasting() {
    return afterCommit().with(new Settings(local, Map.of()));
  }

  /**
   * The statements that turn these settings into the others. With {@code all}, they also repeat the
   * values that the two agree on.
   */
  public List<String> stepsTo(Settings target, Settings baseline, boolean all) {
    Set<String> names = new LinkedHashSet<>();
    List.of(lasting, local, target.lasting, target.local)
        .forEach(some -> names.addAll(some.keySet()));
    boolean hasRole = names.contains(ROLE);
    names.removeIf(name -> !all && agreesOn(name, target));
    List<String> steps = new ArrayList<>();
    // A role may lack the right to change a setting, so it is given up first and taken last.
    if (hasRole && !names.isEmpty()) {
      steps.add(NONE.lastingOr(ROLE, baseline).sql(false));
      names.remove(ROLE);
      names.add(ROLE);
    }
    for (String name : names) {
      steps.add(target.lastingOr(name, baseline).sql(false));
      Setting hiding = target.local.get(name);
      if (hiding != null) {
        steps.add(hiding.sql(true));
      }
    }
    return steps;
  }

  /**
   * The schemas as they were listed. It is empty if the path is the baseline's, and null if it was
   * set in an unusual form.
   */
  public @Nullable String searchPath() {
    Setting path = local.getOrDefault(PATH, lasting.get(PATH));
    if (path == null) {
      return "";
    }
    Matcher listed = (path.isArgument() ? PATH_AS_ARGUMENT : PATH_IN_SET).matcher(path.text());
    return listed.matches() ? listed.group(1) : null;
  }

  private boolean agreesOn(String name, Settings other) {
    return Objects.equals(lasting.get(name), other.lasting.get(name))
        && Objects.equals(local.get(name), other.local.get(name));
  }

  private Setting lastingOr(String name, Settings baseline) {
    return lasting.getOrDefault(name, baseline.lasting.getOrDefault(name, Setting.reset(name)));
  }
}
