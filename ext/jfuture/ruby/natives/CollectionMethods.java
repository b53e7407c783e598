package jfuture.ruby.natives;

import static jfuture.ruby.natives.Look.At.ANSWERS;
import static jfuture.ruby.natives.Look.At.ARGUMENTS;
import static jfuture.ruby.natives.Look.At.BARE_ELEMENTS;
import static jfuture.ruby.natives.Look.At.ELEMENTS;
import static jfuture.ruby.natives.Look.At.FIRST_TRUE;
import static jfuture.ruby.natives.Look.At.IN_PLACE;
import static jfuture.ruby.natives.Look.At.KEYS;
import static jfuture.ruby.natives.Look.At.MATCHED_ELEMENTS;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import jfuture.ruby.proxy.StandIn;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The core methods that test, compare or hash elements, or the answers of a block. */
public final class CollectionMethods {
  private static final String TESTING =
      """
      select select! filter filter! filter_map reject reject! find detect rfind find_all find_index
      index rindex count partition take_while drop_while delete_if keep_if bsearch bsearch_index
      chunk chunk_while slice_when slice_before slice_after group_by sort_by sort_by! min_by max_by
      minmax_by transform_keys transform_keys! classify divide
      any? all? none? one? uniq sort min max minmax sum""";

  private final RubyClass valueSource;

  private CollectionMethods(RubyClass valueSource) {
    this.valueSource = valueSource;
  }

  public static void install(ThreadContext context, RubyModule natives) {
    Ruby runtime = context.runtime;
    runtime.getLoadService().require("set");
    new CollectionMethods(ValueSource.define(natives)).install(runtime);
  }

  private void install(Ruby runtime) {
    for (RubyModule list : List.of(runtime.getArray(), runtime.getEnumerable())) {
      new Table()
          .at("any? none?", FIRST_TRUE)
          .at("any? all? none? one?", MATCHED_ELEMENTS)
          .at("any? all? none? one? uniq uniq! sort sort! min max minmax sum to_h", BARE_ELEMENTS)
          .at("compact compact! grep grep_v tally assoc rassoc pack", ELEMENTS)
          .at("- & | difference intersection intersect? union", ELEMENTS, ARGUMENTS)
          .at("== eql? <=>", ARGUMENTS)
          .at("uniq! sort!", ANSWERS)
          .at("compact! uniq! sort!", IN_PLACE)
          .installIn(list);
    }
    new Table()
        .at("compact compact! invert rassoc > >=", ELEMENTS)
        .at("compact!", IN_PLACE)
        .at("== eql? < <= transform_keys transform_keys!", ARGUMENTS)
        .installIn(runtime.getHash());
    new Table().at("[]", ARGUMENTS, KEYS).installIn(runtime.getHash().getSingletonClass());
    new Table()
        .at("initialize merge replace subtract | + union - difference & intersection ^", ARGUMENTS)
        .at("disjoint? intersect?", ARGUMENTS)
        .at("initialize map! collect!", ANSWERS)
        .installIn(constant(runtime, "Set"));
    new Table().installIn(runtime.getRange());
    new Table().installIn(runtime.getStructClass());
    new Table().installIn(((IRubyObject) runtime.getENV()).getMetaClass());
    Look atArguments = new Look(EnumSet.of(ARGUMENTS), valueSource);
    StandIn.install(runtime.getString(), "%", atArguments);
    StandIn.install(runtime.getIO(), "puts", atArguments);
    compareMembers(runtime.getStructClass());
    if (runtime.getObject().getConstantAt("Data") instanceof RubyClass data) {
      compareMembers(data);
    }
  }

  private static RubyModule constant(Ruby runtime, String name) {
    return (RubyModule) runtime.getObject().getConstant(name);
  }

  /** Two records that differ are compared again as Hashes, if the second one holds a future. */
  private static void compareMembers(RubyClass records) {
    DynamicMethod toHash = records.searchMethod("to_h");
    for (String name : List.of("==", "eql?")) {
      StandIn.install(
          records,
          name,
          (call, original) -> {
            IRubyObject answer = original.call(call);
            if (answer.isTrue() || !call.arg(0).getType().equals(call.self().getType())) {
              return answer;
            }
            ThreadContext context = call.context();
            IRubyObject theirs = toHash.call(context, call.arg(0), records, "to_h");
            return Elements.hasFuture(theirs)
                ? toHash
                    .call(context, call.self(), records, "to_h")
                    .callMethod(context, name, theirs)
                : answer;
          });
    }
  }

  /** What each method of one module looks at. It starts with what holds for all collections. */
  private final class Table {
    private final Map<String, EnumSet<Look.At>> parts = new HashMap<>();

    Table() {
      at(TESTING, ANSWERS).at("to_h", ANSWERS, KEYS);
    }

    Table at(String names, Look.At... more) {
      for (String name : names.replace('\n', ' ').split(" ", -1)) {
        parts.computeIfAbsent(name, any -> EnumSet.noneOf(Look.At.class)).addAll(List.of(more));
      }
      return this;
    }

    /** Leaves out the methods that the module lacks, or that are written in Ruby. */
    void installIn(RubyModule owner) {
      // Two names of one method get one stand-in, so that they stay equal.
      var standIns = new IdentityHashMap<DynamicMethod, DynamicMethod>();
      parts.forEach(
          (name, looked) -> {
            DynamicMethod method = owner.getMethodLocation().retrieveMethod(name);
            if (method != null && JavaArguments.isWrittenInJava(method.getRealMethod())) {
              Look look = new Look(looked, valueSource);
              owner.addMethodInternal(
                  name,
                  standIns.computeIfAbsent(method.getRealMethod(), it -> StandIn.of(it, look)));
            }
          });
    }
  }
}
