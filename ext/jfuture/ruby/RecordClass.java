package jfuture.ruby;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A class of immutable values with named fields, which match hash patterns. */
final class RecordClass {
  private final RubyClass type;
  private final List<String> fields;

  RecordClass(Extension extension, String name, List<String> fields) {
    this.type = Wrapper.privateClass(extension, name);
    this.fields = fields;
    Definitions methods = Definitions.methodsOf(type);
    for (int i = 0; i < fields.size(); i++) {
      int index = i;
      methods.define(fields.get(i), 0, 0, (context, self, args, block) -> values(self)[index]);
    }
    methods
        .define("deconstruct_keys", 1, 1, (context, self, args, block) -> toHash(context, self))
        .define("inspect", 0, 0, (context, self, args, block) -> inspect(context, self));
  }

  IRubyObject create(IRubyObject... values) {
    return Wrapper.create(type, values);
  }

  private static IRubyObject[] values(IRubyObject self) {
    return Wrapper.state(self, IRubyObject[].class);
  }

  private IRubyObject toHash(ThreadContext context, IRubyObject self) {
    RubyHash hash = RubyHash.newHash(context.runtime);
    for (int i = 0; i < fields.size(); i++) {
      hash.op_aset(context, context.runtime.newSymbol(fields.get(i)), values(self)[i]);
    }
    return hash;
  }

  private IRubyObject inspect(ThreadContext context, IRubyObject self) {
    return context.runtime.newString(
        IntStream.range(0, fields.size())
            .mapToObj(i -> fields.get(i) + "=" + values(self)[i].callMethod(context, "inspect"))
            .collect(Collectors.joining(", ", "#<" + type.getName() + " ", ">")));
  }
}
