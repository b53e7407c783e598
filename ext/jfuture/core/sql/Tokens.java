package jfuture.core.sql;

import java.util.Locale;

/** A cursor over the tokens of some SQL. It passes over comments, and reads each char once. */
final class Tokens {
  enum Kind {
    /** A keyword, a name or a number. */
    WORD,
    QUOTED_NAME,
    STRING,
    PARAMETER,
    SYMBOL,
    /** A semicolon, or the end of the text. */
    END
  }

  Kind kind = Kind.END;
  int start;
  int end;

  /** Where the token before this one ends. */
  int previousEnd;

  private final CharSequence text;
  private final Dialect dialect;

  Tokens(CharSequence text, Dialect dialect) {
    this.text = text;
    this.dialect = dialect;
  }

  boolean isExhausted() {
    return end >= text.length();
  }

  void rewindTo(int position) {
    end = position;
    next();
  }

  void next() {
    previousEnd = end;
    start = afterBlanks(end);
    char first = at(start);
    end = start + 1;
    if (start >= text.length() || first == ';') {
      kind = Kind.END;
    } else if (first == '\'' || first == '"' || first == '`') {
      kind = first == '\'' ? Kind.STRING : Kind.QUOTED_NAME;
      end = afterQuote(start, dialect == Dialect.MYSQL && first != '`');
    } else if (first == '$' && dialect == Dialect.POSTGRESQL) {
      readDollar();
    } else if (isWordChar(first)) {
      readWord();
    } else {
      kind = first == '?' ? Kind.PARAMETER : Kind.SYMBOL;
    }
  }

  /** Whether this is that word, which must be given in lower case. */
  boolean is(String word) {
    if (kind != Kind.WORD || end - start != word.length()) {
      return false;
    }
    for (int i = 0; i < word.length(); i++) {
      if (Character.toLowerCase(text.charAt(start + i)) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  boolean is(char symbol) {
    return kind == Kind.SYMBOL && text.charAt(start) == symbol;
  }

  /** Moves on if this is that word, and says whether it was. */
  boolean skip(String word) {
    return skipIf(is(word));
  }

  boolean skip(char symbol) {
    return skipIf(is(symbol));
  }

  boolean skipIf(boolean matches) {
    if (matches) {
      next();
    }
    return matches;
  }

  boolean isName() {
    return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
  }

  /** Whether the next token starts with that char. */
  boolean precedes(char symbol) {
    return at(afterBlanks(end)) == symbol;
  }

  /** The token in lower case, without any quotes around it. */
  String name() {
    int quote = kind == Kind.QUOTED_NAME || kind == Kind.STRING ? 1 : 0;
    return slice(start + quote, Math.max(start + quote, end - quote)).toLowerCase(Locale.ROOT);
  }

  String slice(int from, int to) {
    int last = Math.min(to, text.length());
    return new StringBuilder().append(text, Math.min(from, last), last).toString();
  }

  private void readWord() {
    if (dialect == Dialect.POSTGRESQL && (at(start) | ' ') == 'e' && at(end) == '\'') {
      kind = Kind.STRING;
      end = afterQuote(end, true);
      return;
    }
    kind = Kind.WORD;
    while (isWordChar(at(end)) || at(end) == '$') {
      end++;
    }
  }

  /** Reads a parameter such as {@code $1}, or a string between two tags such as {@code $a$}. */
  private void readDollar() {
    while (isWordChar(at(end))) {
      end++;
    }
    kind = at(end) == '$' ? Kind.STRING : Kind.PARAMETER;
    if (kind == Kind.STRING) {
      String tag = slice(start, ++end);
      while (end < text.length() && !startsWith(tag, end)) {
        end++;
      }
      end += tag.length();
    }
  }

  private int afterQuote(int opening, boolean backslashEscapes) {
    char quote = at(opening);
    int i = opening + 1;
    while (i < text.length() && (at(i) != quote || at(i + 1) == quote)) {
      i += at(i) == quote || (backslashEscapes && at(i) == '\\') ? 2 : 1;
    }
    return i + 1;
  }

  private int afterBlanks(int from) {
    int i = from;
    while (i < text.length()) {
      if (at(i) <= ' ') {
        i++;
      } else if (at(i) > '/') {
        break;
      } else if (startsLineComment(i)) {
        while (i < text.length() && at(i) != '\n' && at(i) != '\r') {
          i++;
        }
      } else if (startsWith("/*", i) && !holdsCode(i)) {
        i = afterComment(i);
      } else {
        break;
      }
    }
    return i;
  }

  private boolean startsLineComment(int i) {
    return dialect == Dialect.MYSQL
        ? at(i) == '#' || (startsWith("--", i) && at(i + 2) <= ' ')
        : startsWith("--", i);
  }

  private boolean holdsCode(int comment) {
    return dialect == Dialect.MYSQL && (startsWith("/*!", comment) || startsWith("/*M!", comment));
  }

  private int afterComment(int opening) {
    int i = opening + 2;
    for (int depth = 1; depth > 0 && i < text.length(); ) {
      int step = startsWith("*/", i) ? -1 : 0;
      step += dialect == Dialect.POSTGRESQL && startsWith("/*", i) ? 1 : 0;
      depth += step;
      i += step == 0 ? 1 : 2;
    }
    return i;
  }

  private boolean startsWith(String prefix, int from) {
    for (int i = 0; i < prefix.length(); i++) {
      if (at(from + i) != prefix.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private char at(int i) {
    return i < text.length() ? text.charAt(i) : 0;
  }

  private static boolean isWordChar(char c) {
    return ((c | ' ') >= 'a' && (c | ' ') <= 'z')
        || (c >= '0' && c <= '9')
        || c == '_'
        || c >= 0x80;
  }
}
