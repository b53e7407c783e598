package jfuture.ruby.support;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyModule;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A class of immutable values with named fields, which match hash patterns. */
public record RecordClass(RubyClass type, List<String> fields) {
  public static RecordClass define(RubyModule parent, String name, String... fields) {
    RecordClass record = new RecordClass(Wrapper.privateClass(parent, name), List.of(fields));
    Definitions methods = new Definitions(record.type);
    for (int i = 0; i < fields.length; i++) {
      int index = i;
      methods.define(fields[i], 0, 0, call -> field(call, index));
    }
    methods
        .define("deconstruct_keys", 1, 1, record::toHash)
        .define("inspect", 0, 0, record::inspect);
    return record;
  }

  public IRubyObject create(IRubyObject... values) {
    return Wrapper.create(type, values);
  }

  private static IRubyObject field(Call call, int index) {
    return Wrapper.state(call.self(), IRubyObject[].class)[index];
  }

  private IRubyObject toHash(Call call) {
    Ruby runtime = call.context().runtime;
    RubyHash hash = RubyHash.newHash(runtime);
    for (int i = 0; i < fields.size(); i++) {
      hash.op_aset(call.context(), runtime.newSymbol(fields.get(i)), field(call, i));
    }
    return hash;
  }

  private IRubyObject inspect(Call call) {
    ThreadContext context = call.context();
    return context.runtime.newString(
        IntStream.range(0, fields.size())
            .mapToObj(i -> fields.get(i) + "=" + field(call, i).callMethod(context, "inspect"))
            .collect(Collectors.joining(", ", "#<" + type.getName() + " ", ">")));
  }
}
