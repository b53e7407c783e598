package jfuture.ruby.natives;

import java.util.List;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.RubyObject;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Stands for an Enumerable whose elements cannot be seen beforehand. It yields their values, one at
 * a time, so that an endless or a costly one is read no further than it would be.
 */
final class ValueSource extends RubyObject {
  private static final long serialVersionUID = 1L;

  private final transient IRubyObject enumerable;
  private final boolean yieldsPairs;

  ValueSource(RubyClass type, IRubyObject enumerable, boolean yieldsPairs) {
    super(type.getRuntime(), type);
    this.enumerable = enumerable;
    this.yieldsPairs = yieldsPairs;
  }

  static RubyClass define(RubyModule natives) {
    RubyClass type =
        Definitions.nestedClass(natives, "ValueSource", natives.getRuntime().getObject());
    for (String name : List.of("each", "each_entry")) {
      new Definitions(type)
          .define(name, 0, Definitions.MANY, call -> ((ValueSource) call.self()).pass(name, call));
    }
    return type;
  }

  private IRubyObject pass(String name, Call call) {
    Block block = AwaitingBlock.forArgument(call.block(), yieldsPairs);
    return Blocks.call(call.context(), enumerable, name, block, call.args());
  }
}
