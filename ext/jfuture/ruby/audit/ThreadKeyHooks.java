package jfuture.ruby.audit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import jfuture.core.audit.Audit;
import jfuture.core.task.Body;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.host.Propagation;
import jfuture.ruby.host.Propagation.Layer;
import jfuture.ruby.internals.ThreadTable;
import jfuture.ruby.proxy.StandIn;
import jfuture.ruby.support.Call;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.RubyThread;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Hooks Thread's readers and writers, and tells each running block what it does with them. */
public final class ThreadKeyHooks {
  private static final String NAME = "strict";

  private final Extension extension;

  /** The innermost audited block of each thread or Fiber. */
  private final Map<ThreadContext, BlockKeys> running = new ConcurrentHashMap<>();

  // Both guarded by this.
  private boolean threadIsHooked;
  private int openTests;

  public ThreadKeyHooks(Extension extension) {
    this.extension = extension;
  }

  /**
   * Installs the hooks. Those on Thread's methods stay for good, but those around blocks are there
   * only while a strict test is running.
   */
  public synchronized void testBegan() {
    if (!threadIsHooked) {
      threadIsHooked = true;
      hook(ThreadTable.LOCALS, false, "[]", "fetch", "key?");
      hook(ThreadTable.LOCALS, true, "[]=");
      hook(ThreadTable.VARIABLES, false, "thread_variable_get", "thread_variable?");
      hook(ThreadTable.VARIABLES, true, "thread_variable_set");
    }
    if (openTests++ == 0) {
      // beginCapture sets a flag that endCapture clears. So add its hook last, and remove it first,
      // or a future that is made in between would leave the flag set.
      extension.propagation.set(Layer.AUDIT_OF_BLOCK, NAME, this::endCapture);
      extension.propagation.set(
          Layer.AUDIT_OF_HOOKS, NAME, creator -> entering(BlockKeys.Stage.CARRYING));
      extension.propagation.set(Layer.AUDIT, NAME, this::beginCapture);
    }
  }

  public synchronized void testEnded() {
    if (--openTests == 0) {
      List.of(Layer.AUDIT, Layer.AUDIT_OF_HOOKS, Layer.AUDIT_OF_BLOCK)
          .forEach(layer -> extension.propagation.remove(layer, NAME));
    }
  }

  private void hook(ThreadTable table, boolean writes, String... methods) {
    StandIn.Detour detour =
        (call, original) -> {
          noteUse(call, table, writes);
          return original.call(call);
        };
    for (String method : methods) {
      StandIn.install(extension.runtime.getThread(), method, detour);
    }
  }

  /**
   * Notes a read or a write of a key. A call with bad arguments is ignored here, so that Thread's
   * own method raises the error.
   */
  private void noteUse(Call call, ThreadTable table, boolean writes) {
    ThreadContext context = call.context();
    BlockKeys block = running.get(context);
    RubyThread thread = context.getFiberCurrentThread();
    ThreadContext beneath = thread.getContext();
    // A Fiber shares its thread's variables, so its reads of those count for the block. Its
    // Thread.current[] is its own with or without futures, so reads of that do not.
    if (block == null && table == ThreadTable.VARIABLES && beneath != null) {
      block = running.get(beneath);
    }
    IRubyObject name = call.argOrNil(0);
    if (block != null
        && (call.self().equals(thread) || call.self().equals(context.getThread()))
        && (name instanceof RubySymbol || name instanceof RubyString)) {
      block.noteUse(
          context, new ThreadKey(table, (RubySymbol) name.callMethod(context, "to_sym")), writes);
    }
  }

  private Propagation.Carried beginCapture(ThreadContext context) {
    BlockKeys creator = running.get(context);
    if (creator != null) {
      creator.setCapturing(true);
    }
    if (!(extension.engine.context().auditor() instanceof Audit audit)
        || extension.inlineMode.isOn(extension.engine)) {
      // This block is not audited. But it may run on top of one that is, and its reads must not be
      // counted as that block's.
      return (worker, work) -> runAs(null, worker, work);
    }
    Set<ThreadKey> keys = creator == null ? ThreadKey.present(context) : creator.asCreator(context);
    UncarriedReads findings = (UncarriedReads) audit.hostsRecord;
    return (worker, work) -> runAs(new BlockKeys(findings, runningSource(), keys), worker, work);
  }

  private Propagation.Carried endCapture(ThreadContext context) {
    BlockKeys creator = running.get(context);
    if (creator != null) {
      creator.setCapturing(false);
    }
    return entering(BlockKeys.Stage.BLOCK);
  }

  private Propagation.Carried entering(BlockKeys.Stage stage) {
    return (worker, work) -> {
      BlockKeys block = running.get(worker);
      return block == null ? work.apply(worker) : block.during(stage, worker, work);
    };
  }

  private IRubyObject runAs(
      @Nullable BlockKeys block, ThreadContext worker, Function<ThreadContext, IRubyObject> work) {
    BlockKeys host = running.get(worker);
    running.compute(worker, (same, old) -> block);
    try {
      return work.apply(worker);
    } finally {
      running.compute(worker, (same, old) -> host);
    }
  }

  private String runningSource() {
    Task<?, ?> task = extension.engine.thread().current();
    Body<?, ?> body = task == null ? null : task.body();
    return body == null ? "unknown" : body.source();
  }
}
