package jfuture.core.sql;

import java.util.Set;

/** Sorts each statement of a text by its first word, and then looks at the functions it calls. */
record StatementReader(Tokens tokens, Dialect dialect, Effect.Binds binds, Effect effect) {
  private static final Set<String> QUERIES =
      Words.set("select with values table show explain describe");
  private static final Set<String> WRITES = Words.set("insert update delete merge replace copy");
  private static final Set<String> DEFINITIONS = Words.set("create alter drop truncate");
  private static final Set<String> PLAIN_OBJECTS = Words.set("table index unique view sequence");
  private static final Set<String> POSTGRESQL_COMMANDS =
      Words.set("grant revoke comment analyze vacuum refresh reindex cluster notify lock");
  private static final Set<String> POSTGRESQL_OBJECTS =
      Words.set("declare fetch move close listen unlisten");

  void readAll() {
    do {
      tokens.next();
      while (tokens.skip('(')) {
        // A query may stand in any number of brackets.
      }
      if (tokens.kind != Tokens.Kind.END) {
        readStatement();
      }
      while (tokens.kind != Tokens.Kind.END) {
        tokens.next();
      }
    } while (!tokens.isExhausted());
  }

  private void readStatement() {
    String verb = tokens.name();
    boolean isPostgres = dialect == Dialect.POSTGRESQL;
    if (isPostgres && SettingReader.reads(verb, tokens, binds, effect)) {
      return;
    }
    if (QUERIES.contains(verb) || WRITES.contains(verb)) {
      effect.writes |= WRITES.contains(verb);
      readCalls(verb.equals("with") || verb.equals("explain"));
    } else if (DEFINITIONS.contains(verb)) {
      readDefinition(verb);
    } else if (isPostgres && POSTGRESQL_COMMANDS.contains(verb)) {
      effect.writes = true;
    } else if (isPostgres && POSTGRESQL_OBJECTS.contains(verb)) {
      effect.reaches(Reach.OBJECTS, verb);
      readCalls(false);
    } else if (!isInquiry(verb)) {
      effect.reaches(Reach.STATEMENT, verb);
      // A cancelled block must still be able to put its session in order.
      effect.writes |= !Words.SESSION_VERBS.contains(verb);
    }
  }

  /** Whether it is one of SQLite's PRAGMAs that only answer a question. */
  private boolean isInquiry(String verb) {
    if (!verb.equals("pragma")) {
      return false;
    }
    tokens.next();
    return tokens.name().endsWith("info")
        || tokens.name().endsWith("_list")
        || !(tokens.precedes('=') || tokens.precedes('(') || tokens.precedes('.'));
  }

  private void readDefinition(String verb) {
    effect.writes = true;
    effect.changesSchema = true;
    tokens.next();
    boolean isPlain = dialect == Dialect.POSTGRESQL || PLAIN_OBJECTS.contains(tokens.name());
    for (int position = 0; tokens.kind != Tokens.Kind.END; position++, tokens.next()) {
      if ((position < 3 && saysTemporary()) || namesTemporary()) {
        effect.reaches(Reach.OBJECTS, verb);
        return;
      }
    }
    effect.reaches(isPlain ? Reach.NONE : Reach.STATEMENT, verb);
  }

  private boolean saysTemporary() {
    return tokens.is("temp") || tokens.is("temporary");
  }

  private boolean namesTemporary() {
    return (tokens.is('#') && dialect == Dialect.OTHER)
        || (tokens.isName() && tokens.precedes('.') && tokens.name().matches("(pg_)?temp"));
  }

  private void readCalls(boolean mayHoldWrite) {
    boolean isLocking = false;
    while (tokens.kind != Tokens.Kind.END) {
      if (mayHoldWrite && !isLocking && isWriteVerb()) {
        effect.writes = true;
      }
      isLocking = tokens.is("for") || tokens.is("key");
      if (tokens.skip("into")) {
        readTarget();
      } else if (tokens.skip("as") || tokens.skip("with") || tokens.skip("recursive")) {
        // A bracket after an alias or a type holds columns or a size, and is no call.
        tokens.skipIf(tokens.isName() && tokens.precedes('('));
      } else {
        readToken();
      }
    }
  }

  private boolean isWriteVerb() {
    return tokens.is("insert") || tokens.is("update") || tokens.is("delete") || tokens.is("merge");
  }

  private void readTarget() {
    effect.writes = true;
    if (tokens.is('@')) {
      effect.reaches(Reach.STATEMENT, "into");
    } else if (saysTemporary() || tokens.is("local") || namesTemporary()) {
      effect.reaches(Reach.OBJECTS, "into");
    }
    while (tokens.skipIf(tokens.isName()) && tokens.skip('.')) {
      // The bracket after the table's name holds its columns.
    }
  }

  private void readToken() {
    String schema = "pg_catalog";
    while (tokens.isName() && tokens.precedes('.')) {
      int qualifier = tokens.start;
      tokens.next();
      tokens.next();
      if (tokens.isName() && tokens.precedes('(')) {
        tokens.rewindTo(qualifier);
        schema = tokens.name();
        tokens.next();
        tokens.next();
      }
    }
    if (tokens.isName() && tokens.precedes('(')) {
      noteCall(schema.equals("pg_catalog") ? tokens.name() : schema + "." + tokens.name());
    } else if (tokens.is(':') && tokens.precedes('=') && dialect != Dialect.POSTGRESQL) {
      effect.reaches(Reach.STATEMENT, ":=");
    } else if (effect.writes && tokens.is("pg_settings")) {
      effect.reaches(Reach.FUNCTION, "pg_settings");
    }
    tokens.skipIf(tokens.kind != Tokens.Kind.END);
  }

  private void noteCall(String function) {
    if (Words.LAST_INSERT.contains(function)) {
      effect.asksForLastInsert = true;
    } else if (Words.SESSION_LOCKS.contains(function)) {
      effect.reaches(Reach.OBJECTS, function);
    } else if (dialect != Dialect.SQLITE && !Words.isHarmless(function, dialect)) {
      effect.reaches(Reach.FUNCTION, function);
      effect.mayWrite |= !function.equals("set_config");
    }
  }
}
