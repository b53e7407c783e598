package jfuture.core;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A bounded, closable queue whose waiting operations are cells.
 *
 * <p>A message leaves the channel only if settling its receiver with it succeeds, so a receiver
 * that was cancelled, or served by another channel, takes nothing. Cells are settled under the
 * channel's lock, and their listeners run after it.
 */
public final class Channel<V> {
  private final Engine engine;
  private final int capacity;

  // All guarded by this. Takers wait only while there is no message, and pushes only when full.
  private final ArrayDeque<V> buffer = new ArrayDeque<>();
  private final Set<Receipt.Taker<V>> takers = new LinkedHashSet<>();
  private final Set<Push> pushes = new LinkedHashSet<>();
  private boolean closed;

  public Channel(Engine engine, int capacity) {
    this.engine = engine;
    this.capacity = capacity;
  }

  boolean isBuffered() {
    return capacity > 0;
  }

  /** Read without the lock, so it may be wrong: good only for deciding when to look properly. */
  boolean mayHaveMessage() {
    return !buffer.isEmpty();
  }

  /** As unreliable as {@link #mayHaveMessage}. */
  boolean mayHaveRoom() {
    return buffer.size() < capacity;
  }

  static CoreError closedError() {
    return new CoreError(CoreError.Kind.CLOSED, "channel closed");
  }

  public synchronized boolean isClosed() {
    return closed;
  }

  /** Messages that were accepted can still be popped; pushes that were waiting fail. */
  public void close() {
    Cascade cascade = new Cascade();
    synchronized (this) {
      closed = true;
      List.copyOf(pushes).forEach(push -> push.fail(closedError(), cascade));
      takers.forEach(taker -> taker.channelEnded(cascade));
      takers.clear();
    }
    cascade.drain();
  }

  /** Throws if the channel is closed. */
  public boolean tryPush(V message) {
    Cascade cascade = new Cascade();
    boolean accepted;
    synchronized (this) {
      if (closed) {
        throw closedError();
      }
      accepted = accept(message, cascade);
    }
    cascade.drain();
    return accepted;
  }

  /** Settles with {@code receipt} once the message is accepted. Cancelling takes it back. */
  public Cell<V> asyncPush(V message, V receipt) {
    Push push = new Push(message, receipt);
    Cascade cascade = new Cascade();
    synchronized (this) {
      if (closed) {
        push.fail(closedError(), cascade);
      } else if (accept(message, cascade)) {
        push.settle(receipt, cascade);
      } else {
        pushes.add(push);
      }
    }
    cascade.drain();
    return push;
  }

  private boolean accept(V message, Cascade cascade) {
    return handOver(message, cascade) || (buffer.size() < capacity && buffer.add(message));
  }

  private boolean handOver(V message, Cascade cascade) {
    while (!takers.isEmpty()) {
      if (removeFirst(takers).offer(message, cascade)) {
        return true;
      }
    }
    return false;
  }

  /** Null if there is no message now; throws if there will never be one. */
  public @Nullable V tryPop() {
    Cascade cascade = new Cascade();
    V message;
    synchronized (this) {
      message = peek();
      if (message != null) {
        advance(cascade);
      } else if (closed) {
        throw closedError();
      }
    }
    cascade.drain();
    return message;
  }

  public Cell<V> asyncPop() {
    return Receipt.ofFirst(engine, List.of(this), (index, message) -> message);
  }

  /** Serves the taker now, or keeps it until there is a message. */
  synchronized void enlist(Receipt.Taker<V> taker, Cascade cascade) {
    V message = peek();
    if (message != null) {
      if (taker.offer(message, cascade)) {
        advance(cascade);
      }
    } else if (closed) {
      taker.channelEnded(cascade);
    } else if (taker.isWaiting()) {
      takers.add(taker);
    }
  }

  synchronized void forget(Receipt.Taker<V> taker) {
    takers.remove(taker);
  }

  /** Returns a message whose popper was interrupted in the moment of getting it. */
  void putBack(V message) {
    Cascade cascade = new Cascade();
    synchronized (this) {
      if (!handOver(message, cascade)) {
        buffer.addFirst(message);
      }
    }
    cascade.drain();
  }

  private @Nullable V peek() {
    return buffer.isEmpty() && !pushes.isEmpty() ? pushes.iterator().next().message : buffer.peek();
  }

  /** Drops the message that {@link #peek} gave, and lets a waiting push take the room. */
  private void advance(Cascade cascade) {
    boolean wasBuffered = buffer.poll() != null;
    if (pushes.isEmpty() || (wasBuffered && buffer.size() >= capacity)) {
      return;
    }
    Push push = pushes.iterator().next();
    if (wasBuffered) {
      buffer.add(push.message);
    }
    push.settle(push.receipt, cascade);
  }

  private static <T> T removeFirst(Set<T> set) {
    Iterator<T> members = set.iterator();
    T first = members.next();
    members.remove();
    return first;
  }

  /** A push that waits for room. */
  private final class Push extends Cell<V> {
    private final V message;
    private final V receipt;

    Push(V message, V receipt) {
      super(Channel.this.engine);
      this.message = message;
      this.receipt = receipt;
    }

    /** Under the channel's lock, so that a push is either cancelled or delivered, never both. */
    @Override
    boolean settle(Object outcome, Cascade cascade) {
      synchronized (Channel.this) {
        if (!pushes.isEmpty()) {
          pushes.remove(this);
        }
        return super.settle(outcome, cascade);
      }
    }

    @Override
    String describe() {
      return "room in a channel";
    }
  }
}
