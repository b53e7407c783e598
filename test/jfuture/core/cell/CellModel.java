package jfuture.core.cell;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.ManualLane;
import jfuture.core.Model;
import org.junit.jupiter.api.Test;

class CellModel extends Model {
  private static void listen(Cell<?> cell, AtomicInteger heard) {
    Listener listener = Listener.of((same, next) -> heard.incrementAndGet());
    Trampoline.run(trampoline -> cell.listen(listener, trampoline));
  }

  @Test
  void oneSettlerWinsAndEachListenerHearsItOnce() {
    check(
        () -> {
          Cell<String> cell = new Cell<>(ManualLane.ENGINE);
          AtomicInteger wins = new AtomicInteger();
          AtomicInteger heard = new AtomicInteger();
          together(
              () -> wins.addAndGet(cell.settle("first") ? 1 : 0),
              () -> wins.addAndGet(cell.settle("second") ? 1 : 0),
              () -> listen(cell, heard));
          assertEquals(List.of(1, 1), List.of(wins.get(), heard.get()));
        });
  }

  @Test
  void aListenerThatJoinsOthersAsTheCellSettlesIsCalled() {
    check(
        () -> {
          Cell<String> cell = new Cell<>(ManualLane.ENGINE);
          AtomicInteger heard = new AtomicInteger();
          listen(cell, heard);
          listen(cell, heard);
          together(() -> listen(cell, heard), () -> cell.settle("value"));
          assertEquals(3, heard.get());
        });
  }
}
