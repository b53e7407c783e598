package jfuture.ruby.race;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.compiler.Conditions;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.internals.BuiltCode;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyProc;
import org.jruby.ir.IREvalScript;
import org.jruby.ir.IRScope;
import org.jruby.ir.IRScriptBody;
import org.jruby.runtime.builtin.IRubyObject;

/** Turns the detector on in one runtime, and defines the private functions that steer it. */
public final class RaceHooks {
  private final Extension extension;
  private final WatchedFiles files;
  private final Set<Set<String>> logged = ConcurrentHashMap.newKeySet();
  private volatile @Nullable RubyProc logger;

  private RaceHooks(Extension extension) {
    this.extension = extension;
    String script = extension.runtime.getInstanceConfig().displayedFileName();
    this.files = new WatchedFiles(script, extension.runtime.getCurrentDirectory());
  }

  public static void install(Extension extension) {
    new RaceHooks(extension).install();
  }

  private void install() {
    Detector detector = new Detector(extension.runtime, files);
    Lifetimes lifetimes = new Lifetimes(extension.engine, detector, this::log);
    new Primitives(detector).install(extension.runtime);
    extension.engine.ordering = detector;
    extension.propagation.set(
        Propagation.Layer.FRAMEWORK, "races", context -> Origin.capture(lifetimes, context));
    Conditions.addPass(
        extension.runtime,
        (scope, instructions, temporaries) -> {
          if (files.watches(scope)) {
            Instrumenter.instrument(scope, instructions, temporaries);
          }
        });
    Definitions.functionsOf(extension.natives)
        .action("leave_unwatched", 1, 1, call -> files.addLibraries(texts(call.arg(0))))
        .action("watch_folder", 1, 1, this::watchFolder)
        .action("watch_later_files", 0, 0, this::watchLaterFiles)
        .action("note_pooled", 1, 1, call -> detector.kinds.pooled.add(text(call.arg(0))))
        .action("log_races", 0, 0, call -> logger = call.proc())
        .action("begin_tracking", 0, 0, call -> lifetimes.beginRequest())
        .action("end_tracking", 0, 0, call -> lifetimes.endRequest())
        .define("tracked", 0, 0, call -> lifetimes.test(call::yieldNothing))
        .define("take_races", 0, 0, call -> messages(lifetimes.conclude()));
  }

  private static String text(IRubyObject string) {
    return string.convertToString().decodeString();
  }

  private static List<String> texts(IRubyObject list) {
    return Stream.of(Arguments.elements(list.convertToArray())).map(RaceHooks::text).toList();
  }

  private IRubyObject messages(List<Race> races) {
    return extension.array(races.stream().map(race -> extension.string(race.message())).toList());
  }

  private void watchFolder(Call call) {
    files.watchFolder(text(call.arg(0)));
    instrumentLoading(call);
  }

  private void watchLaterFiles(Call call) {
    Set<String> earlier = new HashSet<>(BuiltCode.find(call.context()).files());
    loading(call).forEach(script -> earlier.remove(script.getFile()));
    files.watchAllBut(earlier);
    instrumentLoading(call);
  }

  /** A test begins by requiring its helpers, and a small application may be one file. */
  private void instrumentLoading(Call call) {
    if (Conditions.isOn(extension.runtime)) {
      loading(call).filter(files::watches).forEach(Instrumenter::instrumentWithin);
    }
  }

  private static Stream<IRScope> loading(Call call) {
    return BuiltCode.runningIn(call.context()).stream()
        .map(locals -> locals.getStaticScope().getIRScope())
        .filter(scope -> scope instanceof IRScriptBody || scope instanceof IREvalScript)
        .distinct();
  }

  private void log(Race race) {
    RubyProc current = logger;
    if (current != null && logged.add(race.lines())) {
      current.call(extension.runtime.getCurrentContext(), extension.string(race.message()));
    }
  }
}
