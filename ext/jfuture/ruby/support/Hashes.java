package jfuture.ruby.support;

import java.util.Map;
import java.util.Set;
import org.jruby.RubyHash;
import org.jruby.runtime.builtin.IRubyObject;

/** Reads Hashes without calling Ruby code. */
public final class Hashes {
  private Hashes() {}

  /** Unlike {@code each}, going through them does not make another thread's insertion raise. */
  @SuppressWarnings("unchecked")
  public static Set<Map.Entry<IRubyObject, IRubyObject>> entries(RubyHash hash) {
    return hash.directEntrySet();
  }
}
