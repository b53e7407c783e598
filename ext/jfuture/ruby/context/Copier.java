package jfuture.ruby.context;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Hashes;
import jfuture.ruby.support.Wrapper;
import org.jruby.RubyArray;
import org.jruby.RubyBasicObject;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyObject;
import org.jruby.RubyString;
import org.jruby.RubyStruct;
import org.jruby.exceptions.TypeError;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.ivars.VariableAccessor;

/**
 * Copies the values of one thread's keys, so that no two threads change one object. Values that
 * share a part go on sharing its copy. The keys of a Hash and the members of a Set stay the same
 * objects, so that a look-up still finds them.
 */
public final class Copier {
  private static final int MAX_PARTS = 10_000;
  private static final int MAX_DEPTH = 1_000;

  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refusal(String reason) {
      super(reason, null, false, false);
    }
  }

  private final ThreadContext context;
  private final Rules rules;
  private final IdentityHashMap<IRubyObject, IRubyObject> copies = new IdentityHashMap<>(8);
  private final List<IRubyObject> partsOfValue = new ArrayList<>();
  private int partsLeft;

  /** False for values that are copies already. Their keys may belong to another thread by now. */
  private boolean inspects = true;

  /** How many parts have been replaced by a copy. */
  private int replaced;

  /** Why the last value that was held back could not be copied. */
  String reason = "";

  public Copier(ThreadContext context, Rules rules) {
    this.context = context;
    this.rules = rules;
  }

  static Copier ofCopies(ThreadContext context, Rules rules) {
    Copier copier = new Copier(context, rules);
    copier.inspects = false;
    return copier;
  }

  /** Null if the value is a resource, holds one, or is too large. */
  public @Nullable IRubyObject copyOf(IRubyObject value) {
    partsLeft = inspects ? MAX_PARTS : Integer.MAX_VALUE;
    partsOfValue.clear();
    try {
      return copy(value, 0);
    } catch (Refusal | TypeError refusal) {
      // Forget the copies that are only half made, or a later value could get one of them.
      partsOfValue.forEach(copies::remove);
      reason =
          refusal instanceof Refusal own ? String.valueOf(own.getMessage()) : "cannot be cloned";
      return null;
    }
  }

  private IRubyObject copy(IRubyObject value, int depth) {
    if (isShared(value)) {
      return value;
    }
    IRubyObject known = copies.get(value);
    if (known != null) {
      return known;
    }
    if (depth > MAX_DEPTH) {
      throw new Refusal("is nested more than " + MAX_DEPTH + " deep");
    }
    IRubyObject copy = shellOf(value);
    copies.put(value, copy);
    partsOfValue.add(value);
    int before = replaced;
    copyElements(value, copy, depth + 1);
    copyVariables(value, copy, depth + 1);
    if (value.isFrozen() && replaced == before) {
      // Nothing in it can change, and code may know it by its identity, as it does a constant.
      copies.put(value, value);
      return value;
    }
    copy.setFrozen(value.isFrozen());
    return copy;
  }

  private boolean isShared(IRubyObject value) {
    return ((RubyBasicObject) value).isImmediate()
        || value instanceof Wrapper
        || (value instanceof RubyString && value.isFrozen())
        || rules.shares(value.getType());
  }

  /** A new object of the same kind, whose parts are missing or are still the original's. */
  private IRubyObject shellOf(IRubyObject value) {
    RubyClass type = value.getType();
    spend(sizeOf(value));
    if (value.getMetaClass().isSingleton() || value instanceof RubySet) {
      context.callInfo = 0;
      IRubyObject clone = value.rbClone();
      clone.setFrozen(false);
      return clone;
    }
    if (value instanceof RubyHash hash) {
      return hash.dupFast(context);
    }
    if (value instanceof RubyString text) {
      return text.strDup(context.runtime);
    }
    return type.getAllocator().allocate(context.runtime, type);
  }

  private int sizeOf(IRubyObject value) {
    if (value instanceof RubyArray<?> list) {
      return list.size();
    } else if (value instanceof RubyHash hash) {
      return hash.size();
    } else if (value instanceof RubySet set) {
      return set.size();
    } else if (value instanceof RubyStruct struct) {
      return struct.size().getIntValue();
    } else if (value instanceof RubyString || isWrittenInRuby(value.getClass())) {
      return 0;
    }
    throw resource(value);
  }

  /** Any other kind of object has state in Java, as an IO, a lock or a Queue has. */
  private static boolean isWrittenInRuby(Class<?> type) {
    return type == RubyObject.class
        || type == RubyBasicObject.class
        || type.getName().startsWith("org.jruby.gen.");
  }

  /** A key or a member is copied only to find out whether it holds a resource. */
  private void inspect(IRubyObject key, int depth) {
    if (inspects) {
      copy(key, depth);
    }
  }

  private void copyElements(IRubyObject value, IRubyObject copy, int depth) {
    if (copy instanceof RubyArray<?> list) {
      RubyArray<?> original = (RubyArray<?>) value;
      for (int i = 0; i < original.size(); i++) {
        list.store(i, part(original.entry(i), depth));
      }
    } else if (copy instanceof RubyHash hash) {
      for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(hash)) {
        inspect(entry.getKey(), depth);
        entry.setValue(part(entry.getValue(), depth));
      }
    } else if (copy instanceof RubyStruct struct) {
      for (int i = 0, size = sizeOf(value); i < size; i++) {
        struct.set(part(((RubyStruct) value).get(i), depth), i);
      }
    } else if (copy instanceof RubySet set) {
      RubyArray<?> members = set.to_a(context);
      for (int i = 0; i < members.size(); i++) {
        inspect(members.entry(i), depth);
      }
    }
  }

  private void copyVariables(IRubyObject value, IRubyObject copy, int depth) {
    for (VariableAccessor variable : value.getType().getVariableAccessorsForRead().values()) {
      Object content = variable.get(value);
      if (value instanceof RubySet && variable.getName().equals("@hash")) {
        // It is the Set's own table, which the shell has a copy of.
        continue;
      }
      if (content instanceof IRubyObject part) {
        spend(1);
        variable.set(copy, part(part, depth));
      } else if (content != null) {
        throw resource(value);
      }
    }
  }

  private IRubyObject part(IRubyObject original, int depth) {
    IRubyObject copy = copy(original, depth);
    replaced += copy == original ? 0 : 1;
    return copy;
  }

  private void spend(int parts) {
    partsLeft -= parts;
    if (partsLeft < 0) {
      throw new Refusal("has more than " + MAX_PARTS + " parts");
    }
  }

  private static Refusal resource(IRubyObject value) {
    return new Refusal("is or holds a resource (" + value.getType().getName() + ")");
  }
}
