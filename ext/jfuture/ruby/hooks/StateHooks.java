package jfuture.ruby.hooks;

import java.util.List;
import java.util.Locale;
import jfuture.core.task.ThreadState;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.context.Copier;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.context.RubyHook;
import jfuture.ruby.context.Rule;
import jfuture.ruby.context.ShallowCopy;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.runtime.builtin.IRubyObject;

/** The private functions that say what goes from a creator to its blocks. */
public record StateHooks(Extension extension) {
  public void define(Definitions natives) {
    Propagation all = extension.propagation;
    natives
        .action("treat_keys", 2, Definitions.MANY, this::treatKeys)
        .action("share_instances", 1, 1, call -> all.rules.share(call.arg(0).asJavaString()))
        .action(
            "carry_variable",
            1,
            1,
            call -> all.tables.addVariable(call.arg(0).asJavaString().intern()))
        .action("on_held_back_read", 0, 0, call -> all.onHeldBackRead(call.proc()))
        .define("copy", 1, 1, this::copy)
        .define("copy_parts", 1, 1, call -> ShallowCopy.withParts(call.context(), call.arg(0)))
        .question(
            "one_variable?",
            1,
            1,
            call -> call.arg(0).getInstanceVariables().getInstanceVariableList().size() == 1)
        .question("state_of_block?", 0, 0, call -> hasStateOfBlock())
        .action("propagate_framework", 2, 2, call -> addHook(Propagation.Layer.FRAMEWORK, call))
        .action("propagate_library", 2, 2, call -> addHook(Propagation.Layer.LIBRARY, call))
        .action("after_each_run", 0, 0, call -> all.afterEachRun(call.proc()));
  }

  /** The arguments are a {@link Rule.Way} and the keys. The block, if any, is the rule's code. */
  private void treatKeys(Call call) {
    Rule.Way way = Rule.Way.valueOf(call.arg(0).asJavaString().toUpperCase(Locale.ROOT));
    Rule rule = new Rule(way, call.block().isGiven() ? call.proc() : null);
    List<IRubyObject> keys = List.of(call.args()).subList(1, call.args().length);
    keys.forEach(key -> Arguments.name(key, "a key"));
    keys.forEach(key -> extension.propagation.rules.set(call.context(), key, rule));
  }

  /** Yields if the value would be held back. */
  private IRubyObject copy(Call call) {
    IRubyObject copy = new Copier(call.context(), extension.propagation.rules).copyOf(call.arg(0));
    return copy == null ? call.yieldNothing() : copy;
  }

  private boolean hasStateOfBlock() {
    for (ThreadState thread = extension.engine.thread();
        thread != null;
        thread = thread.resumer()) {
      if (thread.runsApart > 0) {
        return true;
      }
    }
    return false;
  }

  private void addHook(Propagation.Layer layer, Call call) {
    String name = call.arg(0).asJavaString();
    extension.propagation.set(layer, name, new RubyHook(name, call.arg(1), call.proc(), true));
  }
}
