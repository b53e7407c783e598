package jfuture.ruby.api;

import java.util.List;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Options;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.context.RubyHook;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Wrapper;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture::Local, and JFuture.propagate. */
record ContextFunctions(Extension extension) {
  /**
   * The state of a JFuture::Local. This object is itself the key under which its values are bound
   * in a context.
   */
  private static final class Local {
    private final IRubyObject unbound;

    Local(IRubyObject unbound) {
      this.unbound = unbound;
    }
  }

  void define(Definitions functions) {
    extension
        .defineClass("Local")
        .define("initialize", 0, 1, this::initialize)
        .define("value", 0, 0, this::value)
        .define("bind", 1, 1, this::bind);
    functions.action("propagate", 1, 2, this::propagate);
  }

  private IRubyObject initialize(Call call) {
    return Wrapper.initialize(call.self(), new Local(call.argOrNil(0)));
  }

  private IRubyObject value(Call call) {
    Local local = Wrapper.state(call.self(), Local.class);
    return extension.engine.context().get(local) instanceof IRubyObject bound
        ? bound
        : local.unbound;
  }

  private IRubyObject bind(Call call) {
    call.requireBlock("bind");
    Local local = Wrapper.state(call.self(), Local.class);
    return extension.engine.within(outer -> outer.with(local, call.arg(0)), call::yieldNothing);
  }

  private void propagate(Call call) {
    String name = Arguments.name(call.arg(0), "name");
    IRubyObject capture = Options.after(1, call, List.of("capture")).required(call, "capture");
    if (!capture.respondsTo("call")) {
      throw Arguments.bad(capture, "capture", "callable");
    }
    call.requireBlock("JFuture.propagate");
    extension.propagation.set(
        Propagation.Layer.APPLICATION, name, new RubyHook(name, capture, call.proc(), false));
  }
}
