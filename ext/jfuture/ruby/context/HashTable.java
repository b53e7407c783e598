package jfuture.ruby.context;

import java.util.AbstractMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyModule;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * A table that is a Ruby Hash: {@code Fiber[]}, or one that a library keeps on a Thread or Fiber.
 */
record HashTable(
    String name,
    Rule usualRule,
    RubyClass watchedClass,
    Function<ThreadContext, @Nullable Object> reader,
    BiConsumer<ThreadContext, @Nullable RubyHash> writer)
    implements Table {
  private static final String WATCH = "j_future_watch";

  /** Defines the kind of Hash that tells a watch of each use of a key. */
  static RubyClass defineWatchedClass(RubyModule parent) {
    RubyClass hash = parent.getRuntime().getHash();
    RubyClass type = Definitions.nestedClass(parent, "WatchedHash", hash);
    for (String name : List.of("[]", "key?", "[]=")) {
      Definitions.Native watched =
          call -> {
            if (call.self().getInternalVariables().getInternalVariable(WATCH)
                instanceof HeldBack.Watch watch) {
              if (name.equals("[]=")) {
                watch.noteWrite(call.arg(0));
              } else {
                watch.noteRead(call.arg(0));
              }
            }
            return call.passTo(hash.searchMethod(name));
          };
      new Definitions(type).define(name, 1, 2, watched);
    }
    return type;
  }

  @Override
  public @Nullable Map<IRubyObject, IRubyObject> read(ThreadContext context) {
    return reader.apply(context) instanceof RubyHash hash ? new View(hash) : null;
  }

  @Override
  public void write(ThreadContext context, @Nullable Map<IRubyObject, IRubyObject> entries) {
    writer.accept(context, entries instanceof View view ? view.hash : null);
  }

  @Override
  public Map<IRubyObject, IRubyObject> create(
      ThreadContext context, HeldBack.@Nullable Watch watch) {
    if (watch == null) {
      return new View(RubyHash.newHash(context.runtime));
    }
    RubyHash hash = (RubyHash) watchedClass.getAllocator().allocate(context.runtime, watchedClass);
    hash.setInternalVariable(WATCH, watch);
    return new View(hash);
  }

  @Override
  public HeldBack.@Nullable Watch watchOf(Map<IRubyObject, IRubyObject> entries) {
    return (HeldBack.Watch) ((View) entries).hash.getInternalVariable(WATCH);
  }

  /** A RubyHash is a Map too, but one that converts its keys and values to Java's. */
  private static final class View extends AbstractMap<IRubyObject, IRubyObject> {
    private final RubyHash hash;

    View(RubyHash hash) {
      this.hash = hash;
    }

    @Override
    public Set<Entry<IRubyObject, IRubyObject>> entrySet() {
      return Hashes.entries(hash);
    }

    @Override
    public @Nullable IRubyObject put(IRubyObject key, IRubyObject value) {
      IRubyObject old = hash.fastARef(key);
      hash.fastASet(key, value);
      return old;
    }

    @Override
    public @Nullable IRubyObject remove(Object key) {
      IRubyObject old = hash.fastARef((IRubyObject) key);
      hash.fastDelete((IRubyObject) key);
      return old;
    }
  }
}
