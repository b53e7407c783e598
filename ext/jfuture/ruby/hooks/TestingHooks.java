package jfuture.ruby.hooks;

import java.util.Objects;
import java.util.concurrent.Future;
import jfuture.core.audit.Audit;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Timers;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.InlineMode;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.race.RaceHooks;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyProc;
import org.jruby.runtime.builtin.IRubyObject;

/** The private functions behind JFuture::Testing. */
public record TestingHooks(Extension extension) {
  /** After this long, a strict test says what it is waiting for. It goes on waiting. */
  private static final long NOTICE_NANOS = 5_000_000_000L;

  public void define(Definitions natives) {
    InlineMode inline = extension.inlineMode;
    natives
        .action("inline_for_tests", 1, 1, call -> inline.setForTests(call.arg(0).isTrue()))
        .define("inline", 0, 0, call -> inline.during(extension.engine, call::yieldNothing))
        .action("load_race_detector", 0, 0, call -> RaceHooks.install(extension))
        .define("audited", 0, 0, this::audited)
        .define("conclude_audit", 0, 0, this::conclude);
  }

  private IRubyObject audited(Call call) {
    Audit audit = new Audit();
    try {
      return extension.engine.within(
          outer -> extension.inlineMode.suspendedIn(outer.auditedBy(audit)), call::yieldNothing);
    } finally {
      audit.close();
    }
  }

  /**
   * Waits for a strict test's futures. Returns a future whose failure nothing has read, or nil. If
   * the wait is long, the given block is called on another thread, with what is being waited for.
   */
  private IRubyObject conclude(Call call) {
    Audit audit = (Audit) Objects.requireNonNull(extension.engine.context().auditor());
    RubyProc notice = call.proc();
    Timers timers = extension.engine.timers;
    Future<?> timer = timers.after(NOTICE_NANOS, () -> timers.relay(() -> tell(notice, audit)));
    try {
      return Awaiting.waiting(
              call.context(), waits -> audit.conclude(waits, extension.errors::comesOfCancellation))
          .map(this::failedLike)
          .orElse(call.context().nil);
    } finally {
      timer.cancel(false);
    }
  }

  private IRubyObject failedLike(Cell<?> failed) {
    Cell<IRubyObject> cell = new Cell<>(extension.engine);
    cell.settle(failed.outcome());
    return extension.proxy(cell);
  }

  private void tell(RubyProc notice, Audit audit) {
    audit
        .awaited()
        .map(cell -> extension.string(cell.describe()))
        .ifPresent(text -> notice.call(extension.runtime.getCurrentContext(), text));
  }
}
