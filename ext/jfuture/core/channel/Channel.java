package jfuture.core.channel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import jfuture.core.cell.Answerable;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/** A bounded, closable queue. */
public final class Channel<V> {
  final @Nullable Object birthplace;
  private final Environment environment;
  private final int capacity;

  // All guarded by this. Pops wait only while there is no message, and pushes only when full.
  private final ArrayDeque<V> buffer = new ArrayDeque<>();
  private final Set<PendingPop<V>.Waiter> waiters = new LinkedHashSet<>();
  private final Set<Push> pushes = new LinkedHashSet<>();
  private boolean closed;

  public Channel(Environment environment, int capacity) {
    this(environment, capacity, null);
  }

  /** See {@link Answerable#birthplace}. */
  public Channel(Environment environment, int capacity, @Nullable Object birthplace) {
    this.birthplace = birthplace;
    this.environment = environment;
    this.capacity = capacity;
  }

  boolean isBuffered() {
    return capacity > 0;
  }

  /**
   * Guesses whether there is a message, without taking the lock. Use it only to decide whether a
   * real attempt is worthwhile.
   */
  boolean mayHaveMessage() {
    return !buffer.isEmpty();
  }

  /** Guesses whether there is room, as {@link #mayHaveMessage} does for a message. */
  boolean mayHaveRoom() {
    return buffer.size() < capacity;
  }

  static CoreError closedError() {
    return new CoreError(CoreError.Kind.CLOSED, "channel closed");
  }

  public synchronized boolean isClosed() {
    if (closed) {
      environment.ordering.received(this, this, null);
    }
    return closed;
  }

  /** Whether it is closed, and has no message left. */
  public synchronized boolean isDrained() {
    return buffer.isEmpty() && isClosed();
  }

  public synchronized String describe() {
    return "%s, size: %s, capacity: %s, waiting to push: %s, waiting to pop: %s"
        .formatted(
            closed ? "closed" : "open", buffer.size(), capacity, pushes.size(), waiters.size());
  }

  /** The messages that it has accepted, and that nothing has popped. */
  public synchronized int size() {
    return buffer.size();
  }

  /** Messages that were accepted can still be popped; pushes that were waiting fail. */
  public void close() {
    Trampoline trampoline = new Trampoline();
    synchronized (this) {
      environment.ordering.sending(this, this);
      closed = true;
      List.copyOf(pushes).forEach(push -> push.fail(closedError(), trampoline));
      waiters.forEach(waiter -> waiter.channelEnded(trampoline));
      waiters.clear();
    }
    trampoline.drain();
  }

  /** Throws if the channel is closed. */
  public boolean tryPush(V message) {
    Trampoline trampoline = new Trampoline();
    boolean accepted;
    synchronized (this) {
      if (isClosed()) {
        throw closedError();
      }
      environment.ordering.sending(this, message);
      accepted = accept(message, trampoline);
      if (accepted) {
        environment.ordering.sent(this, capacity, null);
      }
    }
    trampoline.drain();
    return accepted;
  }

  /**
   * Returns a cell that settles with {@code ack} once the message is accepted. Cancelling that cell
   * withdraws the message.
   */
  public Cell<V> asyncPush(V message, V ack) {
    Push push = new Push(message, ack);
    Trampoline trampoline = new Trampoline();
    synchronized (this) {
      environment.ordering.sending(this, message);
      if (closed) {
        push.fail(closedError(), trampoline);
      } else if (accept(message, trampoline)) {
        push.settle(ack, trampoline);
      } else {
        pushes.add(push);
        assert buffer.size() >= capacity && waiters.isEmpty()
            : Invariants.broken("a push waits only for a full channel");
      }
    }
    trampoline.drain();
    return push;
  }

  private boolean accept(V message, Trampoline trampoline) {
    return handOver(message, trampoline) || (buffer.size() < capacity && buffer.add(message));
  }

  private boolean handOver(V message, Trampoline trampoline) {
    while (!waiters.isEmpty()) {
      PendingPop<V>.Waiter first = waiters.iterator().next();
      waiters.remove(first);
      if (first.offer(message, trampoline)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Takes a message, or returns null if there is none now. Throws if the channel is closed and
   * empty.
   */
  public @Nullable V tryPop() {
    Trampoline trampoline = new Trampoline();
    V message;
    synchronized (this) {
      message = peek();
      if (message != null) {
        environment.ordering.release(this);
        environment.ordering.received(this, message, null);
        advance(trampoline);
      } else if (isClosed()) {
        throw closedError();
      }
    }
    trampoline.drain();
    return message;
  }

  public Cell<V> asyncPop() {
    return new PendingPop<>(environment, List.of(this), (index, message) -> message).start();
  }

  /** Serves the waiter now, or keeps it until there is a message. */
  synchronized void enlist(PendingPop<V>.Waiter waiter, Trampoline trampoline) {
    V message = peek();
    if (message != null) {
      if (waiter.offer(message, trampoline)) {
        advance(trampoline);
      }
    } else if (closed) {
      waiter.channelEnded(trampoline);
    } else if (waiter.isWaiting()) {
      waiters.add(waiter);
      assert buffer.isEmpty() && pushes.isEmpty()
          : Invariants.broken("a pop waits only for an empty channel");
    }
  }

  synchronized void forget(PendingPop<V>.Waiter waiter) {
    waiters.remove(waiter);
  }

  /** Puts messages that their receiver has not used back at the front, even beyond the capacity. */
  public void putBack(List<V> messages) {
    Trampoline trampoline = new Trampoline();
    synchronized (this) {
      Deque<V> left = new ArrayDeque<>(messages);
      while (!left.isEmpty() && handOver(left.getFirst(), trampoline)) {
        left.removeFirst();
      }
      left.descendingIterator().forEachRemaining(buffer::addFirst);
    }
    trampoline.drain();
  }

  private @Nullable V peek() {
    return buffer.isEmpty() && !pushes.isEmpty() ? pushes.iterator().next().message : buffer.peek();
  }

  /** Drops the message that {@link #peek} gave, and lets a waiting push take the room. */
  private void advance(Trampoline trampoline) {
    assert peek() != null : Invariants.broken("only a message that is there can leave");
    boolean wasBuffered = buffer.poll() != null;
    if (pushes.isEmpty() || (wasBuffered && buffer.size() >= capacity)) {
      return;
    }
    Push push = pushes.iterator().next();
    if (wasBuffered) {
      buffer.add(push.message);
    }
    push.settle(push.ack, trampoline);
  }

  /** A push that waits for room. */
  private final class Push extends Cell<V> implements Answerable {
    private final V message;
    private final V ack;

    Push(V message, V ack) {
      super(Channel.this.environment);
      this.message = message;
      this.ack = ack;
    }

    /**
     * Settles under the channel's lock, so that a push is either cancelled or delivered, and never
     * both.
     */
    @Override
    public boolean settle(Object outcome, Trampoline trampoline) {
      synchronized (Channel.this) {
        if (!pushes.isEmpty()) {
          pushes.remove(this);
        }
        if (!(outcome instanceof Failure)) {
          environment.ordering.sent(Channel.this, capacity, this);
        } else if (closed) {
          environment.ordering.received(Channel.this, Channel.this, this);
        }
        return super.settle(outcome, trampoline);
      }
    }

    @Override
    public @Nullable Object birthplace() {
      return birthplace;
    }

    @Override
    public boolean isDormant() {
      return true;
    }

    @Override
    public String describe() {
      return "room in a channel";
    }
  }
}
