package jfuture.ruby;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import jfuture.core.AllOf;
import jfuture.core.Cell;
import jfuture.core.Failure;
import jfuture.core.FirstSuccess;
import jfuture.core.Race;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture.all, any, race, settled and outcome. */
final class CombinatorFunctions {
  private final Extension extension;
  private final RecordClass outcomeClass;

  private CombinatorFunctions(Extension extension) {
    this.extension = extension;
    outcomeClass = new RecordClass(extension, "Outcome", List.of("state", "value", "error"));
  }

  static void define(Extension extension) {
    CombinatorFunctions functions = new CombinatorFunctions(extension);
    Definitions.functionsOf(extension.futureClass)
        .define("all", 0, Definitions.MANY, functions::all)
        .define("settled", 0, Definitions.MANY, functions::settled)
        .define("any", 0, Definitions.MANY, functions::any)
        .define("race", 0, Definitions.MANY, functions::race)
        .define(
            "outcome",
            1,
            1,
            (context, self, args, block) -> functions.outcome(extension.cellOf(args[0])));
  }

  private IRubyObject all(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return extension.newFuture(
        AllOf.all(extension.engine, inputs(context, args), shape(context, args)));
  }

  private IRubyObject settled(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return extension.newFuture(
        AllOf.settled(
            extension.engine, inputs(context, args), this::outcome, shape(context, args)));
  }

  private IRubyObject any(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return extension.newFuture(
        FirstSuccess.of(extension.engine, someInputs(context, args, "JFuture.any")));
  }

  private IRubyObject race(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return extension.newFuture(
        Race.of(extension.engine, someInputs(context, args, "JFuture.race")));
  }

  /** A sole Array or Hash holds the inputs. */
  private List<Cell<IRubyObject>> inputs(ThreadContext context, IRubyObject[] args) {
    IRubyObject[] given = args;
    if (args.length == 1 && args[0] instanceof RubyArray<?> list) {
      given = Arguments.elements(list);
    } else if (args.length == 1 && args[0] instanceof RubyHash hash) {
      given = Arguments.elements((RubyArray<?>) hash.callMethod(context, "values"));
    }
    List<Cell<IRubyObject>> cells = new ArrayList<>(given.length);
    for (IRubyObject input : given) {
      cells.add(extension.cellOf(input));
    }
    return cells;
  }

  private List<Cell<IRubyObject>> someInputs(
      ThreadContext context, IRubyObject[] args, String function) {
    List<Cell<IRubyObject>> cells = inputs(context, args);
    if (cells.isEmpty()) {
      throw context.runtime.newArgumentError(function + " needs at least one future");
    }
    return cells;
  }

  /** Gives the results the shape that the inputs came in. */
  private Function<List<IRubyObject>, IRubyObject> shape(
      ThreadContext context, IRubyObject[] args) {
    if (args.length != 1 || !(args[0] instanceof RubyHash given)) {
      return extension::array;
    }
    // The keys are hashed now, so that no key's Ruby code runs on the thread that settles.
    IRubyObject result =
        Blocks.call(
            context, given, "transform_values", Blocks.of(context, (same, input) -> same.nil));
    return values -> {
      Iterator<IRubyObject> next = values.iterator();
      for (Object entry : ((RubyHash) result).directEntrySet()) {
        setValue(entry, next.next());
      }
      return result;
    };
  }

  @SuppressWarnings("unchecked")
  private static void setValue(Object entry, IRubyObject value) {
    ((Map.Entry<IRubyObject, IRubyObject>) entry).setValue(value);
  }

  /** Handing out an error counts as reading it. */
  private IRubyObject outcome(Cell<IRubyObject> cell) {
    Ruby runtime = extension.runtime;
    IRubyObject nil = runtime.getNil();
    if (!cell.isDone()) {
      return outcomeClass.create(runtime.newSymbol("pending"), nil, nil);
    }
    Failure failure = cell.failure();
    if (failure == null) {
      return outcomeClass.create(
          runtime.newSymbol("fulfilled"), Objects.requireNonNull(cell.value()), nil);
    }
    String state = failure.isCancellation() ? "cancelled" : "failed";
    return outcomeClass.create(
        runtime.newSymbol(state), nil, extension.errors.toRuby(failure.read()));
  }
}
