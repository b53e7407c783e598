package jfuture.core.task;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.ManualLane;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.compose.Promise;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races with a chain of tasks that is being shortened, for jcstress. */
public final class CompressedChainRaces {
  private CompressedChainRaces() {}

  /** Three tasks have run, and the fourth is about to be taken into their chain. */
  private static final class Chain {
    final Promise<Object> end = new Promise<>(ManualLane.ENGINE);
    final List<Task<Object, Object>> tasks = CompressedChainTest.chain(new ManualLane(), 4, end);

    Chain() {
      tasks.subList(0, 3).forEach(Task::run);
    }
  }

  /** Gives the calls of a listener of the fourth task, and the first task's value. */
  @JCStressTest
  @Outcome(id = "1, value", expect = Expect.ACCEPTABLE, desc = "both hear of the end")
  @State
  public static class ListenerAgainstShortening {
    private final Chain chain = new Chain();
    private final AtomicInteger calls = new AtomicInteger();

    @Actor
    public void run() {
      chain.tasks.get(3).run();
      chain.end.fulfill("value");
    }

    @Actor
    public void listen() {
      Listener listener = Listener.of((task, same) -> calls.incrementAndGet());
      Trampoline.run(trampoline -> chain.tasks.get(3).listen(listener, trampoline));
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = calls.get();
      r.r2 = chain.tasks.get(0).value();
    }
  }

  /** Gives whether the first task is done, and whether the end is. */
  @JCStressTest
  @Outcome(id = "true, false", expect = Expect.ACCEPTABLE, desc = "it travels to the start only")
  @State
  public static class CancelAgainstShortening {
    private final Chain chain = new Chain();

    @Actor
    public void run() {
      chain.tasks.get(3).run();
    }

    @Actor
    public void cancel() {
      chain.tasks.get(3).cancel("race");
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = chain.tasks.get(0).isDone();
      r.r2 = chain.end.isDone();
    }
  }
}
