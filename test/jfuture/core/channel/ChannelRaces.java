package jfuture.core.channel;

import java.util.List;
import jfuture.core.ManualLane;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races in a channel's hand-off, for jcstress. An outcome that is not listed fails. */
public final class ChannelRaces {
  private ChannelRaces() {}

  /** Gives what the pop got, and what is left in the channel. */
  @JCStressTest
  @Outcome(id = "1, null", expect = Expect.ACCEPTABLE, desc = "popped")
  @Outcome(id = "null, 1", expect = Expect.ACCEPTABLE, desc = "cancelled, and the message stayed")
  @State
  public static class PushAgainstCancelledPop {
    private final Channel<Integer> channel = new Channel<>(ManualLane.ENGINE, 1);
    private final Cell<Integer> pop = channel.asyncPop();

    @Actor
    public void push() {
      channel.tryPush(1);
    }

    @Actor
    public void cancel() {
      pop.cancel("race");
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = pop.value();
      r.r2 = channel.tryPop();
    }
  }

  /** In a rendezvous: gives whether the push was cancelled, and what the pop got. */
  @JCStressTest
  @Outcome(id = "true, null", expect = Expect.ACCEPTABLE, desc = "taken back")
  @Outcome(id = "false, 1", expect = Expect.ACCEPTABLE, desc = "delivered")
  @State
  public static class PopAgainstCancelledPush {
    private final Channel<Integer> channel = new Channel<>(ManualLane.ENGINE, 0);
    private final Cell<Integer> push = channel.asyncPush(1, 1);
    private boolean cancelled;
    private Integer popped;

    @Actor
    public void pop() {
      popped = channel.tryPop();
    }

    @Actor
    public void cancel() {
      cancelled = push.cancel("race");
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = cancelled;
      r.r2 = popped;
    }
  }

  /** Gives what the select got, and what is left in each channel. */
  @JCStressTest
  @Outcome(id = "1, null, 2", expect = Expect.ACCEPTABLE, desc = "the left won")
  @Outcome(id = "2, 1, null", expect = Expect.ACCEPTABLE, desc = "the right won")
  @State
  public static class TwoPushesForOneSelect {
    private final Channel<Integer> left = new Channel<>(ManualLane.ENGINE, 1);
    private final Channel<Integer> right = new Channel<>(ManualLane.ENGINE, 1);
    private final Cell<Integer> select =
        AsyncPop.ofFirst(ManualLane.ENGINE, List.of(left, right), (index, message) -> message);

    @Actor
    public void pushLeft() {
      left.tryPush(1);
    }

    @Actor
    public void pushRight() {
      right.tryPush(2);
    }

    @Arbiter
    public void check(LLL_Result r) {
      r.r1 = select.value();
      r.r2 = left.tryPop();
      r.r3 = right.tryPop();
    }
  }

  /** Gives whether the push was accepted, and what a waiting pop got. */
  @JCStressTest
  @Outcome(id = "true, 1", expect = Expect.ACCEPTABLE, desc = "pushed first")
  @Outcome(id = "false, closed", expect = Expect.ACCEPTABLE, desc = "closed first")
  @State
  public static class PushAgainstClose {
    private final Channel<Integer> channel = new Channel<>(ManualLane.ENGINE, 0);
    private final Cell<Integer> pop = channel.asyncPop();
    private boolean accepted;

    @Actor
    public void push() {
      try {
        accepted = channel.tryPush(1);
      } catch (CoreError closed) {
        accepted = false;
      }
    }

    @Actor
    public void close() {
      channel.close();
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = accepted;
      r.r2 = pop.failure() != null && pop.failure().read() != null ? "closed" : pop.value();
    }
  }
}
