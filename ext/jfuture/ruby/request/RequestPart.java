package jfuture.ruby.request;

import java.util.concurrent.atomic.AtomicLong;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.WeakTable;
import org.jruby.Ruby;
import org.jruby.RubyHash;
import org.jruby.RubyProc;

/** One thread's share of a request: the request's own code, or one run of one of its blocks. */
public final class RequestPart {
  /** How a block came by an object that no other thread uses. */
  public enum Ownership {
    MADE,
    COPIED
  }

  public final WriteWatch queryCache;
  public final WriteWatch localCache;
  public final RaisedFailures failures;

  /** Is the same for all parts of one request, and for no others. */
  public final long request;

  public final WeakTable<Ownership> owned = new WeakTable<>();

  /** When the outermost block around this part was made; zero if this part is no block. */
  final long blockMade;

  /** Null outside a request whose end will be seen, and on its own thread after that end. */
  @Nullable Leftovers leftovers;

  /** Whether this block's run is over. Guarded by the leftovers. */
  boolean hasEnded;

  boolean hasMadeFuture;

  /** Is called when a block begins, with its self. It gives the self that the block runs with. */
  public @Nullable RubyProc chooseSelf;

  private final AtomicLong moments;
  private @Nullable RubyHash notes;

  /** For a new request. */
  RequestPart(
      AtomicLong moments,
      WriteWatch queryCache,
      WriteWatch localCache,
      @Nullable Leftovers leftovers) {
    this(moments, queryCache, localCache, leftovers, moments.incrementAndGet(), 0);
  }

  private RequestPart(
      AtomicLong moments,
      WriteWatch queryCache,
      WriteWatch localCache,
      @Nullable Leftovers leftovers,
      long request,
      long blockMade) {
    this.moments = moments;
    this.queryCache = queryCache;
    this.localCache = localCache;
    this.failures = new RaisedFailures(moments);
    this.leftovers = leftovers;
    this.request = request;
    this.blockMade = blockMade;
  }

  /** For one run of a block that this part made at that moment. Any thread may call this. */
  RequestPart forBlock(long made, @Nullable Leftovers ofRequest) {
    return new RequestPart(
        moments,
        queryCache.forBlock(),
        localCache.forBlock(),
        ofRequest,
        request,
        isBlock() ? blockMade : made);
  }

  public boolean isBlock() {
    return blockMade != 0;
  }

  public boolean mayHaveFutures() {
    return hasMadeFuture || isBlock();
  }

  /** Where the Ruby layer keeps what must not outlast this part. */
  public RubyHash notes(Ruby runtime) {
    if (notes == null) {
      notes = RubyHash.newHash(runtime);
      notes.setComparedByIdentity(true);
    }
    return notes;
  }

  /** Call this at the end of a block's run, before its future settles. */
  void end() {
    // The block's own futures may keep this part alive for long, and must not keep its views alive.
    chooseSelf = null;
    if (notes != null) {
      notes.clear();
    }
    // Announce the writes once more. A cache store may send a write later than it announces it, as
    // Redis does in a pipeline.
    if (localCache.hasWritten()) {
      localCache.noteWrite();
    }
    if (leftovers != null) {
      leftovers.blockEnded(this);
    }
  }
}
