package jfuture.core.sql;

import java.util.Set;
import java.util.stream.Stream;

/** What is known of the words that may stand before a bracket, and of a few verbs. */
final class Words {
  static final Set<String> SESSION_VERBS =
      set("set reset discard use rollback abort unlock pragma");

  static final Set<String> LAST_INSERT = set("lastval currval last_insert_id last_insert_rowid");

  static final Set<String> SESSION_LOCKS =
      set(
          """
          pg_advisory_lock pg_advisory_lock_shared pg_try_advisory_lock pg_try_advisory_lock_shared
          pg_advisory_unlock pg_advisory_unlock_shared pg_advisory_unlock_all
          get_lock release_lock release_all_locks
          """);

  /** Keywords, types, and the functions that the common databases bring along. */
  private static final Set<String> HARMLESS =
      set(
          """
          against all analyze and any array as asc between by case conflict cube default desc
          distinct else except exists explain filter from group grouping having ilike in index
          intersect is join key lateral like limit match materialized not offset on only or over
          overlaps partition returning rollup row select set sets some then to union using value
          values when where zone
          bit char character datetime decimal float interval numeric time timestamp timestamptz
          varchar varying
          abs acos age array_agg array_append array_cat array_length array_position array_prepend
          array_remove array_to_json array_to_string ascii asin atan atan2 avg bit_and bit_or
          bool_and bool_or btrim cardinality cast ceil ceiling char_length character_length chr
          clock_timestamp coalesce col_description concat concat_ws convert convert_from convert_to
          convert_tz corr cos count cume_dist curdate current_database current_date current_schema
          current_schemas current_setting current_time current_timestamp current_user database date
          date_add date_bin date_format date_part date_sub date_trunc datediff daterange day decode
          degrees dense_rank encode every exp extract field find_in_set first_value floor format
          format_type from_unixtime gen_random_uuid generate_series greatest group_concat hashtext
          hex hour if ifnull initcap instr isnull lag last_value lead least left length ln locate
          log lower lpad ltrim make_date make_interval max md5 min mod mode month nextval now
          nth_value ntile nullif obj_description octet_length overlay percent_rank percentile_cont
          percentile_disc phraseto_tsquery pi plainto_tsquery position pow power quote_ident
          quote_literal radians rand random rank regexp_like regexp_match regexp_matches
          regexp_replace regexp_split_to_array repeat replace reverse right round row_number
          row_to_json rpad rtrim setval setweight sha256 sign sin sleep split_part sqrt starts_with
          statement_timestamp stddev stddev_pop stddev_samp str_to_date string_agg string_to_array
          strpos substr substring sum tan timestampdiff timezone to_char to_date to_json to_jsonb
          to_number to_regclass to_timestamp to_tsquery to_tsvector translate trim trunc ts_headline
          ts_rank ts_rank_cd tsrange tstzrange txid_current unix_timestamp unnest upper uuid var_pop
          var_samp variance version websearch_to_tsquery week width_bucket year
          connection_id session_id similarity unaccent word_similarity
          """);

  private Words() {}

  static Set<String> set(String words) {
    return Set.of(words.strip().split("\\s+"));
  }

  static boolean isHarmless(String word, Dialect dialect) {
    return HARMLESS.contains(word)
        || Stream.of("json_", "jsonb_").anyMatch(word::startsWith)
        || (dialect == Dialect.POSTGRESQL && word.matches("pg_(?!replication_|logical_)\\w+"));
  }
}
