package jfuture.ruby.context;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The keys that have a {@link Rule} of their own, and the classes whose objects are shared. */
public final class Rules {
  private static final String IS_SHARED = "j_future_shared";

  private final Map<String, Rule> byName = new ConcurrentHashMap<>();
  private final Set<String> sharedClasses = ConcurrentHashMap.newKeySet();

  /**
   * A name that ends in {@code *} stands for all keys that have digits there, such as an object's
   * id. A key that is neither a Symbol nor a String goes by the name of its class.
   */
  public void set(ThreadContext context, IRubyObject name, Rule rule) {
    // The two differ outside ASCII.
    byName.put(name.asString().asJavaString(), rule);
    byName.put(name.callMethod(context, "to_sym").asJavaString(), rule);
  }

  /** Call this before the first future is made, because each class remembers its answer. */
  public void share(String className) {
    sharedClasses.add(className);
  }

  Rule of(IRubyObject key, Rule usual) {
    String name = nameOf(key);
    Rule rule = byName.get(name);
    int stem = name.length();
    while (rule == null && stem > 0 && Character.isDigit(name.charAt(stem - 1))) {
      stem--;
    }
    if (stem < name.length()) {
      rule = byName.get(name.substring(0, stem) + "*");
    }
    return rule == null ? usual : rule;
  }

  static String nameOf(IRubyObject key) {
    if (key instanceof RubySymbol || key instanceof RubyString) {
      return key.asJavaString();
    }
    return (key instanceof RubyModule module ? module : key.getType()).getName();
  }

  boolean shares(RubyClass type) {
    if (type.getInternalVariable(IS_SHARED) instanceof Boolean known) {
      return known;
    }
    boolean shared =
        type.getAncestorList().stream()
            .anyMatch(ancestor -> sharedClasses.contains(((RubyModule) ancestor).getName()));
    type.setInternalVariable(IS_SHARED, shared);
    return shared;
  }
}
