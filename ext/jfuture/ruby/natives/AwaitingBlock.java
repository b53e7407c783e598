package jfuture.ruby.natives;

import jfuture.ruby.proxy.FutureProxy;
import org.jruby.parser.StaticScope;
import org.jruby.runtime.ArgumentDescriptor;
import org.jruby.runtime.Block;
import org.jruby.runtime.BlockBody;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Calls a block, and takes a future out of its answer, or out of its first argument. JRuby spreads
 * arguments differently for each way of calling a block, so each way is passed on as itself.
 */
final class AwaitingBlock extends BlockBody {
  private final Block given;
  private final boolean awaitsArgument;

  /** Whether the object is a key and a value, of which only the key is looked at. */
  private final boolean isPair;

  private AwaitingBlock(Block given, boolean awaitsArgument, boolean isPair) {
    super(given.getSignature());
    this.given = given;
    this.awaitsArgument = awaitsArgument;
    this.isPair = isPair;
  }

  static Block forAnswer(Block given, boolean isPair) {
    return new Block(new AwaitingBlock(given, false, isPair), given.getBinding(), given.type);
  }

  static Block forArgument(Block given, boolean isPair) {
    return new Block(new AwaitingBlock(given, true, isPair), given.getBinding(), given.type);
  }

  private IRubyObject plain(IRubyObject object) {
    return isPair ? Elements.withPlainKey(object) : FutureProxy.seen(object);
  }

  private IRubyObject out(IRubyObject answer) {
    return awaitsArgument ? answer : plain(answer);
  }

  private IRubyObject in(IRubyObject argument) {
    return awaitsArgument ? plain(argument) : argument;
  }

  private IRubyObject[] in(IRubyObject[] arguments) {
    if (!awaitsArgument || arguments.length == 0) {
      return arguments;
    }
    IRubyObject[] copy = arguments.clone();
    copy[0] = plain(copy[0]);
    return copy;
  }

  @Override
  protected IRubyObject doYield(ThreadContext context, Block block, IRubyObject value) {
    return out(given.yield(context, in(value)));
  }

  @Override
  protected IRubyObject doYield(
      ThreadContext context, Block block, IRubyObject[] args, IRubyObject self) {
    return out(given.getBody().yield(context, given, in(args), self));
  }

  @Override
  public IRubyObject yieldSpecific(ThreadContext context, Block block) {
    return out(given.yieldSpecific(context));
  }

  @Override
  public IRubyObject yieldSpecific(ThreadContext context, Block block, IRubyObject only) {
    return out(given.yieldSpecific(context, in(only)));
  }

  @Override
  public IRubyObject yieldSpecific(
      ThreadContext context, Block block, IRubyObject first, IRubyObject second) {
    return out(given.yieldSpecific(context, in(first), second));
  }

  @Override
  public IRubyObject yieldSpecific(
      ThreadContext context,
      Block block,
      IRubyObject first,
      IRubyObject second,
      IRubyObject third) {
    return out(given.yieldSpecific(context, in(first), second, third));
  }

  @Override
  public IRubyObject call(ThreadContext context, Block block) {
    return out(given.call(context));
  }

  @Override
  public IRubyObject call(ThreadContext context, Block block, IRubyObject only) {
    return out(given.call(context, in(only)));
  }

  @Override
  public IRubyObject call(
      ThreadContext context, Block block, IRubyObject first, IRubyObject second) {
    return out(given.call(context, in(first), second));
  }

  @Override
  public IRubyObject call(
      ThreadContext context,
      Block block,
      IRubyObject first,
      IRubyObject second,
      IRubyObject third) {
    return out(given.call(context, in(first), second, third));
  }

  @Override
  public IRubyObject call(ThreadContext context, Block block, IRubyObject[] args) {
    return out(given.call(context, in(args)));
  }

  @Override
  public IRubyObject call(ThreadContext context, Block block, IRubyObject[] args, Block passed) {
    return out(given.call(context, in(args), passed));
  }

  @Override
  public boolean isRubyBlock() {
    return given.getBody().isRubyBlock();
  }

  @Override
  public ArgumentDescriptor[] getArgumentDescriptors() {
    return given.getBody().getArgumentDescriptors();
  }

  @Override
  public StaticScope getStaticScope() {
    return given.getBody().getStaticScope();
  }

  @Override
  public void setStaticScope(StaticScope scope) {
    given.getBody().setStaticScope(scope);
  }

  @Override
  public String getFile() {
    return given.getBody().getFile();
  }

  @Override
  public int getLine() {
    return given.getBody().getLine();
  }
}
