package jfuture.ruby.hooks;

import java.util.Locale;
import java.util.Optional;
import jfuture.core.database.Link;
import jfuture.core.database.Statements;
import jfuture.core.job.JobRun;
import jfuture.core.sql.Dialect;
import jfuture.core.task.Engine.Blocking;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Libraries;
import jfuture.ruby.binding.RubyDriver;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Wrapper;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The Ruby face of a {@link Link}, through which a database library reports what it does. */
public record DatabaseHooks(Extension extension) {
  private interface Step {
    IRubyObject on(Link link, Call call) throws InterruptedException;
  }

  private interface Action {
    void on(Link link, Call call) throws InterruptedException;
  }

  private interface Question {
    boolean on(Link link, Call call) throws InterruptedException;
  }

  public void define(Definitions natives) {
    RubyClass type = Wrapper.privateClass(extension.natives, "Link");
    natives
        .action("add_database_library", 1, 1, call -> extension.libraries.add(call.arg(0)))
        .define("link", 2, 2, call -> Wrapper.create(type, newLink(call)))
        .question(
            "settings_differ_from?",
            1,
            1,
            call -> extension.libraries.databases.differsFrom(Libraries.links(call.arg(0))))
        .action("report_to_link", 6, 6, call -> LinkStandIns.install(this, call));
    Definitions methods = new Definitions(type);
    defineConnection(methods);
    defineTurns(methods);
    defineTransactions(methods);
    defineJobs(natives);
  }

  private void defineJobs(Definitions natives) {
    natives
        .action("track_jobs", 0, 0, call -> extension.libraries.turnOn())
        .define("perform_job", 0, 0, call -> translating(call, () -> perform(call)));
  }

  /** The block is given a proc that waits for the job's futures so far. */
  private IRubyObject perform(Call call) throws InterruptedException {
    ThreadContext context = call.context();
    JobRun job = new JobRun(extension.libraries.databases, extension.engine.thread().root());
    Blocking<IRubyObject> finish =
        () -> {
          raise(call, job.awaitFutures());
          return context.nil;
        };
    Block await = Blocks.of(context, (same, unused) -> translating(call, finish));
    return job.perform(
        () -> call.block().yield(context, Blocks.toProc(context, await)),
        failure -> extension.errors.raiseAsError(context, failure));
  }

  private Link newLink(Call call) {
    return new Link(
        extension.libraries.databases,
        new RubyDriver(extension, call.arg(0)),
        Dialect.valueOf(constant(call.arg(1))));
  }

  private void defineConnection(Definitions methods) {
    step(methods, "configure", (link, call) -> link.configure(call::yieldNothing));
    action(methods, "note_unseen_set_up", (link, call) -> link.noteUnseenSetUp());
    action(
        methods, "note_unseen", (link, call) -> link.statements.noteUnseen(call.arg(0).toString()));
    action(methods, "check_seat", (link, call) -> link.checkSeat());
    question(methods, "begin_guest_visit", (link, call) -> link.beginGuestVisit());
    action(methods, "await_borrowers", (link, call) -> link.awaitBorrowers());
    question(methods, "in_use?", (link, call) -> link.isInUse());
    question(methods, "untouched?", (link, call) -> link.isUntouched());
    question(methods, "borrowed?", (link, call) -> link.isBorrowed());
    question(methods, "release", (link, call) -> link.release(call.arg(0).isTrue()));
  }

  private void defineTurns(Definitions methods) {
    step(methods, "in_turn", (link, call) -> link.inTurn(call::yieldNothing));
    step(methods, "out_of_turn", (link, call) -> link.outOfTurn(call::yieldNothing));
    step(
        methods,
        "statement",
        (link, call) ->
            statement(
                link,
                call,
                Statements.Origin.valueOf(call.arg(1).asJavaString()),
                call::yieldNothing));
  }

  /** The call's first argument is the SQL, and its third has the values of the parameters. */
  static IRubyObject statement(
      Link link, Call call, Statements.Origin origin, Blocking<IRubyObject> send)
      throws InterruptedException {
    return link.statements.run(
        RubyDriver.bytesOf(call.arg(0)),
        origin,
        index -> ((RubyDriver) link.driver).bind(call.argOrNil(2), index),
        send);
  }

  private void defineTransactions(Definitions methods) {
    step(methods, "transaction", (link, call) -> link.transactions.around(call::yieldNothing));
    step(methods, "begin", (link, call) -> link.transactions.begin(call::yieldNothing));

    action(
        methods, "prepare_commit", (link, call) -> raise(call, link.transactions.prepareCommit()));
    question(methods, "prepare_rollback", (link, call) -> link.transactions.prepareRollback());
    action(methods, "ended", (link, call) -> link.transactions.end(call.arg(0).isTrue()));
  }

  void raise(Call call, Optional<Throwable> failure) {
    if (failure.isPresent()) {
      extension.host.requests.noteRaised(failure.get());
      throw extension.errors.raiseAsError(call.context(), failure.get());
    }
  }

  private void step(Definitions methods, String name, Step step) {
    methods.define(
        name,
        0,
        Definitions.MANY,
        call -> translating(call, () -> step.on(Wrapper.state(call.self(), Link.class), call)));
  }

  private void action(Definitions methods, String name, Action action) {
    step(
        methods,
        name,
        (link, call) -> {
          action.on(link, call);
          return call.context().nil;
        });
  }

  private void question(Definitions methods, String name, Question question) {
    step(
        methods,
        name,
        (link, call) -> RubyBoolean.newBoolean(call.context(), question.on(link, call)));
  }

  IRubyObject translating(Call call, Blocking<IRubyObject> work) {
    return extension.errors.translating(call.context(), work);
  }

  static String constant(IRubyObject name) {
    return name.asJavaString().toUpperCase(Locale.ROOT);
  }
}
