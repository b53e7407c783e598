package jfuture.core.task;

import java.util.HashMap;
import java.util.Map;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/** What work inherits from its creator: local values, the scope that owns it, and its audit. */
public final class Context {
  /** A scope, as one run of a block inside it sees it. */
  public interface Owner {
    boolean isInterruptible();

    boolean isAborted();

    /** The scope itself, which is the same for all its runs. */
    Cell<?> scope();

    void adopt(Cell<?> future);

    /** The same scope, for a periodic job and for all that its runs start. */
    Owner forPeriodicWork();

    /**
     * Called when a future of this scope has begun to follow another one. That may be a periodic
     * job, which the scope may then have to end.
     */
    void onFollowing(Trampoline trampoline);

    /** Runs the body of a future that it owns, in the context of that future's creator. */
    <I, V> V run(Context creators, Body<I, V> body, ThreadState thread, I input) throws Throwable;
  }

  /** What one new future has of its creator's database connections. */
  public interface Loans {
    void adopt(Cell<?> future);

    /** Keeps that future's failure from stopping a commit. */
    void excuse(Cell<?> future);

    void onFollowing();
  }

  static final Context EMPTY = new Context(Map.of(), null);

  private final Map<Object, Object> locals;
  private final @Nullable Owner scope;

  private final @Nullable Loans loans;

  private Context(Map<Object, Object> locals, @Nullable Owner scope) {
    this(locals, scope, null);
  }

  private Context(Map<Object, Object> locals, @Nullable Owner scope, @Nullable Loans loans) {
    this.locals = locals;
    this.scope = scope;
    this.loans = loans;
  }

  /** The context for making one future. Its body does not pass these loans on. */
  public Context lending(@Nullable Loans made) {
    return made == null ? this : new Context(locals, scope, made);
  }

  public @Nullable Object get(Object key) {
    return locals.isEmpty() ? null : locals.get(key);
  }

  public Context with(Object key, Object value) {
    Map<Object, Object> changed = new HashMap<>(locals);
    changed.put(key, value);
    return new Context(changed, scope);
  }

  public @Nullable Tracer tracer() {
    return (Tracer) get(Tracer.class);
  }

  public Context tracedBy(Tracer tracer) {
    return with(Tracer.class, tracer);
  }

  public @Nullable Auditor auditor() {
    return (Auditor) get(Auditor.class);
  }

  public Context auditedBy(Auditor auditor) {
    return with(Auditor.class, auditor);
  }

  /** A context that has this one's audit, and nothing else. */
  Context auditAlone() {
    Auditor auditor = auditor();
    return auditor == null ? EMPTY : EMPTY.auditedBy(auditor);
  }

  public Context in(Owner owner) {
    return new Context(locals, owner);
  }

  public Context forPeriodicWork() {
    Auditor auditor = auditor();
    Context audited = auditor == null ? this : auditedBy(auditor.forPeriodicWork());
    return scope == null ? audited : audited.in(scope.forPeriodicWork());
  }

  public @Nullable Cell<?> scope() {
    return scope == null ? null : scope.scope();
  }

  public boolean isInterruptible() {
    return scope != null && scope.isInterruptible();
  }

  boolean isAborted() {
    return scope != null && scope.isAborted();
  }

  /** Hands a new future to the scope, the loans and the audit. Call before its work is started. */
  public void adopt(Cell<?> future) {
    audit(future);
    if (loans != null) {
      loans.adopt(future);
    }
    if (scope != null) {
      scope.adopt(future);
    }
  }

  /** For a new future that no scope may own, because it may never settle. */
  public void audit(Cell<?> future) {
    Auditor auditor = auditor();
    if (auditor != null) {
      auditor.note(future);
    }
  }

  /** See {@link Auditor#excuse}. */
  public void excuse(Cell<?> future) {
    Auditor auditor = auditor();
    if (auditor != null) {
      auditor.excuse(future);
    }
    if (loans != null) {
      loans.excuse(future);
    }
  }

  /** Makes the body run in this context. The task puts its thread's own context back. */
  public <I, V> Body<I, V> carryInto(Body<I, V> body) {
    if (equals(EMPTY)) {
      return body;
    }
    Auditor auditor = auditor();
    Context inherited = loans == null ? this : new Context(locals, scope);
    boolean isEmpty = locals.isEmpty() && scope == null;
    return new Carried<>(
        auditor == null ? body : auditor.around(body), isEmpty ? EMPTY : inherited, loans);
  }

  /** A body with its creator's context. */
  static final class Carried<I, V> extends Body.Around<I, V> {
    final Context context;

    private final @Nullable Loans loans;

    private Carried(Body<I, V> inner, Context context, @Nullable Loans loans) {
      super(inner);
      this.context = context;
      this.loans = loans;
    }

    @Override
    public @Nullable Loans loans() {
      return loans;
    }

    @Override
    public V run(ThreadState thread, I input) throws Throwable {
      if (context.scope != null) {
        return context.scope.run(context, inner, thread, input);
      }
      thread.swapContext(context);
      return inner.run(thread, input);
    }

    @Override
    public void onFollowing(Trampoline trampoline) {
      if (loans != null) {
        loans.onFollowing();
      }
      if (context.scope != null) {
        context.scope.onFollowing(trampoline);
      }
    }
  }
}
