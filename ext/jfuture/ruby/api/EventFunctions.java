package jfuture.ruby.api;

import java.util.Locale;
import jfuture.core.task.Events;
import jfuture.core.task.ThreadState;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.host.NonLocalExits;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.RecordClass;
import jfuture.ruby.support.Wrapper;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture.subscribe. */
record EventFunctions(Extension extension, RecordClass eventClass) {
  private static final double NANOS_PER_MILLI = 1e6;
  private static final String[] FIELDS = {
    "executor", "source", "state", "queued_millis", "run_millis"
  };

  EventFunctions(Extension extension) {
    this(extension, RecordClass.define(extension.futureClass, "Event", FIELDS));
  }

  void define(Definitions functions, Definitions natives) {
    RubyClass type = Wrapper.privateClass(extension.futureClass, "Subscription");
    new Definitions(type)
        .action("unsubscribe", 0, 0, call -> Wrapper.state(call.self(), Runnable.class).run());
    functions.define("subscribe", 0, 0, call -> Wrapper.create(type, subscribe(call)));
    natives.define("event_so_far", 1, 1, this::eventSoFar);
  }

  /** Subscribes the block, and returns the action that unsubscribes it. */
  private Runnable subscribe(Call call) {
    call.requireBlock("JFuture.subscribe");
    RubyProc handler = call.proc();
    return extension.engine.events.subscribe(run -> publish(handler, run));
  }

  /**
   * Describes the current run as if it ended now, or returns nil if it is not timed. The argument
   * says whether the block has failed.
   */
  private IRubyObject eventSoFar(Call call) {
    Events.Run run = Events.soFar(extension.engine.thread(), call.arg(0).isTrue());
    return run == null ? call.context().nil : event(run);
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
          NonLocalExits.asFailure(context, extension.host, thread, thrown), null);
    } finally {
      context.setErrorInfo(errorInfo);
    }
  }
}
