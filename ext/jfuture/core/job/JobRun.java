package jfuture.core.job;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import jfuture.core.database.Databases;
import jfuture.core.database.Link;
import jfuture.core.sql.Dialect;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** One run of a job, on one thread. */
public final class JobRun {
  private final ThreadState root;
  private final Link link;
  private final @Nullable JobRun outer;

  /**
   * The block that performs the job, if any. One that runs on top of the job has its own claims.
   */
  private final @Nullable Object performer;

  public JobRun(Databases databases, ThreadState root) {
    this.root = root;
    this.link = new Link(databases, new NoConnection(), Dialect.OTHER);
    this.outer = (JobRun) root.jobRun;
    this.performer = root.databaseRun;
  }

  /** Adds the links of the jobs that the calling code is performing. */
  @SuppressWarnings("ReferenceEquality")
  public static void addLinks(ThreadState root, List<Link> links) {
    for (JobRun job = (JobRun) root.jobRun; job != null; job = job.outer) {
      if (job.performer == root.databaseRun) {
        links.add(job.link);
      }
    }
  }

  /** If the work throws, its futures are cancelled and waited for. */
  public <V> V perform(Blocking<V> work, Function<Throwable, RuntimeException> raise)
      throws InterruptedException {
    root.jobRun = this;
    try {
      return link.transactions.around(() -> owning(work, raise));
    } finally {
      root.jobRun = outer;
    }
  }

  /** Waits for the futures so far, and returns the first failure that nothing has read. */
  public Optional<Throwable> awaitFutures() throws InterruptedException {
    return link.transactions.awaitBlocks();
  }

  private <V> V owning(Blocking<V> work, Function<Throwable, RuntimeException> raise)
      throws InterruptedException {
    try {
      V result = work.run();
      Optional<Throwable> failure = link.transactions.prepareCommit();
      if (failure.isPresent()) {
        throw raise.apply(failure.get());
      }
      return result;
    } finally {
      link.transactions.prepareRollback();
      link.transactions.end(false);
    }
  }
}
