package jfuture.core.lane;

import jfuture.core.ManualLane;
import jfuture.core.cell.Failure;
import jfuture.core.task.Task;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.Z_Result;

/** Races for a lane's slots and carriers, for jcstress. An outcome that is not listed fails. */
public final class LaneRaces {
  private LaneRaces() {}

  /** Gives how many were admitted. */
  @JCStressTest
  @Outcome(id = "1", expect = Expect.ACCEPTABLE, desc = "the limit held")
  @State
  public static class TwoCreatorsForTheLastSlot {
    private final Slots slots = new Slots();

    @Actor
    public void first() {
      slots.tryTake(1);
    }

    @Actor
    public void second() {
      slots.tryTake(1);
    }

    @Arbiter
    public void check(I_Result r) {
      r.r1 = (int) slots.inUse();
    }
  }

  /** Gives how many calls ran, and whether the mailbox is idle, once its carriers have run. */
  @JCStressTest
  @Outcome(id = "2, true", expect = Expect.ACCEPTABLE, desc = "no call is left without a carrier")
  @State
  public static class CallAgainstCarrierEnd {
    private final ManualLane lane = new ManualLane();
    private final Mailbox<String> mailbox = new Mailbox<>(lane, 10, "");
    private final Task<?, ?> firstCarrier;

    public CallAgainstCarrierEnd() {
      call();
      firstCarrier = lane.lastEnqueued;
    }

    @Actor
    public void carry() {
      firstCarrier.run();
    }

    @Actor
    public void call() {
      mailbox.admit(new Task<>(mailbox, (thread, input) -> lane.runs.incrementAndGet(), ""));
    }

    @Arbiter
    public void check(LL_Result r) {
      lane.lastEnqueued.run();
      r.r1 = lane.runs.get();
      r.r2 = mailbox.isIdle();
    }
  }

  /** Gives whether the call was run, and whether it was failed, once the actor has terminated. */
  @JCStressTest
  @Outcome(
      id = {"1, false", "0, true"},
      expect = Expect.ACCEPTABLE,
      desc = "one or the other")
  @State
  public static class KillAgainstCarrier {
    private static final Failure DEATH = Failure.untracked(new IllegalStateException());

    private final ManualLane lane = new ManualLane();
    private final Mailbox<String> mailbox = new Mailbox<>(lane, 10, "");
    private final Task<String, Integer> call =
        new Task<>(mailbox, (thread, input) -> lane.runs.incrementAndGet(), "");

    public KillAgainstCarrier() {
      mailbox.admit(call);
    }

    @Actor
    public void carry() {
      lane.lastEnqueued.run();
    }

    @Actor
    public void kill() {
      Links.kill(mailbox, DEATH);
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = lane.runs.get();
      r.r2 = mailbox.termination.isDone() && call.isDone() ? call.failure() != null : "pending";
    }
  }

  /** Gives whether the other actor has died too. */
  @JCStressTest
  @Outcome(id = "true", expect = Expect.ACCEPTABLE, desc = "the kill or the link carried it")
  @State
  public static class LinkAgainstKill {
    private final ManualLane lane = new ManualLane();
    private final Mailbox<String> one = new Mailbox<>(lane, 10, "");
    private final Mailbox<String> other = new Mailbox<>(lane, 10, "");

    @Actor
    public void link() {
      one.link(other);
    }

    @Actor
    public void kill() {
      Links.kill(one, KillAgainstCarrier.DEATH);
    }

    @Arbiter
    public void check(Z_Result r) {
      r.r1 = other.termination.failure() != null;
    }
  }
}
