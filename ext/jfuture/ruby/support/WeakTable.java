package jfuture.ruby.support;

import jfuture.core.util.Nullable;
import org.jruby.util.WeakIdentityHashMap;

/** One thread's notes on objects. It does not keep them alive, nor call any of their methods. */
public final class WeakTable<V> {
  // Made on first use, since most tables stay empty.
  private @Nullable WeakIdentityHashMap notes;

  public boolean isEmpty() {
    return notes == null || notes.isEmpty();
  }

  @SuppressWarnings("unchecked")
  public @Nullable V get(Object key) {
    return notes == null ? null : (V) notes.get(key);
  }

  public void put(Object key, V note) {
    if (notes == null) {
      notes = new WeakIdentityHashMap();
    }
    notes.put(key, note);
  }
}
