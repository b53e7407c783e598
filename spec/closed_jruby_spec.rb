# frozen_string_literal: true

RSpec.describe "a JRuby that lacks the private fields that the gem reads", :process do
  # A copy of the gem that asks for fields by a name that no JRuby has.
  def in_blind_copy(code, *options, kept:)
    with_checkout do |checkout|
      FileUtils.rm_f(File.join(checkout, "lib/j_future/j_future.jar"))
      source = File.join(checkout, "ext/jfuture/ruby/internals/PrivateField.java")
      blind = %[getDeclaredField(name.endsWith("#{kept}") ? name : name + "Gone")]
      File.write(source, File.read(source).sub!("getDeclaredField(name)", blind))
      in_process(*options, "-r", File.join(checkout, "lib/j_future"), "-e", code)
    end
  end

  it "refuses to load without the tables of a thread's state" do
    expect(in_blind_copy("p 1", kept: "Nothing"))
      .to have_attributes(success: false, err: include("j_future cannot reach the state of threads on this JRuby"))
  end

  it "refuses to load without the compiler's, and names the JRuby and the way out" do
    expect(in_blind_copy("p 1", kept: "LocalVariables"))
      .to have_attributes(success: false, err: include("LoadError", JRUBY_VERSION, "j_future.conditions=false"))
  end

  it "then runs futures, cancels cooperatively, warns that it cannot interrupt, and reports at exit" do
    result = in_blind_copy(<<~RUBY, "-J-Dj_future.conditions=false", kept: "LocalVariables")
      JFuture::ExecutorFactory.create(name: :one, max_pool_size: 1)
      p JFuture.new(executor: :one) { JFuture.new(executor: :one) { 1 } + 1 }.on_complete { |n| n * 10 }
      p JFuture.scope { JFuture.map(1..3) { |n| n * n } }

      warnings, started, gate, seen = Array.new(4) { Queue.new }
      Warning.define_singleton_method(:warn) { |text, **| warnings << text }
      waiting = JFuture.new(interruptible: true) { started << true; seen << [gate.pop, JFuture.cancelled?] }
      started.pop
      JFuture.cancel(waiting)
      puts warnings.pop[/j_future.*/]
      gate << :not_interrupted
      p seen.pop

      Thread.current[:tenant] = :acme
      look = proc { [Thread.current[:tenant], Thread.current[:left]].tap { Thread.current[:left] = 1 } }
      p JFuture.map(1..2, executor: :one, &look)

      UNREAD = JFuture::Promise.new.tap { |promise| promise.fail(IOError.new("lost")) }
    RUBY

    expect(result.out.lines(chomp: true))
      .to eq ["20", "[1, 4, 9]", "j_future: cannot interrupt a block on this JRuby", "[:not_interrupted, true]",
              "[[:acme, nil], [:acme, nil]]"]
    expect(result.err).to include "a future failed and nothing read it: lost (IOError)"
    expect(result.success).to be true
  end
end
