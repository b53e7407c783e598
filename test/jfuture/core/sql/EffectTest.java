package jfuture.core.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EffectTest {
  private static Effect effect(String sql, String... binds) {
    return Effect.of(sql, Dialect.POSTGRESQL, i -> i < binds.length ? binds[i] : null);
  }

  private static void assertReach(Reach reach, Dialect dialect, String lines) {
    lines
        .lines()
        .forEach(sql -> assertEquals(reach, Effect.of(sql, dialect, i -> null).reach(), sql));
  }

  private static List<String> steps(String sql, String... binds) {
    Effect effect = effect(sql, binds);
    assertEquals(Reach.NONE, effect.reach(), sql);
    Settings after = Settings.NONE.after(effect, Settings.NONE, true);
    return Settings.NONE.stepsTo(after, Settings.NONE, false);
  }

  @Test
  void ordinaryStatementsLeaveTheSessionAlone() {
    assertReach(
        Reach.NONE,
        Dialect.POSTGRESQL,
        """
        SELECT COUNT(*) FROM "a" WHERE "a"."b" IN (1, 2) AND (lower(c) = 'enter(1); SET x = 1')
        INSERT INTO "s"."a" ("b") VALUES ($1) ON CONFLICT ("b") DO UPDATE SET b = 1 RETURNING "id"
        WITH RECURSIVE t(n) AS (VALUES (1)) SELECT CAST(n AS numeric(4, 2)) FROM t /* f( /* */ g( */
        (SELECT E'\\' f(', $a$ $$ f( $a$, pg_catalog.lower('') FROM a) UNION (SELECT 1) -- f(
        SELECT pg_advisory_xact_lock(1), jsonb_agg(a) FROM a FOR UPDATE
        CREATE TABLE temperatures (temperature decimal(4, 1))
        SET CONSTRAINTS ALL DEFERRED
        ;
        """);
    assertReach(Reach.NONE, Dialect.MYSQL, "UPDATE `a` SET b = 'it\\'s f(' # g(");
    assertReach(Reach.NONE, Dialect.SQLITE, "PRAGMA table_xinfo(a)\nSELECT strftime('%Y', a)");
  }

  @Test
  void allElseMayChangeIt() {
    assertReach(
        Reach.OBJECTS,
        Dialect.POSTGRESQL,
        """
        create global temporary table a ()
        CREATE TABLE pg_temp.a ()
        SELECT 1 INTO TEMP a
        SELECT pg_try_advisory_lock (1)
        DECLARE a CURSOR WITH HOLD FOR SELECT 1
        """);
    assertReach(
        Reach.FUNCTION,
        Dialect.POSTGRESQL,
        """
        SELECT 1; SELECT "Enter"/* */(1)
        SELECT own.lower('a')
        SELECT '\\', enter(1) --'
        SELECT set_config('a.b', current_user, false)
        SELECT set_config('a.b', 'c', false) FROM a
        SELECT set_config('a''; DROP TABLE a; --', 'c', false)
        SELECT set_config('a.b', $1, false)
        INSERT INTO a VALUES (enter(1))
        UPDATE pg_settings SET setting = 'a'
        """);
    assertReach(
        Reach.STATEMENT,
        Dialect.POSTGRESQL,
        """
        RESET ALL
        DISCARD ALL
        SET SESSION AUTHORIZATION a
        SET a.b FROM CURRENT
        SET standard_conforming_strings = off
        SET "a b" = 1
        CALL a()
        BEGIN
        """);
    assertReach(
        Reach.STATEMENT,
        Dialect.MYSQL,
        "SET @a = 1\nUSE a\nSELECT @a := 1\nSELECT 1 INTO @a\n/*!40101 SET NAMES a */");
  }

  @Test
  void writesAreToldFromQueries() {
    List.of("delete from a", "WITH w AS (UPDATE a SET b = 1) SELECT 1", "SELECT 1; COMMIT")
        .forEach(sql -> assertTrue(effect(sql).writes(), sql));
    List.of("WITH w AS (SELECT 1 FOR NO KEY UPDATE) SELECT 'insert'", "ROLLBACK", "RESET ALL")
        .forEach(sql -> assertFalse(effect(sql).writes(), sql));
  }

  @Test
  void settingsAreRepeatedInTheirOwnWords() {
    assertEquals(List.of("SET SESSION a.b TO 'c;'"), steps("set a.b TO 'c;' -- d"));
    assertEquals(List.of("SET SESSION a.b = 2"), steps("SET A.B = 1; SET SESSION a.b = 2;"));
    assertEquals(List.of(), steps("SET TIME ZONE 'UTC'; RESET timezone"));
    assertEquals(
        List.of("SET SESSION \"a\" TO DEFAULT", "SET LOCAL a = 1"), steps("SET LOCAL a = 1"));
  }

  @Test
  void aBoundValueStaysText() {
    assertEquals(
        List.of("SELECT pg_catalog.set_config('a.b', E'''); \\\\', false)"),
        steps("SELECT set_config($1, $2, false)", "a.b", "'); \\"));
  }

  @Test
  void anyTextIsReadToItsEnd() {
    String[] parts =
        "SET |SELECT |set_config|(|)|'|\"|$|$a$|$1|?|\\|/*|*/|--|;|,|.|e|a|INTO |::|#| "
            .split("\\|");
    Random random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      StringBuilder sql = new StringBuilder();
      random.ints(random.nextInt(10), 0, parts.length).forEach(part -> sql.append(parts[part]));
      Effect effect = Effect.of(sql, Dialect.values()[i % 4], index -> null);
      assertFalse(effect.changesSettings() && i % 4 != 0, sql::toString);
    }
  }
}
