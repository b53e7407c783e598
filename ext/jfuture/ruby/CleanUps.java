package jfuture.ruby;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jfuture.core.Nullable;
import org.jruby.RubyArray;
import org.jruby.RubyException;
import org.jruby.RubyThread;
import org.jruby.java.proxies.JavaProxy;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Tells whether a thread is cleaning up, which a cancellation must not cut short. */
final class CleanUps {
  private static final Pattern FRAME = Pattern.compile("(.+?):(\\d+):in ");
  private static final int MAX_CAUSES = 8;

  private final Errors errors;
  private final Map<String, BitSet> ensureLines = new ConcurrentHashMap<>();

  CleanUps(Errors errors) {
    this.errors = errors;
  }

  /** It is if it handles a cancellation already, or stands anywhere inside an ensure clause. */
  boolean isUnderWayIn(ThreadContext context, RubyThread thread) {
    return handlesCancellation(context, thread.getErrorInfo()) || isInEnsure(context, thread);
  }

  private boolean handlesCancellation(ThreadContext context, @Nullable IRubyObject errorInfo) {
    IRubyObject error = errorInfo;
    for (int depth = 0; depth < MAX_CAUSES && error instanceof RubyException raised; depth++) {
      if (errors.isCancellation(raised)) {
        return true;
      }
      error = raised.callMethod(context, "cause");
    }
    return error instanceof JavaProxy proxy && proxy.getObject() instanceof InterruptedException;
  }

  private boolean isInEnsure(ThreadContext context, RubyThread thread) {
    IRubyObject backtrace;
    try {
      backtrace = thread.callMethod(context, "backtrace");
    } catch (RuntimeException threadMovedOn) {
      // JRuby reads another thread's frames without a lock. The caller will look again.
      return true;
    }
    if (backtrace instanceof RubyArray<?> frames) {
      for (int i = 0; i < frames.size(); i++) {
        Matcher frame = FRAME.matcher(frames.eltInternal(i).toString());
        if (frame.lookingAt()
            && ensureLines
                .computeIfAbsent(frame.group(1), file -> EnsureLines.of(context, file))
                .get(Integer.parseInt(frame.group(2)))) {
          return true;
        }
      }
    }
    return false;
  }
}
