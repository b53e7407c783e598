package jfuture.core.debug;

/** A pool's attributes in JMX. They mean what the keys of {@code ExecutorFactory.stats} do. */
public interface PoolMXBean {
  int getMaxPoolSize();

  long getPoolSize();

  long getLargestPoolSize();

  long getActive();

  long getQueued();

  long getCompleted();

  long getRejected();
}
