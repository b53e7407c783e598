package jfuture.ruby.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import jfuture.core.database.Databases;
import jfuture.core.database.Link;
import jfuture.core.job.JobRun;
import jfuture.core.task.Context;
import jfuture.core.util.Nullable;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Wrapper;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * The database libraries that are loaded. Each is a Ruby object with two methods: {@code held}
 * gives the links of the thread's connections, and {@code around} runs a block, given the drivers
 * of the connections that it shares.
 */
public final class Libraries {
  public final Databases databases;

  private final Extension extension;
  private final List<IRubyObject> all = new CopyOnWriteArrayList<>();

  Libraries(Extension extension) {
    this.extension = extension;
    this.databases = new Databases(extension.engine, extension.host.pools.waits);
  }

  public void add(IRubyObject library) {
    all.add(library);
    turnOn();
  }

  /** Has futures claim their creator's links from now on. */
  public void turnOn() {
    extension.engine.onlooker = databases;
    Propagation.Carried carried = this::around;
    extension.propagation.set(Propagation.Layer.LIBRARY, "databases", unused -> carried);
  }

  /** What a future that is made now gets of the calling thread's connections. */
  public Context.@Nullable Loans claim(ThreadContext context, boolean detached) {
    if (extension.engine.onlooker == null) {
      return null;
    }
    List<Link> held = new ArrayList<>(0);
    for (IRubyObject library : all) {
      context.callInfo = 0;
      held.addAll(links(library.callMethod(context, "held")));
    }
    JobRun.addLinks(extension.engine.thread().root(), held);
    return databases.claim(held, detached);
  }

  public static List<Link> links(IRubyObject array) {
    IRubyObject[] wrappers = Arguments.elements(array.convertToArray());
    return wrappers.length == 0
        ? List.of()
        : Arrays.stream(wrappers).map(one -> Wrapper.state(one, Link.class)).toList();
  }

  private IRubyObject around(ThreadContext context, Function<ThreadContext, IRubyObject> work) {
    try {
      return databases.runBlock(shared -> around(context, 0, drivers(shared), work));
    } catch (InterruptedException e) {
      throw extension.errors.raise(context, e);
    }
  }

  private IRubyObject drivers(Collection<Link> links) {
    List<IRubyObject> drivers = new ArrayList<>(links.size());
    for (Link link : links) {
      if (link.driver instanceof RubyDriver driver) {
        drivers.add(driver.object());
      }
    }
    return extension.array(drivers);
  }

  private IRubyObject around(
      ThreadContext context,
      int index,
      IRubyObject drivers,
      Function<ThreadContext, IRubyObject> work) {
    if (index == all.size()) {
      return work.apply(context);
    }
    return Blocks.call(
        context,
        all.get(index),
        "around",
        Blocks.of(context, (same, unused) -> around(same, index + 1, drivers, work)),
        drivers);
  }
}
