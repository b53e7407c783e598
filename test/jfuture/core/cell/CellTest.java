package jfuture.core.cell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import jfuture.core.CoreFixture;
import org.junit.jupiter.api.Test;

class CellTest extends CoreFixture {
  private final Cell<String> cell = new Cell<>(engine);

  @Test
  void settlesOnce() {
    assertTrue(cell.settle("first"));
    assertFalse(cell.settle("second"));
    assertFalse(cell.cancel("late"));
    assertEquals("first", cell.value());
    assertNull(cell.failure());
  }

  @Test
  void callsListenersInOrderAndSkipsRemovedOnes() {
    List<Integer> calls = new ArrayList<>();
    List<Listener> listeners =
        IntStream.range(0, 4).mapToObj(n -> listener(() -> calls.add(n))).toList();
    listeners.forEach(cell::addListener);
    cell.removeListener(listeners.get(1));
    cell.settle("value");
    assertEquals(List.of(0, 2, 3), calls);
    assertFalse(cell.addListener(listener(() -> calls.add(4))));
  }

  @Test
  void callsEachListenerOnceAsTheirNumberGrows() {
    List<Integer> calls = new ArrayList<>();
    List<Listener> listeners =
        IntStream.range(0, 40).mapToObj(n -> listener(() -> calls.add(n))).toList();
    for (Listener listener : listeners) {
      cell.addListener(listener);
      cell.addListener(listeners.get(0));
    }
    listeners.subList(4, 38).forEach(cell::removeListener);
    cell.settle("value");
    assertEquals(List.of(0, 1, 2, 3, 38, 39), calls);
  }

  @Test
  void settlesAMillionFollowersInConstantStack() {
    Cell<String> tail = cell;
    for (int i = 0; i < 1_000_000; i++) {
      Cell<String> next = new Cell<>(engine);
      tail.addListener(next);
      tail = next;
    }
    cell.settle("value");
    assertEquals("value", tail.value());
  }

  @Test
  void aTimedViewFailsAloneAndDetaches() throws Exception {
    cell.limitAccess(1);
    Cell<String> view = cell.consume(new Trampoline());
    assertThrows(TimeoutException.class, () -> await(view));
    while (cell.hasListeners()) {
      Thread.yield();
    }
    assertTrue(cell.settle("late"));
  }

  @Test
  void reportsAnUnreadFailureOnceAndAReadOneNever() {
    Exception unread = new Exception();
    Cell<String> read = new Cell<>(engine);
    read.fail(new Exception());
    read.failure().read();
    cell.fail(unread);
    cell.fail(new Exception("lost the race"));
    engine.close();
    engine.close();
    assertEquals(List.of(unread), List.copyOf(host.unhandled));
  }
}
