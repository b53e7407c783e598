package jfuture.core.lane;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import jfuture.core.ManualClock;
import jfuture.core.TimedFixture;
import jfuture.core.task.Body;
import jfuture.core.task.Task;
import org.junit.jupiter.api.Test;

class SupervisorTest extends TimedFixture {
  private final Mailbox<Integer> mailbox = new Mailbox<>(lane, 10, 0);
  private final Supervisor<Integer> supervisor =
      new Supervisor<>(
          mailbox,
          new Supervisor.Policy(2, ManualClock.millis(100), error -> true, error -> false),
          (thread, unused) -> mailbox.state() + 1);

  private void crashAt(long millis) throws InterruptedException {
    runUntil(millis);
    Body<String, Integer> call =
        (thread, input) -> {
          throw new IOException("at " + millis);
        };
    new Task<>(mailbox, supervisor.watch(call), "").submit();
    work();
  }

  @Test
  void restartsThatHaveLeftTheWindowDoNotCount() throws Exception {
    for (long millis : new long[] {0, 99, 100, 199, 200, 1_000, 1_000}) {
      crashAt(millis);
    }
    assertEquals(7, mailbox.state());
    assertFalse(mailbox.termination.isDone());
  }

  @Test
  void theWindowSlides() throws Exception {
    for (long millis : new long[] {0, 90, 110, 189}) {
      crashAt(millis);
    }
    assertEquals(3, mailbox.state());
    assertEquals("at 189", mailbox.termination.failure().read().getMessage());
  }

  @Test
  void aKillNeedsNoThreadToEndAnActorThatIsNotRunning() throws Exception {
    Task<String, Integer> call = new Task<>(mailbox, (thread, input) -> 1, "");
    call.submit();
    assertTrue(mailbox.kill(new IOException()));
    assertTrue(call.isDone());
    assertSame(call.failure(), mailbox.termination.failure());
  }
}
