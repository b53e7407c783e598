package jfuture.ruby.api;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.compose.AllOf;
import jfuture.core.compose.FirstSuccess;
import jfuture.core.compose.Race;
import jfuture.core.task.Context;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Hashes;
import jfuture.ruby.support.RecordClass;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture.all, any, race, settled and outcome. */
record CombinatorFunctions(Extension extension) {
  void define(Definitions functions) {
    RecordClass outcomes =
        RecordClass.define(extension.futureClass, "Outcome", "state", "value", "error");
    Function<Cell<IRubyObject>, IRubyObject> outcome = cell -> outcome(cell, outcomes);
    functions
        .define("all", 0, Definitions.MANY, call -> allOf(call, "JFuture.all", Cell::value))
        .define("settled", 0, Definitions.MANY, call -> allOf(call, "JFuture.settled", outcome))
        .define("any", 0, Definitions.MANY, this::any)
        .define("race", 0, Definitions.MANY, this::race)
        .define("outcome", 1, 1, call -> look(extension.cellOf(call.arg(0)), outcome));
  }

  /** The cell may settle at any moment, so the order is taken after the look. */
  private IRubyObject look(
      Cell<IRubyObject> cell, Function<Cell<IRubyObject>, IRubyObject> outcome) {
    IRubyObject seen = outcome.apply(cell);
    if (cell.isDone()) {
      extension.engine.ordering.acquire(cell);
    }
    return seen;
  }

  private IRubyObject allOf(
      Call call,
      String name,
      Function<Cell<IRubyObject>, ? extends @Nullable IRubyObject> entryFor) {
    return extension.newFuture(
        AllOf.of(extension.engine, name, inputs(call), entryFor, shape(call)));
  }

  private IRubyObject any(Call call) {
    List<Cell<IRubyObject>> inputs = someInputs(call, "JFuture.any");
    // any reads only the failures that come before the first value, so a strict test or a commit
    // must not count the others as unread. Its own failure counts in their place.
    Context creators = extension.creators(call.context(), false);
    inputs.forEach(creators::excuse);
    return extension.newFuture(FirstSuccess.of(extension.engine, inputs), creators);
  }

  private IRubyObject race(Call call) {
    return extension.newFuture(Race.of(extension.engine, someInputs(call, "JFuture.race")));
  }

  /** A sole Array or Hash holds the inputs. */
  private List<Cell<IRubyObject>> inputs(Call call) {
    IRubyObject[] given = call.args();
    if (given.length == 1 && given[0] instanceof RubyArray<?> list) {
      given = Arguments.elements(list);
    } else if (given.length == 1 && given[0] instanceof RubyHash hash) {
      given = Arguments.elements((RubyArray<?>) hash.callMethod(call.context(), "values"));
    }
    List<Cell<IRubyObject>> cells = new ArrayList<>(given.length);
    for (IRubyObject input : given) {
      cells.add(extension.cellOf(input));
    }
    return cells;
  }

  private List<Cell<IRubyObject>> someInputs(Call call, String function) {
    List<Cell<IRubyObject>> cells = inputs(call);
    if (cells.isEmpty()) {
      throw extension.runtime.newArgumentError(function + " needs at least one future");
    }
    return cells;
  }

  /** Gives the results the shape that the inputs came in. */
  private Function<List<IRubyObject>, IRubyObject> shape(Call call) {
    if (call.args().length != 1 || !(call.arg(0) instanceof RubyHash given)) {
      return extension::array;
    }
    // Build the Hash now, so that the keys' own hash methods do not run on the thread that settles
    // the future.
    Block blank = Blocks.of(call.context(), (same, input) -> same.nil);
    IRubyObject result = Blocks.call(call.context(), given, "transform_values", blank);
    return values -> {
      Iterator<IRubyObject> next = values.iterator();
      Hashes.entries((RubyHash) result).forEach(entry -> entry.setValue(next.next()));
      return result;
    };
  }

  /** Handing out an error counts as reading it. */
  private IRubyObject outcome(Cell<IRubyObject> cell, RecordClass outcomes) {
    Ruby runtime = extension.runtime;
    IRubyObject nil = runtime.getNil();
    if (!cell.isDone()) {
      return outcomes.create(runtime.newSymbol("pending"), nil, nil);
    }
    Failure failure = cell.failure();
    if (failure == null) {
      return outcomes.create(
          runtime.newSymbol("fulfilled"), Objects.requireNonNull(cell.value()), nil);
    }
    String state = failure.isCancellation ? "cancelled" : "failed";
    return outcomes.create(runtime.newSymbol(state), nil, extension.errors.toRuby(failure.read()));
  }
}
