package jfuture.core.debug;

import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import jfuture.core.lane.NamedLane;
import jfuture.core.pool.PoolSettings;
import jfuture.core.pool.Pools;
import jfuture.core.pool.Registry;

/**
 * The JMX beans of one runtime. There is one for each pool name, and it shows whichever pool has
 * that name when it is asked.
 */
public final class PoolBeans {
  private static final Pattern PLAIN_VALUE = Pattern.compile("[^,=:\"*?\\n]+");

  private record Bean(Registry registry, String name) implements PoolMXBean {
    private NamedLane pool() {
      return Objects.requireNonNull(registry.find(name));
    }

    @Override
    public long getPoolSize() {
      return pool().stats().poolSize();
    }

    @Override
    public long getLargestPoolSize() {
      return pool().stats().largestPoolSize();
    }

    @Override
    public long getActive() {
      return pool().stats().active();
    }

    @Override
    public long getQueued() {
      return pool().stats().queued();
    }

    @Override
    public long getCompleted() {
      return pool().stats().completed();
    }

    @Override
    public long getRejected() {
      return pool().stats().rejected();
    }

    @Override
    public int getMaxPoolSize() {
      return pool().maxSize();
    }
  }

  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
  private final Registry registry;

  // All guarded by this.
  private final Deque<ObjectName> newestFirst = new ArrayDeque<>();
  private int runtime = 1;
  private boolean withdrawn;

  private PoolBeans(Registry registry) {
    this.registry = registry;
  }

  public static void publish(Pools pools) {
    PoolBeans beans = new PoolBeans(pools.registry);
    beans.claimNumber();
    pools.atEnd(beans::withdraw);
    pools.registry.forEachName(beans::add);
  }

  /**
   * Finds a number that no other runtime in this JVM uses in its beans' names. Runtimes share
   * nothing but the JMX server. Each has a default pool, so registering that pool's bean under a
   * number claims the number.
   */
  private synchronized void claimNumber() {
    while (!add(PoolSettings.DEFAULT_NAME)) {
      runtime++;
    }
  }

  /** False if there is such a bean already. */
  private synchronized boolean add(String name) {
    String value = PLAIN_VALUE.matcher(name).matches() ? name : ObjectName.quote(name);
    try {
      ObjectName id =
          new ObjectName(
              "j_future:type=Pool,name=" + value + (runtime == 1 ? "" : ",runtime=" + runtime));
      if (!withdrawn) {
        server.registerMBean(new Bean(registry, name), id);
        newestFirst.push(id);
      }
      return true;
    } catch (InstanceAlreadyExistsException taken) {
      return false;
    } catch (JMException e) {
      throw new IllegalStateException("JMX refused the pool " + name, e);
    }
  }

  /**
   * Unregisters the beans. The default pool's goes last, because that frees the runtime's number,
   * and the next runtime to claim it must find all the names free.
   */
  private synchronized void withdraw() {
    withdrawn = true;
    for (ObjectName id = newestFirst.poll(); id != null; id = newestFirst.poll()) {
      try {
        server.unregisterMBean(id);
      } catch (JMException removedByOthers) {
        // Someone else has unregistered it, which is just as good.
      }
    }
  }
}
