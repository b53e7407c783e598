package jfuture.ruby.audit;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * For one run of a block in a strict test, the thread keys that its creator had and it lacks, and
 * the keys that it has used.
 */
final class BlockKeys {
  /** Whose code the thread is running. */
  enum Stage {
    /**
     * The gem's own code or Rails'. That goes through all of a thread's keys, which does not mean
     * that it needs them.
     */
    MACHINERY,
    /** The code of the hooks that carry state for libraries and for the application. */
    CARRYING,
    BLOCK
  }

  private final UncarriedReads findings;
  private final String source;
  private final Set<ThreadKey> lacking;
  private final Set<ThreadKey> used = new HashSet<>();
  private Stage stage = Stage.MACHINERY;
  private boolean capturing;

  BlockKeys(UncarriedReads findings, String source, Set<ThreadKey> creatorsKeys) {
    this.findings = findings;
    this.source = source;
    this.lacking = new HashSet<>(creatorsKeys);
  }

  IRubyObject during(Stage next, ThreadContext context, Function<ThreadContext, IRubyObject> work) {
    Stage before = stage;
    if (next == Stage.BLOCK) {
      lacking.removeAll(own(context));
    }
    stage = next;
    try {
      return work.apply(context);
    } finally {
      stage = before;
    }
  }

  /**
   * Ignores uses of keys while the block makes a future, because the hooks that capture its state
   * read keys too.
   */
  void setCapturing(boolean on) {
    capturing = on;
  }

  void noteUse(ThreadContext context, ThreadKey key, boolean writes) {
    if (capturing || stage == Stage.MACHINERY) {
      return;
    }
    used.add(key);
    if (stage == Stage.BLOCK && writes) {
      lacking.remove(key);
    } else if (stage == Stage.BLOCK && lacking.contains(key)) {
      findings.add(context, key, source);
    }
  }

  /**
   * The keys that this block would have if there were no futures. The blocks that it makes are
   * checked against these.
   */
  Set<ThreadKey> asCreator(ThreadContext context) {
    Set<ThreadKey> keys = own(context);
    keys.addAll(lacking);
    return keys;
  }

  /**
   * The keys that this run has used and that have a value. The thread may have others, which
   * earlier blocks have left on it.
   */
  private Set<ThreadKey> own(ThreadContext context) {
    Set<ThreadKey> keys = new HashSet<>(used);
    keys.removeIf(key -> !key.hasValue(context));
    return keys;
  }
}
