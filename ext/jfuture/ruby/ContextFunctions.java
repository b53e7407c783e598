package jfuture.ruby;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import jfuture.core.Events;
import jfuture.core.ThreadState;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyProc;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture::Local, JFuture.propagate and JFuture.subscribe. */
final class ContextFunctions {
  private static final double NANOS_PER_MILLI = 1e6;

  /** Its identity is the key under which its values are bound. */
  private static final class Local {
    private final IRubyObject unbound;

    Local(IRubyObject unbound) {
      this.unbound = unbound;
    }
  }

  private final Extension extension;
  private final RecordClass eventClass;
  private final RubyClass subscriptionClass;

  private ContextFunctions(Extension extension) {
    this.extension = extension;
    eventClass =
        new RecordClass(
            extension,
            "Event",
            List.of("executor", "source", "state", "queued_millis", "run_millis"));
    subscriptionClass = Wrapper.privateClass(extension, "Subscription");
  }

  static void define(Extension extension) {
    ContextFunctions functions = new ContextFunctions(extension);
    Definitions.methodsOf(Wrapper.publicClass(extension, "Local"))
        .define(
            "initialize",
            0,
            1,
            (context, self, args, block) ->
                Wrapper.initialize(self, new Local(args.length == 0 ? context.nil : args[0])))
        .define("value", 0, 0, functions::value)
        .define("bind", 1, 1, functions::bind);
    Definitions.functionsOf(extension.futureClass)
        .define("propagate", 1, 2, functions::propagate)
        .define("subscribe", 0, 0, functions::subscribe);
    Definitions.functionsOf(extension.natives).define("event_so_far", 1, 1, functions::eventSoFar);
    Definitions.methodsOf(functions.subscriptionClass)
        .define(
            "unsubscribe",
            0,
            0,
            (context, self, args, block) -> {
              Wrapper.state(self, Runnable.class).run();
              return context.nil;
            });
  }

  private IRubyObject value(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Local local = Wrapper.state(self, Local.class);
    return extension.engine.context().get(local) instanceof IRubyObject bound
        ? bound
        : local.unbound;
  }

  private IRubyObject bind(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Arguments.requireBlock(context, block, "bind");
    Local local = Wrapper.state(self, Local.class);
    return extension.engine.within(
        outer -> outer.with(local, args[0]), () -> block.yieldSpecific(context));
  }

  private IRubyObject propagate(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    String name = Arguments.name(args[0], "name");
    IRubyObject capture = Options.after(1, args, List.of("capture")).required(context, "capture");
    if (!capture.respondsTo("call")) {
      throw Arguments.bad(capture, "capture", "callable");
    }
    Arguments.requireBlock(context, block, "JFuture.propagate");
    extension.propagation.set(name, capture, Blocks.toProc(context, block));
    return context.nil;
  }

  private IRubyObject subscribe(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Arguments.requireBlock(context, block, "JFuture.subscribe");
    RubyProc handler = Blocks.toProc(context, block);
    Consumer<Events.Run> subscriber = run -> publish(handler, run);
    Events events = extension.engine.events;
    events.subscribe(subscriber);
    Runnable unsubscribe = () -> events.unsubscribe(subscriber);
    return Wrapper.create(subscriptionClass, unsubscribe);
  }

  /** Takes whether the block has failed. Nil for a run that is not timed. */
  private IRubyObject eventSoFar(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Events.Run run = Events.soFar(extension.engine.thread(), args[0].isTrue());
    return run == null ? context.nil : event(run);
  }

  private IRubyObject event(Events.Run run) {
    Ruby runtime = extension.runtime;
    return eventClass.create(
        runtime.newString(run.lane()).intern(),
        runtime.newString(run.source()),
        runtime.newSymbol(run.state().name().toLowerCase(Locale.ROOT)),
        runtime.newFloat(run.queuedNanos() / NANOS_PER_MILLI),
        runtime.newFloat(run.runNanos() / NANOS_PER_MILLI));
  }

  private void publish(RubyProc handler, Events.Run run) {
    ThreadContext context = extension.runtime.getCurrentContext();
    IRubyObject errorInfo = context.getErrorInfo();
    try {
      context.callInfo = 0;
      handler.call(context, event(run));
    } catch (Throwable thrown) {
      ThreadState thread = extension.engine.thread();
      extension.host.reportUnhandled(
          NonLocalExits.asFailure(context, extension, thread, thrown), null);
    } finally {
      context.setErrorInfo(errorInfo);
    }
  }
}
