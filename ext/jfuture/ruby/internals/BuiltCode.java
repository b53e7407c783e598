package jfuture.ruby.internals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import jfuture.core.util.Nullable;
import org.jruby.IncludedModule;
import org.jruby.Ruby;
import org.jruby.RubyModule;
import org.jruby.RubyProc;
import org.jruby.internal.runtime.AbstractIRMethod;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.internal.runtime.methods.ProcMethod;
import org.jruby.ir.IRScope;
import org.jruby.parser.StaticScope;
import org.jruby.runtime.DynamicScope;
import org.jruby.runtime.ThreadContext;

/**
 * The Ruby code that JRuby has built into instructions so far. JRuby keeps no list of it, so this
 * takes all of each file that has defined a method, whose Proc is kept somewhere, or that the
 * thread is running. {@code running} has the variables of the latter, outermost first.
 */
public record BuiltCode(
    List<IRScope> scopes,
    List<AbstractIRMethod> methods,
    List<DynamicScope> running,
    Set<String> files) {

  public static BuiltCode find(ThreadContext context) {
    BuiltCode code =
        new BuiltCode(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new HashSet<>());
    Set<IRScope> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<RubyModule> modules = modulesOf(context.runtime);
    for (RubyModule module : modules) {
      for (DynamicMethod method : module.getMethodLocation().getMethods().values()) {
        code.add(method.getRealMethod(), seen);
      }
    }
    code.running.addAll(runningIn(context));
    List<Object> roots = new ArrayList<>(modules);
    for (DynamicScope locals : code.running) {
      code.add(locals.getStaticScope(), seen);
      roots.addAll(Arrays.asList(locals.getValues()));
    }
    for (RubyProc proc : KeptProcs.within(roots)) {
      code.add(proc.getBlock().getBody().getStaticScope(), seen);
    }
    return code;
  }

  public static List<DynamicScope> runningIn(ThreadContext context) {
    var running = (DynamicScope[]) Objects.requireNonNull(JrubyFields.SCOPES.read(context));
    return Arrays.stream(running).filter(Objects::nonNull).toList();
  }

  /** JRuby 10 lists only plain modules, and knows its classes as those below BasicObject. */
  private static Set<RubyModule> modulesOf(Ruby runtime) {
    Set<RubyModule> modules = Collections.newSetFromMap(new IdentityHashMap<>());
    runtime.eachModule(modules::add);
    modules.add(runtime.getBasicObject());
    modules.addAll(runtime.getBasicObject().subclasses(true));
    modules.removeIf(IncludedModule.class::isInstance);
    return modules;
  }

  private void add(DynamicMethod method, Set<IRScope> seen) {
    if (method instanceof AbstractIRMethod ruby) {
      add(ruby.getStaticScope(), seen);
      if (ruby.getIRScope().getInterpreterContext() != null) {
        methods.add(ruby);
      }
    } else if (method instanceof ProcMethod defined) {
      add(defined.getProc().getBlock().getBody().getStaticScope(), seen);
    }
  }

  private void add(@Nullable StaticScope scope, Set<IRScope> seen) {
    add(scope == null ? null : scope.getIRScope(), seen);
  }

  private void add(@Nullable IRScope scope, Set<IRScope> seen) {
    if (scope == null || !seen.add(scope)) {
      return;
    }
    files.add(scope.getFile());
    if (scope.getInterpreterContext() != null) {
      scopes.add(scope);
    }
    add(scope.getLexicalParent(), seen);
    for (IRScope inner : scope.getLexicalScopes().toArray(new IRScope[0])) {
      add(inner, seen);
    }
    for (IRScope block : scope.getClosures().toArray(new IRScope[0])) {
      add(block, seen);
    }
  }
}
