package jfuture.ruby.binding;

import java.util.List;
import java.util.concurrent.Executor;
import jfuture.core.cell.Cell;
import jfuture.core.compose.Promise;
import jfuture.core.lane.NamedLane;
import jfuture.core.pool.Registry;
import jfuture.core.task.Context;
import jfuture.core.task.Engine;
import jfuture.core.task.Lane;
import jfuture.core.util.Nullable;
import jfuture.core.util.Text;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.host.RubyHost;
import jfuture.ruby.internals.Backtraces;
import jfuture.ruby.internals.BuiltCode;
import jfuture.ruby.interrupt.CleanUpDetector;
import jfuture.ruby.interrupt.EnsureLines;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Errors;
import jfuture.ruby.support.Wrapper;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.javasupport.JavaUtil;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The gem's state in one JRuby runtime. */
public final class Extension {
  /** The state of a JFuture::Promise. */
  public record Promised(Promise<IRubyObject> cell, IRubyObject future) {}

  public final Ruby runtime;
  public final RubyClass futureClass;
  public final RubyModule natives;
  public final Propagation propagation;
  public final InlineMode inlineMode = new InlineMode();
  public final Errors errors;
  public final RubyHost host;
  public final Engine engine;
  public final Registry registry;
  public final Libraries libraries;

  public Extension(Ruby runtime, BuiltCode earlier) {
    this.runtime = runtime;
    futureClass = Definitions.topLevelClass(runtime, "JFuture", FutureProxy.ALLOCATOR);
    natives = Definitions.privateModule(futureClass, "Native");
    propagation = new Propagation(natives);
    errors = new Errors(futureClass, Backtraces::takeOver);
    EnsureLines clauses = EnsureLines.watch(runtime.getIRManager(), earlier);
    host =
        new RubyHost(
            errors, new CleanUpDetector(errors, clauses, RubyBody.class, ScopeBlock.class));
    engine = host.engine;
    registry = host.pools.registry;
    libraries = new Libraries(this);
  }

  /** Defines a class under JFuture whose objects are {@link Wrapper}s. */
  public Definitions defineClass(String name) {
    return new Definitions(Wrapper.publicClass(futureClass, name, runtime.getObject()));
  }

  public IRubyObject proxy(Cell<IRubyObject> cell) {
    return proxy(cell, false);
  }

  /**
   * Makes the Ruby object for a cell. {@code onDemand} marks a future that a template must leave
   * alone, such as a lazy one.
   */
  public IRubyObject proxy(Cell<IRubyObject> cell, boolean onDemand) {
    FutureProxy future = new FutureProxy(futureClass, cell);
    host.requests.noteBirth(future, cell, onDemand);
    return future;
  }

  /** The context for one future that the caller is about to make. */
  public Context creators(ThreadContext context, Options options) {
    return creators(context, options.flag("detached", false));
  }

  public Context creators(ThreadContext context, boolean detached) {
    return engine.context().lending(libraries.claim(context, detached));
  }

  /** The proxy of a future that was just made, which the caller's scope, if any, now owns. */
  public IRubyObject newFuture(Cell<IRubyObject> cell) {
    return newFuture(cell, engine.context());
  }

  public IRubyObject newFuture(Cell<IRubyObject> cell, Context creators) {
    creators.adopt(cell);
    return proxy(cell);
  }

  /** The cell behind a future or a promise; a plain value gets one that is already fulfilled. */
  public Cell<IRubyObject> cellOf(IRubyObject futureOrValue) {
    Cell<IRubyObject> cell = cellBehind(futureOrValue);
    return cell != null ? cell : Cell.fulfilled(engine, futureOrValue);
  }

  Cell<IRubyObject> requireFuture(IRubyObject given, String what) {
    Cell<IRubyObject> cell = cellBehind(given);
    if (cell == null) {
      throw Arguments.bad(given, what, "a future or a promise");
    }
    return cell;
  }

  private @Nullable Cell<IRubyObject> cellBehind(IRubyObject object) {
    if (object instanceof FutureProxy future) {
      return future.cell(engine);
    }
    Promised promise = Wrapper.find(object, Promised.class);
    return promise == null ? null : promise.cell();
  }

  public IRubyObject array(List<IRubyObject> values) {
    return RubyArray.newArray(runtime, values);
  }

  /** Makes a Ruby String in UTF-8, whatever the locale. */
  public IRubyObject string(String text) {
    return RubyString.newUnicodeString(runtime, text);
  }

  public IRubyObject fromJava(@Nullable Object value) {
    return JavaUtil.convertJavaToUsableRubyObject(runtime, value);
  }

  /** Where new work goes. The {@code executor:} option is checked even in inline mode. */
  public Lane laneForWork(Options options) {
    Lane chosen = lane(options.get("executor"), "executor");
    if (chosen.isPaced) {
      refuseIfInlineIsForced("A throttle with a rate");
    }
    return inlineMode.isOn(engine) ? host.pools.inlineLane : chosen;
  }

  /** Inline mode keeps no time. A test that turns it on knows that, but an application does not. */
  public void refuseIfInlineIsForced(String what) {
    if (inlineMode.isForced(engine)) {
      throw runtime.newThreadError(what + " needs threads, which config.allow_concurrency forbids");
    }
  }

  /** The lane of a name or an executor; null stands for the default. */
  public Lane lane(@Nullable IRubyObject executor, String what) {
    if (executor == null) {
      return registry.defaultPool().lane();
    }
    if (executor instanceof RubySymbol || executor instanceof RubyString) {
      return namedLane(Arguments.name(executor, what)).lane();
    }
    Executor foreign = Arguments.javaObject(executor, Executor.class);
    if (foreign == null) {
      throw Arguments.bad(executor, what, "a pool's name or a java.util.concurrent.Executor");
    }
    return registry.laneOf(foreign);
  }

  public NamedLane namedLane(String name) {
    NamedLane lane = registry.find(name);
    if (lane == null) {
      String known = String.join(", ", registry.names());
      throw runtime.newArgumentError(
          Text.printable("unknown pool " + name + " (known pools: " + known + ")"));
    }
    return lane;
  }
}
