package jfuture.ruby;

import java.util.concurrent.Executor;
import jfuture.core.Cell;
import jfuture.core.Engine;
import jfuture.core.Lane;
import jfuture.core.Nullable;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.runtime.builtin.IRubyObject;

/** The gem's state in one JRuby runtime. None is static, because a server may embed several. */
final class Extension {
  final Ruby runtime;
  final RubyClass futureClass;
  final Errors errors;
  final RubyHost host;
  final Engine engine;

  Extension(Ruby runtime) {
    this.runtime = runtime;
    futureClass = Definitions.topLevelClass(runtime, "JFuture", FutureProxy::new);
    errors = new Errors(futureClass);
    host = new RubyHost(runtime, errors);
    engine = new Engine(host);
  }

  IRubyObject proxy(Cell<IRubyObject> cell) {
    return new FutureProxy(futureClass, cell);
  }

  /** The cell behind a future; a plain value gets one that is already fulfilled. */
  Cell<IRubyObject> cellOf(IRubyObject futureOrValue) {
    return futureOrValue instanceof FutureProxy future
        ? future.cell(engine)
        : Cell.fulfilled(engine, futureOrValue);
  }

  /** The lane that an {@code executor:} option means; null stands for the default. */
  Lane lane(@Nullable IRubyObject executor) {
    if (executor == null) {
      return engine.registry().defaultLane();
    }
    if (executor instanceof RubySymbol || executor instanceof RubyString) {
      return namedLane(Arguments.name(executor, "executor"));
    }
    Executor foreign = Arguments.javaObject(executor, Executor.class);
    if (foreign == null) {
      throw Arguments.bad(executor, "executor", "a pool's name or a java.util.concurrent.Executor");
    }
    return Lane.of(engine, foreign);
  }

  Lane namedLane(String name) {
    Lane lane = engine.registry().find(name);
    if (lane == null) {
      String known = String.join(", ", engine.registry().names());
      throw runtime.newArgumentError("unknown pool " + name + " (known pools: " + known + ")");
    }
    return lane;
  }
}
