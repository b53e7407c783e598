package jfuture.core.task;

import jfuture.core.cell.Trampoline;
import jfuture.core.util.StackHeadroom;

/** The ways in which a thread takes up a task. Each does nothing if another thread has it. */
public final class Runner {
  private Runner() {}

  /** For an executor: runs the task, and then each successor that it leaves. */
  static void runAsWorker(Task<?, ?> first) {
    Lane lane = first.lane;
    ThreadState thread = lane.engine.thread();
    if (thread.caller.isPresent()) {
      StackHeadroom.ensure();
    }
    // A same-thread executor calls this from inside a listener, whose trampoline then carries on.
    Trampoline callers = thread.caller.trampoline;
    if (callers != null) {
      first.execute(thread, first, callers);
      thread.caller.passOnUnwinding(lane.engine.host);
      return;
    }
    var trampoline = new WorkerTrampoline(thread.current() == null ? lane.welcome(thread) : null);
    for (Task<?, ?> task = first; task != null; task = trampoline.takeSuccessor()) {
      task.execute(thread, task, trampoline);
      thread.caller.passOnUnwinding(lane.engine.host);
      trampoline.drain();
    }
  }

  /** Runs it as a worker would, for the sake of {@code wanted}: itself, or one it carries. */
  public static void runFor(Task<?, ?> task, Task<?, ?> wanted, ThreadState thread) {
    Trampoline trampoline = new Trampoline();
    if (thread.hasStartListener() && !task.reportsItsStart()) {
      thread.noteStart();
    }
    task.execute(thread, wanted, trampoline);
    // Put aside, because the listeners may run other tasks here.
    RuntimeException signal = thread.caller.takeUnwinding();
    trampoline.drain();
    thread.caller.unwindAfterTask(signal);
  }

  /** The same on top of the caller's own work, which gets any signal that was meant for it. */
  public static void runNestedFor(Task<?, ?> task, Task<?, ?> wanted, ThreadState thread) {
    thread.caller.callOut(null, () -> runFor(task, wanted, thread));
    RuntimeException signal = thread.caller.takeUnwinding();
    if (signal != null) {
      throw signal;
    }
  }

  /** Runs it on the caller's thread, in a slot beyond the lane's limit. */
  public static void runUnqueued(Task<?, ?> task) {
    StackHeadroom.ensure();
    task.lane.reserve();
    if (task.markQueued()) {
      runNestedFor(task, task, task.lane.engine.thread());
    }
  }

  /** For a carrier between two tasks: runs one that is in no queue, in a slot beyond the limit. */
  public static void runNext(Task<?, ?> task, ThreadState thread) {
    task.lane.reserve();
    if (task.markQueued()) {
      runFor(task, task, thread);
    }
  }
}
