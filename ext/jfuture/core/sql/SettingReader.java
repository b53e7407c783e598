package jfuture.core.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import jfuture.core.util.Nullable;

/** Reads those of PostgreSQL's statements that set a value which stands in their text. */
final class SettingReader {
  private static final Pattern NAME = Pattern.compile("[a-z_][a-z0-9_.]*");

  /** These change how SQL is read, act on more than their own value, or do not last. */
  private static final Set<String> UNREPEATABLE =
      Words.set(
          "all seed session_authorization client_encoding standard_conforming_strings"
              + " backslash_quote transaction_isolation transaction_read_only"
              + " transaction_deferrable");

  private final Tokens tokens;
  private final Effect.Binds binds;
  private final List<Effect.Change> changes = new ArrayList<>(1);
  private int nextBind;

  private SettingReader(Tokens tokens, Effect.Binds binds) {
    this.tokens = tokens;
    this.binds = binds;
  }

  /** Returns false, and leaves the tokens as they were, unless it understands all the statement. */
  static boolean reads(String verb, Tokens tokens, Effect.Binds binds, Effect effect) {
    if (!verb.equals("select") && !verb.endsWith("set")) {
      return false;
    }
    int start = tokens.start;
    SettingReader reader = new SettingReader(tokens, binds);
    tokens.next();
    boolean understood =
        switch (verb) {
          case "set" -> reader.readSet();
          case "reset" -> reader.readReset();
          case "select" -> reader.readCalls();
          default -> false;
        };
    if (understood) {
      effect.changes.addAll(reader.changes);
    } else {
      tokens.rewindTo(start);
    }
    return understood;
  }

  private boolean readSet() {
    if (tokens.is("transaction") || tokens.is("constraints")) {
      return true;
    }
    boolean local = !tokens.precedes('.') && tokens.skip("local");
    tokens.skipIf(!local && !tokens.precedes('.') && tokens.is("session"));
    int start = tokens.start;
    String name = readName();
    boolean assigns = tokens.skip("to") || tokens.skip('=');
    boolean isPhrase = Set.of("role", "timezone", "schema").contains(name);
    if (!(assigns || isPhrase) || tokens.is("from")) {
      return false;
    }
    name = name.equals("schema") ? "search_path" : name;
    boolean resets = tokens.is("default");
    while (tokens.kind != Tokens.Kind.END) {
      tokens.next();
    }
    String text = tokens.slice(start, tokens.previousEnd);
    return add(resets ? Setting.reset(name) : new Setting(name, text, false), local);
  }

  private boolean readReset() {
    return add(Setting.reset(readName()), false) && tokens.kind == Tokens.Kind.END;
  }

  private String readName() {
    StringBuilder name = new StringBuilder(tokens.name());
    while (tokens.skipIf(tokens.isName()) && tokens.skip('.')) {
      name.append('.').append(tokens.name());
    }
    return name.toString().equals("time") && tokens.skip("zone") ? "timezone" : name.toString();
  }

  private boolean readCalls() {
    do {
      if (!readCall()) {
        return false;
      }
      tokens.skipIf(tokens.skip("as") && tokens.isName());
    } while (tokens.skip(','));
    return tokens.kind == Tokens.Kind.END;
  }

  private boolean readCall() {
    if ((tokens.skip("pg_catalog") && !tokens.skip('.'))
        || !tokens.skip("set_config")
        || !tokens.skip('(')) {
      return false;
    }
    String name = readPlain();
    String value = tokens.skip(',') ? readValue() : null;
    String local = tokens.skip(',') ? readPlain() : "";
    return value != null
        && local.matches("t|true|f|false")
        && tokens.skip(')')
        && add(new Setting(name, value, true), local.startsWith("t"));
  }

  /** Reads an argument as lower-case text, which is empty if it is not known. */
  private String readPlain() {
    boolean isLiteral =
        tokens.kind == Tokens.Kind.STRING || tokens.is("true") || tokens.is("false");
    String text = isLiteral ? tokens.name() : bound();
    skipArgument();
    return text == null ? "" : text.toLowerCase(Locale.ROOT);
  }

  /** Reads an argument as SQL that gives its value, or null if that is not known. */
  private @Nullable String readValue() {
    int start = tokens.start;
    boolean isLiteral = tokens.kind == Tokens.Kind.STRING || tokens.name().matches("null|\\d+");
    boolean isName = tokens.kind == Tokens.Kind.QUOTED_NAME;
    String bound = bound();
    skipArgument();
    if (bound != null) {
      return "E'" + bound.replace("\\", "\\\\").replace("'", "''") + "'";
    }
    return isLiteral && !isName ? tokens.slice(start, tokens.previousEnd) : null;
  }

  private @Nullable String bound() {
    if (tokens.kind != Tokens.Kind.PARAMETER) {
      return null;
    }
    String mark = tokens.name();
    return mark.matches("\\$[1-9]\\d{0,4}")
        ? binds.text(Integer.parseInt(mark.substring(1)) - 1)
        : binds.text(nextBind++);
  }

  private void skipArgument() {
    tokens.skipIf(tokens.kind != Tokens.Kind.END);
    if (tokens.is(':') && tokens.precedes(':')) {
      tokens.next();
      tokens.next();
      tokens.skipIf(tokens.is("text") || tokens.is("varchar"));
    }
  }

  private boolean add(Setting setting, boolean local) {
    changes.add(new Effect.Change(setting, local));
    return NAME.matcher(setting.name()).matches() && !UNREPEATABLE.contains(setting.name());
  }
}
