package jfuture.ruby.api;

import java.util.function.Function;
import jfuture.core.timeline.Recording;
import jfuture.core.timeline.SvgChart;
import jfuture.core.timeline.TextChart;
import jfuture.core.timeline.Timeline;
import jfuture.core.timeline.TraceJson;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Wrapper;
import org.jruby.RubyClass;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture::Timeline, which j_future/timeline defines. */
record TimelineClass(Extension extension) {
  void define() {
    Definitions methods = extension.defineClass("Timeline");
    methods
        .define("to_s", 0, 0, showing(TextChart::of))
        .define("to_svg", 0, 0, showing(SvgChart::of))
        // It ignores its arguments, which are the state or the options that a JSON library passes.
        .define("to_json", 0, Definitions.MANY, showing(TraceJson::of))
        .define(
            "inspect",
            0,
            0,
            showing(timeline -> "#<JFuture::Timeline " + timeline.headline() + ">"));
    Definitions.functionsOf(methods.owner()).define("record", 0, 0, this::record);
  }

  private IRubyObject record(Call call) {
    call.requireBlock("JFuture::Timeline.record");
    return Wrapper.create(
        (RubyClass) call.self(), Recording.of(extension.engine, call::yieldNothing));
  }

  private Definitions.Native showing(Function<Timeline, String> form) {
    return call -> extension.string(form.apply(Wrapper.state(call.self(), Timeline.class)));
  }
}
