package jfuture.ruby.host;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.ThreadTable;
import jfuture.ruby.support.ShallowCopy;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The keys of {@code Thread.current[]} that JFuture.carry has named. */
public final class CarriedKeys {
  private final Propagation propagation;

  // Guarded by this.
  private List<IRubyObject> keys = List.of();

  public CarriedKeys(Propagation propagation) {
    this.propagation = propagation;
  }

  /** Adds keys, which must be Symbols. */
  public synchronized void add(List<IRubyObject> more) {
    List<IRubyObject> all = Stream.concat(keys.stream(), more.stream()).distinct().toList();
    keys = all;
    propagation.set(Propagation.Layer.LIBRARY, "carry", context -> new Values(context, all));
  }

  /** A value for each key, which is null where the thread does not have that key. */
  private static final class Values implements Propagation.Carried {
    private final List<IRubyObject> keys;
    private final @Nullable IRubyObject[] values;

    /**
     * Captures the creator's values. It copies them at once, because the creator may go on changing
     * its own.
     */
    Values(ThreadContext context, List<IRubyObject> keys) {
      this.keys = keys;
      this.values = copies(context, read(context, keys));
    }

    /** Runs the work with fresh copies of the values, since one capture may serve many runs. */
    @Override
    public IRubyObject around(ThreadContext context, Function<ThreadContext, IRubyObject> work) {
      @Nullable IRubyObject[] own = read(context, keys);
      try {
        write(context, copies(context, values));
        return work.apply(context);
      } finally {
        write(context, own);
      }
    }

    private static @Nullable IRubyObject[] read(ThreadContext context, List<IRubyObject> keys) {
      @Nullable IRubyObject[] found = new IRubyObject[keys.size()];
      Arrays.setAll(found, i -> ThreadTable.LOCALS.get(context, keys.get(i)));
      return found;
    }

    private void write(ThreadContext context, @Nullable IRubyObject[] given) {
      for (int i = 0; i < given.length; i++) {
        ThreadTable.LOCALS.set(context, keys.get(i), given[i]);
      }
    }

    private static @Nullable IRubyObject[] copies(
        ThreadContext context, @Nullable IRubyObject[] originals) {
      @Nullable IRubyObject[] copies = new IRubyObject[originals.length];
      for (int i = 0; i < copies.length; i++) {
        IRubyObject original = originals[i];
        copies[i] = original == null ? null : ShallowCopy.of(context, original);
      }
      return copies;
    }
  }
}
