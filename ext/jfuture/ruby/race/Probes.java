package jfuture.ruby.race;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.util.Nullable;
import org.jruby.RubyFixnum;
import org.jruby.RubyModule;
import org.jruby.ir.operands.UndefinedValue;
import org.jruby.runtime.DynamicScope;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * What a {@link Probe} does when it runs. It is public only because compiled code calls it.
 *
 * <p>A probe's result is a token, which the code keeps in a temporary for a later probe. An Integer
 * is the depth outside a phase. True stands for a memo whose test came while nothing was tracked.
 */
public final class Probes {
  /** The kinds of probe, and their two operands. */
  public enum Action {
    /** The object or the class that has the variable, and for a write a memo's token. */
    FIELD,
    CLASS_VARIABLE,

    /** Nothing, and for a write a memo's token. */
    GLOBAL,
    LOCAL,

    /** The receiver, and perhaps the first argument. */
    CALL,

    /** The call's token, and a memo's. */
    AFTER_CALL,

    /** The value that may be a memo, and the token of an earlier test of it. */
    TEST,

    /** Self. These three begin a scope. */
    ENTER,
    ENTER_BIRTH,
    ENTER_LOAD,

    /** A token. */
    LEAVE
  }

  /** How many trackings look at variables. While none does, a probe costs one read of this. */
  static final AtomicInteger AWAKE = new AtomicInteger();

  private Probes() {}

  public static IRubyObject run(
      ThreadContext context,
      Action action,
      @Nullable Object first,
      @Nullable Object second,
      String name,
      String label,
      String place,
      int marks) {
    if (AWAKE.get() == 0 && (marks & Site.NAMES_PRIMITIVE) == 0) {
      return whileAsleep(context, action, first);
    }
    return runAwake(context, action, first, second, new Site(name, label, place, marks));
  }

  private static IRubyObject whileAsleep(
      ThreadContext context, Action action, @Nullable Object first) {
    return action == Action.TEST && isNothing(first) ? context.tru : context.nil;
  }

  private static boolean isNothing(@Nullable Object value) {
    return value == UndefinedValue.UNDEFINED
        || (value instanceof IRubyObject object && !object.isTrue());
  }

  private static IRubyObject runAwake(
      ThreadContext context,
      Action action,
      @Nullable Object first,
      @Nullable Object second,
      Site site) {
    Strand strand = Strand.of(context);
    if (strand != null) {
      // A lock may be taken before the first future is made, and released after it.
      strand.callsPrimitive = action == Action.CALL && site.has(Site.NAMES_PRIMITIVE);
    }
    if (strand == null || !strand.tracking.isAwake() || strand.isIgnored) {
      return whileAsleep(context, action, first);
    }
    return switch (action) {
      case CALL ->
          new Calls(context, strand, site)
              .before((IRubyObject) Objects.requireNonNull(first), (IRubyObject) second);
      case AFTER_CALL -> {
        if (first instanceof IRubyObject collection && !collection.isSpecialConst()) {
          new Calls(context, strand, site).useContents(collection, isOpenMemo(second));
        }
        yield leave(context, strand, first);
      }
      case FIELD, CLASS_VARIABLE, GLOBAL, LOCAL -> {
        useVariable(context, strand, action, first, site, isOpenMemo(second));
        yield context.nil;
      }
      default -> changePhase(context, strand, action, first, second);
    };
  }

  private static IRubyObject changePhase(
      ThreadContext context,
      Strand strand,
      Action action,
      @Nullable Object first,
      @Nullable Object second) {
    return switch (action) {
      case TEST -> {
        leave(context, strand, second);
        yield isNothing(first)
            ? token(context, strand.enter(Phase.Kind.MEMO, strand.lastRead))
            : context.nil;
      }
      case ENTER -> token(context, strand.depth());
      case ENTER_BIRTH -> {
        int outside = strand.enter(Phase.Kind.BIRTH, null);
        strand.tracking.noteBirth(strand, Objects.requireNonNull(first));
        yield token(context, outside);
      }
      case ENTER_LOAD -> token(context, strand.enter(Phase.Kind.LOAD, null));
      default -> leave(context, strand, first);
    };
  }

  private static boolean isOpenMemo(@Nullable Object token) {
    return token instanceof IRubyObject object && object.isTrue();
  }

  private static IRubyObject token(ThreadContext context, int depth) {
    return context.runtime.newFixnum(depth);
  }

  private static IRubyObject leave(ThreadContext context, Strand strand, @Nullable Object token) {
    if (token instanceof RubyFixnum depth) {
      strand.leave(depth.getIntValue());
    }
    return context.nil;
  }

  private static void useVariable(
      ThreadContext context,
      Strand strand,
      Action action,
      @Nullable Object holder,
      Site site,
      boolean isMemo) {
    Use use = new Use(site.name(), site.name(), site.place(), site.has(Site.WRITE), isMemo);
    if (holder instanceof DynamicScope locals) {
      strand.tracking.use(strand, locals.getNthParentScope(site.marks() >> Site.DEPTH_SHIFT), use);
    } else if (action == Action.CLASS_VARIABLE && holder instanceof RubyModule lexical) {
      strand.tracking.use(strand, ownerOf(site.name(), lexical), use);
    } else if (action == Action.FIELD && holder instanceof IRubyObject object) {
      useField(strand, object, use);
    } else {
      strand.tracking.use(strand, context.runtime.getGlobalVariables(), use);
    }
  }

  static void useField(Strand strand, IRubyObject object, Use use) {
    if (!object.isFrozen() && strand.tracking.detector.kinds.of(object) != Kinds.Kind.POOLED) {
      strand.tracking.use(strand, object, use);
    }
  }

  /** A class variable belongs to the highest ancestor that has it. */
  private static RubyModule ownerOf(String name, RubyModule lexical) {
    RubyModule owner = lexical;
    for (RubyModule module = lexical; module != null; module = module.getSuperClass()) {
      owner = module.hasClassVariable(name) ? module.getOrigin() : owner;
    }
    return owner;
  }
}
