package jfuture.core.debug;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jfuture.core.lane.Mailbox;
import jfuture.core.lane.NamedLane;
import jfuture.core.pool.Registry;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Text;

/**
 * What each pool is running and what it has queued, as text. Blocks that are alike share an entry.
 */
public final class Dump {
  private static final int MAX_QUEUED_SOURCES = 10;
  private static final int MAX_THREAD_NAMES = 50;

  private record Activity(String source, List<String> details) {}

  private static final class Tally {
    private final Body<?, ?> first;
    private long count = 1;

    Tally(Body<?, ?> first) {
      this.first = first;
    }
  }

  /** One pool's part. */
  private static final class Section {
    private final String title;
    private final Map<Activity, List<String>> threads = new LinkedHashMap<>();
    private final Map<String, Long> queued = new LinkedHashMap<>();

    Section(String title) {
      this.title = title;
    }
  }

  /**
   * The key is the lane. For a foreign executor it is the name instead, because such an executor
   * gets a new lane for each future.
   */
  private final Map<Object, Section> sections = new LinkedHashMap<>();

  private final Set<Lane> counted = new HashSet<>();
  private final StringBuilder text = new StringBuilder();

  private Dump() {}

  public static String of(Registry registry, List<LiveThread> threads) {
    Dump dump = new Dump();
    Map<NamedLane, List<String>> pools = registry.namesByLane();
    pools.forEach(
        (pool, names) ->
            dump.sections.put(
                pool.lane(), new Section(String.join(", ", names) + " " + pool.summary())));
    List<RunningBlock> running =
        threads.stream().flatMap(thread -> RunningBlock.on(thread).stream()).toList();
    running.forEach(dump::addRunning);
    pools.keySet().forEach(pool -> dump.countQueue(pool.lane()));
    // A busy actor's mailbox and a pool that has been replaced are not in the registry, so they can
    // be found only through their running blocks.
    running.forEach(block -> block.lane().andBeneath().forEach(dump::countQueue));
    dump.sections.values().forEach(dump::print);
    return dump.text.toString();
  }

  /** Finds or adds the section for a lane. An actor's calls go in the section of its pool. */
  private Section sectionOf(Lane lane) {
    Lane shown =
        lane instanceof Mailbox ? lane.andBeneath().skip(1).findFirst().orElseThrow() : lane;
    return sections.computeIfAbsent(
        shown instanceof NamedLane ? shown : shown.name, key -> unnamed(shown));
  }

  private static Section unnamed(Lane lane) {
    return new Section(
        lane.name
            + (lane instanceof NamedLane former
                ? ", since replaced " + former.summary()
                : " (not registered)"));
  }

  private void addRunning(RunningBlock block) {
    sectionOf(block.lane())
        .threads
        .computeIfAbsent(new Activity(block.source(), block.details()), same -> new ArrayList<>())
        .add(block.thread());
  }

  private void countQueue(Lane lane) {
    if (!counted.add(lane)) {
      return;
    }
    Map<Object, Tally> bySite = new LinkedHashMap<>();
    lane.queued()
        .forEach(
            entry -> {
              Body<?, ?> body = entry instanceof Task<?, ?> task ? task.body() : Body.RUNNABLE;
              // This allocates only for a new site. A garbage collection at this point would be
              // slow, because it would have to copy the whole queue.
              Tally tally = body == null ? null : bySite.get(body.site());
              if (tally != null) {
                tally.count++;
              } else if (body != null) {
                bySite.put(body.site(), new Tally(body));
              }
            });
    for (Tally tally : bySite.values()) {
      if (tally.first instanceof Body.Carrying<?, ?> carrier) {
        countQueue(carrier.carried());
      } else if (!(tally.first instanceof Body.Internal)) {
        sectionOf(lane).queued.merge(tally.first.source(), tally.count, Long::sum);
      }
    }
  }

  private void print(Section section) {
    line(0, "Pool " + section.title);
    section.threads.forEach(this::printRunning);
    List<Map.Entry<String, Long>> sources =
        section.queued.entrySet().stream()
            .sorted(Comparator.comparingLong(entry -> -entry.getValue()))
            .toList();
    sources.stream()
        .limit(MAX_QUEUED_SOURCES)
        .forEach(entry -> line(1, entry.getValue() + " queued: " + entry.getKey()));
    long rest = sources.stream().skip(MAX_QUEUED_SOURCES).mapToLong(Map.Entry::getValue).sum();
    if (rest > 0) {
      line(1, rest + " queued: at " + (sources.size() - MAX_QUEUED_SOURCES) + " other places");
    }
  }

  private void printRunning(Activity activity, List<String> threads) {
    line(1, threads.size() + " running: " + activity.source());
    List<String> names =
        threads.stream()
            .distinct()
            .sorted(
                Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
            .toList();
    int shown = Math.min(names.size(), MAX_THREAD_NAMES);
    line(
        2,
        "on "
            + String.join(", ", names.subList(0, shown))
            + (shown < names.size() ? " and " + (names.size() - shown) + " more" : ""));
    activity.details().forEach(detail -> line(2, detail));
  }

  private void line(int depth, String content) {
    text.append("  ".repeat(depth)).append(Text.printable(content)).append('\n');
  }
}
