package jfuture.core.compose;

import java.util.List;
import jfuture.core.ManualLane;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races in a map, for jcstress. An outcome that is not listed fails. */
public final class ParallelMapRaces {
  private ParallelMapRaces() {}

  /** Gives whether the last item that was queued has settled, and the slots left in use. */
  @JCStressTest
  @Outcome(id = "true, 0", expect = Expect.ACCEPTABLE, desc = "no item outlives its map")
  @State
  public static class MapCancelAgainstNextItem {
    private final ManualLane lane = new ManualLane();
    private final ParallelMap<Integer, Integer, Integer> map =
        new ParallelMap<>(lane, (thread, item) -> item, List.of(1, 2), 1, List::size);

    public MapCancelAgainstNextItem() {
      map.start();
    }

    @Actor
    public void finishFirstItem() {
      lane.lastEnqueued.run();
    }

    @Actor
    public void cancel() {
      map.cancel("race");
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = lane.lastEnqueued.isDone();
      r.r2 = lane.slotsInUse.get();
    }
  }
}
