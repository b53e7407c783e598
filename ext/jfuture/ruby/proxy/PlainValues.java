package jfuture.ruby.proxy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import jfuture.core.util.Nullable;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.RubyRange;
import org.jruby.ext.set.RubySet;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Replaces a future with its value, and does the same for the futures in {@link Containers}. One
 * that holds a future is copied, and never changed. Each is visited once, however many others hold
 * it, and so stays one object.
 */
public final class PlainValues {
  /** What to put in the place of a future. It may be the future itself. */
  interface Choice extends Function<FutureProxy, IRubyObject> {}

  private static final class Node {
    private final IRubyObject container;

    /** With values in the place of futures. */
    private final List<IRubyObject> parts = new ArrayList<>();

    private final List<Node> holders = new ArrayList<>(1);
    private int nextPart;
    private @Nullable IRubyObject copy;

    Node(IRubyObject container) {
      this.container = container;
    }
  }

  private final ThreadContext context;
  private final IdentityHashMap<IRubyObject, Node> nodes = new IdentityHashMap<>();

  PlainValues(ThreadContext context) {
    this.context = context;
  }

  /**
   * Returns the object with all of its futures replaced. It preserves JRuby's flags for keywords,
   * so it may be used on the arguments of a call that is under way.
   */
  public static IRubyObject of(ThreadContext context, IRubyObject object) {
    if (!(object instanceof FutureProxy) && !holdsFuture(context, object)) {
      return object;
    }
    int callInfo = ThreadContext.resetCallInfo(context);
    IRubyObject plain = new PlainValues(context).replace(object, it -> it.value(context));
    context.callInfo = callInfo;
    return plain;
  }

  private static boolean holdsFuture(ThreadContext context, IRubyObject object) {
    if (!Containers.isOne(object)) {
      return false;
    }
    List<FutureProxy> found = new ArrayList<>(0);
    new Containers(context).forEachFuture(object, found::add);
    return !found.isEmpty();
  }

  IRubyObject replace(IRubyObject given, Choice choice) {
    IRubyObject object = given instanceof FutureProxy future ? choice.apply(future) : given;
    if (Containers.isOne(object) && !nodes.containsKey(object)) {
      for (Node node : explore(object, choice)) {
        if (node.copy != null) {
          fill(node, node.copy);
        }
      }
    }
    return plain(object);
  }

  /** Returns the new nodes, each after those that it holds, since a key is hashed by its parts. */
  private List<Node> explore(IRubyObject root, Choice choice) {
    List<Node> innermostFirst = new ArrayList<>();
    Deque<Node> path = new ArrayDeque<>(List.of(visit(root, choice)));
    for (Node node = path.peek(); node != null; node = path.peek()) {
      if (node.nextPart == node.parts.size()) {
        innermostFirst.add(path.pop());
        continue;
      }
      IRubyObject part = node.parts.get(node.nextPart++);
      if (Containers.isOne(part)) {
        Node inner = nodes.get(part);
        if (inner == null) {
          inner = visit(part, choice);
          path.push(inner);
        }
        inner.holders.add(node);
        if (inner.copy != null) {
          copyWithHolders(node);
        }
      }
    }
    return innermostFirst;
  }

  private Node visit(IRubyObject container, Choice choice) {
    Node node = new Node(container);
    nodes.put(container, node);
    Containers.forEachPart(context, container, node.parts::add);
    for (int i = 0; i < node.parts.size(); i++) {
      if (node.parts.get(i) instanceof FutureProxy future
          && node.parts.set(i, choice.apply(future)) != node.parts.get(i)) {
        copyWithHolders(node);
      }
    }
    return node;
  }

  private static void copyWithHolders(Node changed) {
    Deque<Node> open = new ArrayDeque<>(List.of(changed));
    for (Node node = open.poll(); node != null; node = open.poll()) {
      if (node.copy == null) {
        node.copy = node.container.dup();
        open.addAll(node.holders);
      }
    }
  }

  private IRubyObject plain(IRubyObject object) {
    Node node = nodes.get(object);
    return node == null ? object : Objects.requireNonNullElse(node.copy, object);
  }

  private void fill(Node node, IRubyObject copy) {
    List<IRubyObject> parts = node.parts.stream().map(this::plain).toList();
    if (node.container instanceof RubyRange range) {
      node.copy = RubyRange.newRange(context, parts.get(0), parts.get(1), range.isExcludeEnd());
    } else if (copy instanceof RubyHash hash) {
      hash.clear();
      hash.setRuby2KeywordHash(((RubyHash) node.container).isRuby2KeywordHash());
      for (int i = 0; i < parts.size(); i += 2) {
        hash.op_aset(context, parts.get(i), parts.get(i + 1));
      }
    } else if (copy instanceof RubySet set) {
      set.replace(context, RubyArray.newArray(context.runtime, parts));
    } else if (copy instanceof RubyArray<?> list) {
      for (int i = 0; i < parts.size(); i++) {
        list.store(i, parts.get(i));
      }
    }
  }
}
