package jfuture.ruby;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jfuture.core.Nullable;
import jfuture.core.ThreadState;
import org.jruby.RubyBoolean;
import org.jruby.RubyModule;
import org.jruby.RubyProc;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.builtin.IRubyObject;

/** The private functions that the Railtie and the testing mode need beyond the public hooks. */
final class FrameworkHooks {
  private final Extension extension;
  private final Definitions functions;
  private volatile @Nullable RubyProc drainTimeoutMillis;

  private FrameworkHooks(Extension extension) {
    this.extension = extension;
    this.functions = Definitions.functionsOf(extension.natives);
  }

  static void define(Extension extension) {
    FrameworkHooks hooks = new FrameworkHooks(extension);
    hooks.defineRunning();
    hooks.defineWaiting();
    hooks.defineErrors();
    ExitHook.install(extension.runtime, hooks::exit);
  }

  private void defineRunning() {
    action(
        "set_inline",
        2,
        args -> extension.inlineMode.set(args[0].asJavaString(), args[1].isTrue()));
    functions.define(
        "inline",
        0,
        0,
        (context, self, args, block) ->
            extension.inlineMode.during(extension.engine, () -> block.yieldSpecific(context)));
    question("in_block?", ThreadState::isInTask);
    question("borrowed_thread?", thread -> thread.caller.isPresent());
    question("above_wait?", ThreadState::isAboveWait);
    hook("after_each_run", 0, (args, look) -> extension.propagation.afterEachRun(look));
    action("time_all_runs", 0, args -> extension.engine.events.timeAllRuns());
    hook("drain_at_exit", 0, (args, timeout) -> drainTimeoutMillis = timeout);
  }

  private void defineWaiting() {
    hook("around_waits", 0, (args, wrap) -> extension.host.waitHook.set(wrap));
    action("rouse_waits", 0, args -> extension.host.waitHook.rouse());
    action(
        "expect_overhead_millis",
        1,
        args ->
            extension.host.pools.waits.expectRunOverhead(
                Arguments.millisAsNanos(args[0], "overhead")));
    action("forbid_nested_work", 0, args -> extension.host.pools.waits.forbidNestedWork());
    action(
        "await_arguments",
        2,
        args -> AwaitingMethod.install((RubyModule) args[0], args[1].asJavaString()));
    functions.define(
        "plain", 1, 1, (context, self, args, block) -> PlainValues.of(context, args[0]));
  }

  private void defineErrors() {
    hook(
        "around_reports",
        1,
        (args, wrap) -> extension.host.reports.aroundReports(args[0].asJavaString(), wrap));
    hook(
        "before_raising_java_error",
        0,
        (args, look) -> extension.errors.beforeRaisingJavaError(look));
  }

  private void action(String name, int arity, Consumer<IRubyObject[]> body) {
    functions.define(
        name,
        arity,
        arity,
        (context, self, args, block) -> {
          body.accept(args);
          return context.nil;
        });
  }

  /** A function that keeps its block for later. */
  private void hook(String name, int arity, BiConsumer<IRubyObject[], RubyProc> keep) {
    functions.define(
        name,
        arity,
        arity,
        (context, self, args, block) -> {
          keep.accept(args, Blocks.toProc(context, block));
          return context.nil;
        });
  }

  private void question(String name, Predicate<ThreadState> answer) {
    functions.define(
        name,
        0,
        0,
        (context, self, args, block) ->
            RubyBoolean.newBoolean(context, answer.test(extension.engine.thread())));
  }

  private void exit() {
    RubyProc timeoutMillis = drainTimeoutMillis;
    try {
      if (timeoutMillis != null) {
        new ExitDrain(extension, timeoutMillis).run();
      }
    } catch (InterruptedException | RaiseException e) {
      extension.host.reportUnhandled(e, null);
    } finally {
      extension.host.pools.close();
      extension.host.registration.suspendForExit();
      Teardown.watch(extension);
    }
  }
}
