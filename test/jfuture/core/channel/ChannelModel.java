package jfuture.core.channel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.ManualLane;
import jfuture.core.Model;
import jfuture.core.cell.Cell;
import org.junit.jupiter.api.Test;

class ChannelModel extends Model {
  @Test
  void aMessageIsNotLostToAPopThatIsBeingCancelled() {
    check(
        () -> {
          Channel<String> channel = new Channel<>(ManualLane.ENGINE, 1);
          Cell<String> pop = channel.asyncPop();
          together(() -> channel.tryPush("message"), () -> pop.cancel("by the model"));
          assertEquals(1, channel.size() + (pop.value() == null ? 0 : 1));
        });
  }

  @Test
  void aPushIsCancelledOrDeliveredButNotBoth() {
    check(
        () -> {
          Channel<String> channel = new Channel<>(ManualLane.ENGINE, 0);
          Cell<String> push = channel.asyncPush("message", "accepted");
          AtomicInteger outcomes = new AtomicInteger();
          together(
              () -> outcomes.addAndGet(channel.tryPop() == null ? 0 : 1),
              () -> outcomes.addAndGet(push.cancel("by the model") ? 1 : 0));
          assertEquals(1, outcomes.get());
        });
  }
}
