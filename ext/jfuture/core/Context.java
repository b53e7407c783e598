package jfuture.core;

import java.util.HashMap;
import java.util.Map;

/** What work inherits from the code that created it: local values, and the scope that owns it. */
public final class Context {
  static final Context EMPTY = new Context(Map.of(), null, null);

  private final Map<Object, Object> locals;
  private final @Nullable Scope scope;
  private final @Nullable ScopedRun creator;

  private Context(Map<Object, Object> locals, @Nullable Scope scope, @Nullable ScopedRun creator) {
    this.locals = locals;
    this.scope = scope;
    this.creator = creator;
  }

  public @Nullable Object get(Object key) {
    return locals.isEmpty() ? null : locals.get(key);
  }

  public Context with(Object key, Object value) {
    Map<Object, Object> changed = new HashMap<>(locals);
    changed.put(key, value);
    return new Context(changed, scope, creator);
  }

  Context in(Scope owner) {
    return new Context(locals, owner, null);
  }

  public boolean isInterruptible() {
    return scope != null && scope.isInterruptible();
  }

  boolean isAborted() {
    return scope != null && scope.isAborted();
  }

  boolean mayEndEarly() {
    return scope != null && scope.mayEndEarly();
  }

  /** Hands a new future to the scope, if there is one. Call before its work is started. */
  public void adopt(Cell<?> future) {
    if (scope != null) {
      scope.adopt(future, creator);
    }
  }

  /** Makes the body run in this context. The task puts its thread's own context back. */
  public <I, V> Body<I, V> carryInto(Body<I, V> body) {
    if (equals(EMPTY)) {
      return body;
    }
    return new Body.Around<>(body) {
      @Override
      public V run(ThreadState thread, I input) throws Throwable {
        if (scope == null) {
          thread.context = Context.this;
          return inner.run(thread, input);
        }
        ScopedRun run = new ScopedRun();
        thread.context = new Context(locals, scope, run);
        return scope.track(run, inner, thread, input);
      }
    };
  }
}
