package jfuture.ruby.request;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Tells one part of a request when its cache of one kind is out of date. Without futures a request
 * has one cache, which any of its writes clears. So a write by another part of the same request
 * counts at once. One by another request's block counts only after a wait for a future, because
 * that future may have been the writer's.
 */
public final class WriteWatch {
  /** What all watches of one kind share. */
  static final class Totals {
    private final AtomicLong writesOfBlocks = new AtomicLong();
    private final AtomicLong versions = new AtomicLong();
  }

  private final Totals totals;
  private final AtomicLong writesOfRequest;
  private final boolean inBlock;
  private long knownOfBlocks;
  private long knownOfRequest;
  private boolean outdated;
  private boolean hasWritten;
  private long version;

  /** For a new request. */
  WriteWatch(Totals totals) {
    this(totals, new AtomicLong(), false);
  }

  private WriteWatch(Totals totals, AtomicLong writesOfRequest, boolean inBlock) {
    this.totals = totals;
    this.writesOfRequest = writesOfRequest;
    this.inBlock = inBlock;
    this.knownOfBlocks = totals.writesOfBlocks.get();
  }

  /** For a block of the same request. Any thread may call this. */
  WriteWatch forBlock() {
    return new WriteWatch(totals, writesOfRequest, true);
  }

  /**
   * Takes over what the host knows about its cache. A guest uses its host's cache, so that cache is
   * out of date for the guest whenever it is for the host.
   */
  void shareCacheWith(WriteWatch host) {
    knownOfBlocks = host.knownOfBlocks;
    outdated = host.outdated;
  }

  public boolean hasWritten() {
    return hasWritten;
  }

  public void noteWrite() {
    hasWritten = true;
    writesOfRequest.incrementAndGet();
    knownOfRequest++;
    if (inBlock) {
      totals.writesOfBlocks.incrementAndGet();
      knownOfBlocks++;
    }
  }

  void noteWait() {
    long ofBlocks = totals.writesOfBlocks.get();
    outdated |= ofBlocks != knownOfBlocks;
    knownOfBlocks = ofBlocks;
  }

  /**
   * A number that changes whenever others have written, so that the cache must be cleared. It is
   * zero until they first do.
   */
  public long version() {
    long ofRequest = writesOfRequest.get();
    if (outdated || ofRequest != knownOfRequest) {
      outdated = false;
      knownOfRequest = ofRequest;
      version = totals.versions.incrementAndGet();
    }
    return version;
  }
}
