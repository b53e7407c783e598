package jfuture.ruby.race;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyFile;
import org.jruby.RubyHash;
import org.jruby.RubyIO;
import org.jruby.RubyModule;
import org.jruby.RubyString;
import org.jruby.RubyThread;
import org.jruby.ext.monitor.Monitor;
import org.jruby.ext.set.RubySet;
import org.jruby.ext.thread.ConditionVariable;
import org.jruby.ext.thread.Mutex;
import org.jruby.ext.thread.Queue;
import org.jruby.java.proxies.JavaProxy;
import org.jruby.runtime.builtin.IRubyObject;

/** Tells what a call of a library's method on an object may do. The first of a class decides. */
final class Kinds {
  enum Kind {
    PLAIN,
    COLLECTION,

    /** One whose order {@link Primitives} knows. */
    PRIMITIVE,

    /** It is safe for threads, and can pass an order from one of its callers to another. */
    MEETING,

    /** A socket or a pipe, whose other end is unknown. */
    STREAM,

    /** It may wait for anything, as a latch, an executor or a Java lock does. */
    OPAQUE,

    /** It has a Mutex or a Monitor, and may guard itself with that. */
    HAS_LOCK,

    /** It has something to wait with, and so may be a latch itself. */
    HAS_WAIT,

    /** A pool hands it from one thread to the next, so its variables are not watched. */
    POOLED
  }

  /** The classes of concurrent-ruby and java.util.concurrent that never wait. */
  private static final Pattern NEVER_WAITS =
      Pattern.compile("Atomic|Adder|Local|Concurrent\\w|CopyOnWrite|::(Map|Array|Hash|Set)$");

  private static final Pattern JDK =
      Pattern.compile("(java|javax|jdk|sun|com\\.sun|org\\.jruby)\\.|\\[");

  /** The names of classes, so that none has to be loaded. */
  final Set<String> pooled = ConcurrentHashMap.newKeySet();

  /** By the number of the class, since its own hash may be a Ruby method. */
  private final Map<Integer, Kind> known = new ConcurrentHashMap<>();

  private final Ruby runtime;

  Kinds(Ruby runtime) {
    this.runtime = runtime;
  }

  Kind of(IRubyObject object) {
    if (object instanceof RubyIO stream) {
      return stream instanceof RubyFile || isStandard(stream) ? Kind.PLAIN : Kind.STREAM;
    }
    RubyClass type = object instanceof RubyModule ? object.getMetaClass() : object.getType();
    Kind kind = known.get(type.id);
    if (kind == null) {
      kind = ownKind(object);
      kind = kind == Kind.PLAIN ? kindByParts(object) : kind;
      known.put(type.id, kind);
    }
    return kind;
  }

  private boolean isStandard(RubyIO stream) {
    return Stream.of("STDOUT", "STDERR")
        .anyMatch(name -> runtime.getObject().getConstant(name) == stream);
  }

  private Kind ownKind(IRubyObject object) {
    if (isLock(object)
        || object instanceof Queue
        || object instanceof RubyThread
        || object instanceof ConditionVariable) {
      return Kind.PRIMITIVE;
    }
    if (object instanceof JavaProxy proxy && proxy.getObject() != null) {
      return kindInJava(proxy.getObject().getClass());
    }
    Kind named = kindByAncestors(object.getType());
    boolean isCollection =
        object instanceof RubyArray
            || object instanceof RubyHash
            || object instanceof RubyString
            || object instanceof RubySet;
    return named == Kind.PLAIN && isCollection ? Kind.COLLECTION : named;
  }

  private static boolean isLock(IRubyObject object) {
    return object instanceof Mutex || object instanceof Monitor;
  }

  private Kind kindByAncestors(RubyClass type) {
    for (IRubyObject ancestor : type.getAncestorList()) {
      String name = ((RubyModule) ancestor).getName();
      if (pooled.contains(name)) {
        return Kind.POOLED;
      } else if (name.startsWith("Concurrent::")) {
        return NEVER_WAITS.matcher(name).find() ? Kind.MEETING : Kind.OPAQUE;
      } else if (name.equals("JRuby::Synchronized")) {
        return Kind.MEETING;
      }
    }
    return Kind.PLAIN;
  }

  /** Nothing is known of a Java class outside the JDK. */
  private static Kind kindInJava(Class<?> type) {
    String name = type.getName();
    if (name.startsWith("java.util.concurrent.")) {
      return NEVER_WAITS.matcher(name).find() || type.isEnum() ? Kind.MEETING : Kind.OPAQUE;
    }
    return Thread.class.isAssignableFrom(type) || !JDK.matcher(name).lookingAt()
        ? Kind.OPAQUE
        : Kind.PLAIN;
  }

  /** A module's own lock guards its set-up, as a model's does, and orders no callers. */
  private Kind kindByParts(IRubyObject object) {
    List<IRubyObject> parts = partsOf(object).toList();
    boolean isModule = object instanceof RubyModule;
    if (parts.stream().anyMatch(this::waits)
        || (!isModule && parts.stream().flatMap(Kinds::partsOf).anyMatch(this::waits))) {
      return Kind.HAS_WAIT;
    }
    return !isModule && parts.stream().anyMatch(Kinds::isLock) ? Kind.HAS_LOCK : Kind.PLAIN;
  }

  private boolean waits(IRubyObject part) {
    return part instanceof Queue
        || part instanceof ConditionVariable
        || (ownKind(part) == Kind.OPAQUE
            && !(part instanceof JavaProxy proxy
                && !JDK.matcher(proxy.getObject().getClass().getName()).lookingAt()));
  }

  private static Stream<IRubyObject> partsOf(IRubyObject object) {
    return object.getInstanceVariables().getInstanceVariableList().stream()
        .map(variable -> variable.getValue());
  }
}
