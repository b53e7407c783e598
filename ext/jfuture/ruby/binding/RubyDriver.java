package jfuture.ruby.binding;

import java.nio.charset.StandardCharsets;
import jfuture.core.database.Driver;
import jfuture.core.sql.Settings;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Blocks;
import org.jruby.RubyBoolean;
import org.jruby.RubyString;
import org.jruby.exceptions.Unrescuable;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A {@link Driver} that is written in Ruby. */
public record RubyDriver(Extension extension, IRubyObject object) implements Driver {
  /** The String's bytes as chars, which is how the core reads SQL. */
  public static CharSequence bytesOf(IRubyObject text) {
    RubyString string = text.convertToString();
    return string.getByteList();
  }

  /** Null if the value at that index is no plain text. */
  public @Nullable String bind(IRubyObject binds, int index) {
    IRubyObject value = call("bind", binds, extension.runtime.newFixnum(index));
    return value.isNil() ? null : bytesOf(value).toString();
  }

  @Override
  public Object pool() {
    return call("pool");
  }

  @Override
  public boolean isTaken() {
    return call("taken?").isTrue();
  }

  @Override
  public boolean isPinned() {
    return call("pinned?").isTrue();
  }

  @Override
  public void send(String sql, Settings from, Settings to, boolean inTransaction) {
    IRubyObject flag = RubyBoolean.newBoolean(extension.runtime, inTransaction);
    call("run", text(sql), text(from.searchPath()), text(to.searchPath()), flag);
  }

  @Override
  public boolean isRefusal(Throwable error) {
    return !(error instanceof Unrescuable)
        && call("refusal?", extension.errors.toRuby(error)).isTrue();
  }

  @Override
  public boolean isOfTest(Object transaction) {
    return call("of_test?", (IRubyObject) transaction).isTrue();
  }

  @Override
  public boolean takesCallbacks(Object transaction) {
    return call("takes_callbacks?", (IRubyObject) transaction).isTrue();
  }

  @Override
  public void rollBack(Object transaction) {
    call("roll_back", (IRubyObject) transaction);
  }

  @Override
  public void welcome() {
    call("welcome");
  }

  @Override
  public void keep() {
    call("keep");
  }

  @Override
  public void discard() {
    call("discard");
  }

  @Override
  public void handOver() {
    call("hand_over");
  }

  @Override
  public void giveBack() {
    call("give_back");
  }

  @Override
  public void explainSharing(String culprit, String sql) {
    call("explain_sharing", text(culprit), text(sql));
  }

  private IRubyObject text(@Nullable String bytes) {
    return bytes == null
        ? extension.runtime.getNil()
        : extension.string(
            new String(bytes.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8));
  }

  private IRubyObject call(String method, IRubyObject... args) {
    ThreadContext context = extension.runtime.getCurrentContext();
    return Blocks.call(context, object, method, Block.NULL_BLOCK, args);
  }
}
