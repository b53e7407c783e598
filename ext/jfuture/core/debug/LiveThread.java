package jfuture.core.debug;

import java.util.List;
import java.util.function.Supplier;
import jfuture.core.task.ThreadState;

/** One of the host's threads. Its backtrace is innermost first, and costly to get. */
public record LiveThread(ThreadState state, String name, Supplier<List<String>> backtrace) {}
