package jfuture.ruby.internals;

import java.lang.reflect.Field;
import jfuture.core.util.Nullable;

/**
 * One of JRuby's private fields, for the few things that it has no public way to. If this JRuby
 * lacks the field or keeps it closed, it reads as null and ignores writes, so its user must check
 * for it at load.
 */
public record PrivateField(String name, @Nullable Field field) {
  public static PrivateField of(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return new PrivateField(name, field);
    } catch (NoSuchFieldException | RuntimeException inaccessible) {
      return new PrivateField(name, null);
    }
  }

  /** For a caller that cannot do without the field. */
  public PrivateField require() {
    if (field == null) {
      throw new NoSuchFieldError(name);
    }
    return this;
  }

  public @Nullable Object read(Object holder) {
    try {
      return field == null ? null : field.get(holder);
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  public void write(Object holder, @Nullable Object value) {
    try {
      if (field != null) {
        field.set(holder, value);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
