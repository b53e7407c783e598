package jfuture.ruby.support;

import java.util.Map;
import java.util.Set;
import org.jruby.RubyHash;
import org.jruby.runtime.builtin.IRubyObject;

/** Reads Hashes without calling Ruby code. */
public final class Hashes {
  private Hashes() {}

  /**
   * Returns the Hash's entries. Going through them does not make another thread's insertion raise,
   * as {@code each} would.
   */
  @SuppressWarnings("unchecked")
  public static Set<Map.Entry<IRubyObject, IRubyObject>> entries(RubyHash hash) {
    return hash.directEntrySet();
  }
}
