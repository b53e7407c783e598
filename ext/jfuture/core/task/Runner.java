package jfuture.core.task;

import jfuture.core.cell.Trampoline;
import jfuture.core.util.StackHeadroom;

/**
 * The ways in which a thread can run a task. Each does nothing if another thread has claimed the
 * task first.
 */
public final class Runner {
  private Runner() {}

  /**
   * Runs a task that an executor has handed to this thread, and then each callback that is kept as
   * its successor.
   */
  static void runAsWorker(Task<?, ?> first) {
    Lane lane = first.lane;
    ThreadState thread = lane.engine.thread();
    if (thread.caller.isPresent()) {
      StackHeadroom.ensure();
    }
    // An executor that runs tasks at once can get here from inside a listener. Use that listener's
    // trampoline, so that the stack does not grow.
    Trampoline callers = thread.caller.trampoline;
    if (callers != null) {
      first.execute(thread, first, callers);
      thread.caller.passOnUnwinding(lane.engine.host);
      return;
    }
    boolean isIdle = thread.current() == null;
    var trampoline = new WorkerTrampoline(isIdle ? lane.welcome(thread) : null);
    try {
      for (Task<?, ?> task = first; task != null; task = trampoline.takeSuccessor()) {
        task.execute(thread, task, trampoline);
        thread.caller.passOnUnwinding(lane.engine.host);
        trampoline.drain();
      }
    } finally {
      if (isIdle) {
        lane.dismiss(thread);
      }
    }
  }

  /**
   * Runs a task as a worker would. {@code wanted} is the task that the caller needs, which is this
   * one unless this is a carrier.
   */
  public static void runFor(Task<?, ?> task, Task<?, ?> wanted, ThreadState thread) {
    Trampoline trampoline = new Trampoline();
    if (thread.hasStartListener() && !task.reportsItsStart()) {
      thread.noteStart();
    }
    task.execute(thread, wanted, trampoline);
    // Put the signal aside while the listeners run, because they may run other tasks on this
    // thread.
    RuntimeException signal = thread.caller.takeUnwinding();
    trampoline.drain();
    thread.caller.unwindAfterTask(signal);
  }

  /**
   * Runs a task on top of the caller's own work. If a signal that was meant for the caller ends the
   * task, this throws it.
   */
  public static void runAsGuest(Task<?, ?> task, ThreadState thread) {
    thread.caller.callOut(null, () -> runFor(task, task, thread));
    RuntimeException signal = thread.caller.takeUnwinding();
    if (signal != null) {
      throw signal;
    }
  }

  /** Runs a task at once on the caller's thread, in a slot beyond the lane's limit. */
  public static void runUnqueued(Task<?, ?> task) {
    StackHeadroom.ensure();
    task.lane.reserve();
    if (task.markQueued()) {
      runAsGuest(task, task.lane.engine.thread());
    }
  }

  /**
   * Lets a carrier run a task that was never queued, such as an actor's restart, in a slot beyond
   * the limit.
   */
  public static void runNext(Task<?, ?> task, ThreadState thread) {
    task.lane.reserve();
    if (task.markQueued()) {
      runFor(task, task, thread);
    }
  }
}
