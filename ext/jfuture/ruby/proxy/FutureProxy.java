package jfuture.ruby.proxy;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeoutException;
import jfuture.core.cell.Cell;
import jfuture.core.channel.AsyncPop;
import jfuture.core.compose.Periodic;
import jfuture.core.task.Engine;
import jfuture.core.util.Fields;
import jfuture.core.util.Nullable;
import jfuture.ruby.host.RubyHost;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyBasicObject;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyInteger;
import org.jruby.RubyString;
import org.jruby.runtime.ObjectAllocator;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The Ruby object that stands for a future's value. */
public final class FutureProxy extends RubyBasicObject {
  public static final ObjectAllocator ALLOCATOR = FutureProxy::new;

  private static final long serialVersionUID = 1L;
  private static final VarHandle TARGET =
      Fields.handle(MethodHandles.lookup(), "target", Object.class);

  /** The cell, and from the first successful read on the value itself. */
  private transient volatile @Nullable Object target;

  public FutureProxy(Ruby runtime, RubyClass type) {
    super(type);
  }

  public FutureProxy(RubyClass type, Cell<IRubyObject> cell) {
    super(type);
    TARGET.setRelease(this, cell);
  }

  /** A future that has been read already. */
  public static FutureProxy ofValue(RubyClass type, IRubyObject value) {
    FutureProxy future = new FutureProxy(type.getRuntime(), type);
    TARGET.setRelease(future, value);
    return future;
  }

  public void initialize(Cell<IRubyObject> cell) {
    TARGET.setRelease(this, cell);
  }

  public boolean isInitialized() {
    return target != null;
  }

  public boolean isDone() {
    if (!(initializedTarget() instanceof Cell<?> cell)) {
      return true;
    }
    cell.catchUp();
    if (!cell.isDone()) {
      return false;
    }
    cell.environment.ordering.acquire(cell);
    return true;
  }

  @SuppressWarnings("unchecked")
  public Cell<IRubyObject> cell(Engine engine) {
    Object current = initializedTarget();
    if (current instanceof Cell<?> cell) {
      cell.catchUp();
      return (Cell<IRubyObject>) cell;
    }
    return Cell.fulfilled(engine, (IRubyObject) current);
  }

  /** The real value of a future, or the object itself. */
  public static IRubyObject unwrap(ThreadContext context, IRubyObject object) {
    return object instanceof FutureProxy future ? future.value(context) : object;
  }

  /**
   * What Ruby sees when it looks at the object without calling it. That is the value of a future,
   * but a periodic job has none, and stays itself.
   */
  public static IRubyObject seen(IRubyObject object) {
    if (!(object instanceof FutureProxy future)) {
      return object;
    }
    Object current = future.target;
    if (current instanceof RubyBasicObject value) {
      return value;
    }
    return current instanceof Periodic ? future : future.value();
  }

  /** Whether the object is JFuture, or a subclass of it. */
  public static boolean isFutureClass(IRubyObject object) {
    return object instanceof RubyClass type && ALLOCATOR.equals(type.getAllocator());
  }

  /** The cell, or the value once it has been read. */
  @Nullable
  Object target() {
    return target;
  }

  IRubyObject value(ThreadContext context) {
    return target instanceof RubyBasicObject value ? value : read(context, Awaiting.OWN_TIMEOUT);
  }

  @SuppressWarnings("unchecked")
  public IRubyObject read(ThreadContext context, long timeoutNanos) {
    Object current = initializedTarget();
    if (!(current instanceof Cell<?> cell)) {
      return (IRubyObject) current;
    }
    try {
      IRubyObject value = Awaiting.value(context, (Cell<IRubyObject>) cell, timeoutNanos);
      if (cell instanceof AsyncPop<?> pop && !pop.keep()) {
        return read(context, timeoutNanos);
      }
      if (!cell.environment.ordering.isWatching()) {
        TARGET.setRelease(this, value);
      }
      return value;
    } catch (Throwable raised) {
      if (raised instanceof TimeoutException && timeoutNanos == Awaiting.OWN_TIMEOUT) {
        RubyHost.of(cell).requests.noteRaised(this);
      }
      throw raised;
    }
  }

  private Object initializedTarget() {
    Object current = target;
    if (current == null) {
      throw getRuntime().newTypeError("uninitialized JFuture");
    }
    if (current instanceof AsyncPop<?> pop) {
      current = pop.latest();
      TARGET.compareAndSet(this, pop, current);
    }
    return current;
  }

  private IRubyObject value() {
    return value(getRuntime().getCurrentContext());
  }

  // JRuby's own code calls the methods below directly, not through Ruby dispatch.

  @Override
  public <T> T toJava(Class<T> type) {
    return type == IRubyObject.class ? type.cast(this) : value().toJava(type);
  }

  @Override
  public IRubyObject inspect() {
    return value().callMethod(getRuntime().getCurrentContext(), "inspect");
  }

  @Override
  public String asJavaString() {
    return value().asJavaString();
  }

  // Ruby takes a real Array, Hash or String as it is, even if its class has a to_hash or the like
  // of its own, as HashWithIndifferentAccess does. This method and the next four do the same for a
  // future's value.

  @Override
  public RubyArray<?> convertToArray() {
    return value().convertToArray();
  }

  @Override
  public IRubyObject checkArrayType() {
    return value().checkArrayType();
  }

  @Override
  public RubyHash convertToHash() {
    return value().convertToHash();
  }

  @Override
  public RubyString convertToString() {
    return value().convertToString();
  }

  @Override
  public IRubyObject checkStringType() {
    return value().checkStringType();
  }

  /**
   * Integer() calls this with "to_i" as its last resort. That gets the strict conversion of the
   * value.
   */
  @Override
  public RubyInteger convertToInteger(String method) {
    ThreadContext context = getRuntime().getCurrentContext();
    return method.equals("to_i")
        ? (RubyInteger) Coercion.convert(context, "Integer", value(context))
        : value(context).convertToInteger(method);
  }

  /**
   * A big Integer's == calls this on an operand that is no number. It repeats the comparison with
   * the value.
   */
  @Override
  public IRubyObject op_eqq(ThreadContext context, IRubyObject other) {
    return other.callMethod(context, "==", value(context));
  }

  @Override
  public boolean eql(IRubyObject other) {
    return value().eql(unwrap(getRuntime().getCurrentContext(), other));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || value().equals(other instanceof FutureProxy future ? future.value() : other);
  }

  @Override
  public int hashCode() {
    return value().hashCode();
  }

  @Override
  public String toString() {
    return value().toString();
  }
}
