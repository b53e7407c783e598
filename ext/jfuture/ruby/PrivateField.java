package jfuture.ruby;

import java.lang.reflect.Field;
import jfuture.core.Nullable;

/** Opens JRuby's private fields, for the few things that it has no public way to. */
final class PrivateField {
  private PrivateField() {}

  /** Null if this JRuby lacks the field or keeps it closed. */
  static @Nullable Field field(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException | RuntimeException inaccessible) {
      return null;
    }
  }

  static @Nullable Object read(@Nullable Field field, Object holder) {
    try {
      return field == null ? null : field.get(holder);
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  static void write(@Nullable Field field, Object holder, @Nullable Object value) {
    try {
      if (field != null) {
        field.set(holder, value);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
