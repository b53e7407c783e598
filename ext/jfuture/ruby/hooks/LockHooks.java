package jfuture.ruby.hooks;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import jfuture.core.lock.Hold;
import jfuture.core.lock.ObjectLocks;
import jfuture.core.lock.Pass;
import jfuture.core.lock.Reservations;
import jfuture.core.lock.Use;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.proxy.StandIn;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.InstanceVariable;
import jfuture.ruby.support.ThreadStates;
import org.jruby.RubyModule;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The private functions that put a library's methods under {@link ObjectLocks}. */
public final class LockHooks {
  private final Extension extension;
  private final ObjectLocks locks;

  /** Gives an object that each write locks before its own, or nil. */
  private volatile @Nullable RubyProc firstLock;

  public LockHooks(Extension extension) {
    this.extension = extension;
    this.locks =
        new ObjectLocks(
            extension.engine,
            extension.host.pools.waits,
            extension.libraries.databases::transactionOf);
  }

  public void define(Definitions natives) {
    natives
        .action("lock_calls", 4, 4, this::install)
        .define("locked", 2, 2, this::locked)
        .define("between_writes", 0, 0, call -> inTransaction(call, Use.WORK, call::yieldNothing))
        .define("lock_for_rest_of_call", 2, 2, this::lockForRest)
        .question("waited_for?", 0, 0, call -> locks.isWaitedFor(extension.engine.thread()))
        .action("lock_before_writes", 0, 0, call -> firstLock = call.proc())
        .question("sharing?", 0, 0, call -> isSharing(call.context()));
    MethodHooks.defineHook(natives, "lend_during_calls", call -> new Statement());
  }

  /**
   * The arguments are the method's owner, its name, its use, and the instance variable that holds
   * the object to lock, or nil for the receiver. A block is called after a call that has lent the
   * lock, with the receiver and the first argument.
   */
  private void install(Call call) {
    if (extension.engine.steward == null) {
      extension.propagation.set(Propagation.Layer.FRAMEWORK, "locks", this::capture);
      extension.engine.steward = locks;
    }
    StandIn.install(
        (RubyModule) call.arg(0),
        call.arg(1).asJavaString(),
        new Locking(
            useOf(call.arg(2)),
            call.arg(3).isNil() ? null : new InstanceVariable(call.arg(3).asJavaString()),
            call.block().isGiven() ? call.proc() : null));
  }

  private Propagation.Carried capture(ThreadContext unused) {
    Pass passes = locks.share();
    return (context, work) -> locks.runBlock(passes, () -> work.apply(context));
  }

  private IRubyObject locked(Call call) {
    return holding(call.context(), call.arg(0), useOf(call.arg(1)), hold -> call.yieldNothing());
  }

  private IRubyObject lockForRest(Call call) {
    return extension.errors.translating(
        call.context(),
        () -> {
          locks.enterForRestOfCall(extension.engine.thread(), call.arg(0), useOf(call.arg(1)));
          return call.context().nil;
        });
  }

  /**
   * A savepoint keeps the other parties from their connection, which must not happen in the middle
   * of a write. So writes join their transaction, and a savepoint has it to itself.
   */
  private IRubyObject inTransaction(Call call, Use use, Supplier<IRubyObject> work) {
    ThreadState root = ThreadStates.of(call.context().getThread()).root();
    Reservations transaction =
        ObjectLocks.isSharing(root) ? extension.libraries.databases.transactionOf(root) : null;
    return transaction == null
        ? work.get()
        : holding(call.context(), transaction.gate(), use, hold -> work.get());
  }

  private static Use useOf(IRubyObject name) {
    return Use.valueOf(DatabaseHooks.constant(name));
  }

  private static boolean isSharing(ThreadContext context) {
    return ObjectLocks.isSharing(ThreadStates.of(context.getThread()));
  }

  private IRubyObject holding(
      ThreadContext context, Object target, Use use, Function<Hold, IRubyObject> work) {
    ThreadState caller = ThreadStates.of(context.getThread());
    return extension.errors.translating(
        context,
        () -> {
          Hold hold = locks.enter(caller, target, use);
          try {
            return extension.engine.ordering.holding(target, () -> work.apply(hold));
          } finally {
            locks.exit(hold);
          }
        });
  }

  private final class Locking implements StandIn.Detour {
    private final Use use;
    private final @Nullable InstanceVariable holder;
    private final @Nullable RubyProc afterLending;

    Locking(Use use, @Nullable InstanceVariable holder, @Nullable RubyProc afterLending) {
      this.use = use;
      this.holder = holder;
      this.afterLending = afterLending;
    }

    @Override
    public boolean letsPass(ThreadContext context) {
      return !use.mayMakeFutures() && !isSharing(context);
    }

    @Override
    public IRubyObject around(Call call, StandIn.Original original) {
      if (use != Use.WRITE) {
        return underLock(call, original);
      }
      RubyProc choose = firstLock;
      IRubyObject first = choose == null ? call.context().nil : choose.call(call.context());
      return first.isNil()
          ? inTransaction(call, Use.JOIN, () -> underLock(call, original))
          : holding(call.context(), first, Use.WORK, hold -> underLock(call, original));
    }

    private IRubyObject underLock(Call call, StandIn.Original original) {
      IRubyObject self = call.self();
      return holding(
          call.context(),
          holder == null ? self : Objects.requireNonNullElse(holder.of(self), self),
          use,
          hold -> {
            IRubyObject result = original.call(call);
            if (afterLending != null && hold.wasLent()) {
              afterLending.call(call.context(), self, call.argOrNil(0));
            }
            return result;
          });
    }
  }

  /** A method that waits for a database, and meanwhile touches none of the locked objects. */
  private final class Statement implements StandIn.Detour {
    @Override
    public boolean letsPass(ThreadContext context) {
      return !isSharing(context);
    }

    @Override
    public IRubyObject around(Call call, StandIn.Original original) {
      return extension.errors.translating(
          call.context(), () -> locks.whileAway(null, () -> original.call(call)));
    }
  }
}
