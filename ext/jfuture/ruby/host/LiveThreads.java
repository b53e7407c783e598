package jfuture.ruby.host;

import java.util.ArrayList;
import java.util.List;
import jfuture.core.debug.LiveThread;
import jfuture.core.task.ThreadState;
import jfuture.ruby.internals.Backtraces;
import jfuture.ruby.support.ThreadStates;
import org.jruby.Ruby;
import org.jruby.RubyThread;

/** Finds the threads of a runtime that are running a task, whoever started them. */
public final class LiveThreads {
  private static final int FRAMES = 8;

  private LiveThreads() {}

  public static List<LiveThread> of(Ruby runtime) {
    List<LiveThread> busy = new ArrayList<>();
    for (RubyThread thread : runtime.getThreadService().getActiveRubyThreads()) {
      ThreadState state = ThreadStates.find(thread);
      Thread carrier = thread.getNativeThread();
      if (state != null && state.outermost() != null && carrier != null) {
        String name = carrier.getName().isEmpty() ? "an unnamed thread" : carrier.getName();
        busy.add(new LiveThread(state, name, () -> Backtraces.top(thread, FRAMES)));
      }
    }
    return busy;
  }
}
