package jfuture.ruby.internals;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyArray;
import org.jruby.RubyBasicObject;
import org.jruby.RubyHash;
import org.jruby.RubyModule;
import org.jruby.RubyProc;
import org.jruby.RubyString;
import org.jruby.RubySymbol;

/** Finds the Procs that constants and variables hold, at any depth. It runs no Ruby code. */
final class KeptProcs {
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<RubyBasicObject> waiting = new ArrayDeque<>();

  private KeptProcs() {}

  static List<RubyProc> within(List<?> roots) {
    KeptProcs search = new KeptProcs();
    roots.forEach(search::add);
    List<RubyProc> procs = new ArrayList<>();
    while (!search.waiting.isEmpty()) {
      RubyBasicObject object = search.waiting.pop();
      if (object instanceof RubyProc proc) {
        procs.add(proc);
      } else {
        search.addParts(object);
      }
    }
    return procs;
  }

  private void add(@Nullable Object part) {
    // A constant that is still to be autoloaded holds an object with no class.
    if (part instanceof RubyBasicObject object
        && object.getMetaClass() != null
        && !(part instanceof RubyString || part instanceof RubySymbol)
        && seen.add(object)) {
      waiting.push(object);
    }
  }

  private void addParts(RubyBasicObject object) {
    if (object.hasVariables()) {
      object.getVariableList().forEach(variable -> add(variable.getValue()));
    }
    if (object instanceof RubyModule module) {
      module.getConstantMap().values().forEach(constant -> add(constant.value));
      module.getClassVariableNameList().forEach(name -> add(module.fetchClassVariable(name)));
    } else if (object instanceof RubyHash hash) {
      Hashes.entries(hash).forEach(entry -> add(entry.getValue()));
    } else if (object instanceof RubyArray<?> list) {
      for (int i = 0; i < list.size(); i++) {
        add(list.entry(i));
      }
    }
  }
}
