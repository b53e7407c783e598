# frozen_string_literal: true

require "tmpdir"

RSpec.describe "how the gem extends JRuby's compiler" do
  around { |example| Dir.mktmpdir { |directory| (@directory = directory) && example.run } }

  def write(name, source) = File.join(@directory, name).tap { |path| File.write(path, source) }
  def in_bare_runtime(code) = with_runtime { |runtime| runtime.run_scriptlet("#{code}\nnil") }
  def refusal(reason) = have_attributes(success: false, err: include("LoadError", JRUBY_VERSION, reason, "=false"))

  let(:question) { "p(JFuture.new { false } ? :wrong : :right)\n" }
  let(:right) { have_attributes(success: true, out: ":right\n") }

  describe "for code that ran before the gem was loaded" do
    let(:early) do
      write("early.rb", <<~RUBY)
        def test(flag) = flag ? :wrong : :right
        def within(flag) = [1].map { flag || :right }.first
        def passing(name) = %i[a].count(name) == 1 ? :right : :wrong
        define_singleton_method(:defined) { |flag| flag ? :wrong : :right }
        KEPT = ->(flag) { flag ? :wrong : :right }
        def ask(no, name) = [test(no), within(no), passing(name), defined(no), KEPT.call(no)].uniq
        200.times { ask(false, :a) }
      RUBY
    end
    let(:late) do
      "require 'j_future'\np(*Array.new(200) { ask(JFuture.new { false }, JFuture.new { :a }) }.flatten.uniq)"
    end

    { "interpreted" => %w[-X-C], "compiled when hot" => %w[-J-Djruby.jit.background=false],
      "compiled with invokedynamic" => %w[-J-Djruby.jit.threshold=0 -J-Djruby.compile.invokedynamic=true] }
      .each do |mode, options|
      it "gives the value to what was #{mode}", :process do
        expect(in_process(*options, "-e", "load #{early.inspect}\n#{late}")).to right
      end
    end

    it "gives the value to files that define only a class, or only a module's own method" do
      test = "test(flag) = flag ? :wrong : :right"
      files = [write("type.rb", "class Type; def #{test}; end"), write("own.rb", "module Own; def self.#{test}; end")]
      expect(in_bare_runtime(<<~RUBY).out).to eq ":right\n:right\n"
        #{files}.each { |file| load file }
        [Type.new, Own].each { |one| one.test(false) }
        require "j_future"
        [Type.new, Own].each { |one| p one.test(JFuture.new { false }) }
      RUBY
    end

    it "gives the value to the Procs of a file that defines no method" do
      rules = write("rules.rb", "RULES = { read: [->(flag) { flag ? :wrong : :right }] }")
      expect(in_bare_runtime(<<~RUBY).out).to eq ":right\n"
        load #{rules.inspect}
        require "j_future"
        p RULES[:read].last.call(JFuture.new { false })
      RUBY
    end
  end

  describe "for the script that JRuby compiles before its first line runs", :process do
    it "goes on after the require with the script's variables, arguments, data and exit status" do
      script = write("main.rb", <<~RUBY)
        before = :kept
        def test(flag) = flag ? :wrong : :right
        at_exit { p :last }
        require "j_future"
        #{question}
        p test(JFuture.new { nil }), before, ARGV, DATA.read, __FILE__ == $0
        exit 3
        __END__
        data
      RUBY
      expect(in_process(script, "a"))
        .to have_attributes(success: false, err: "", out: %(:right\n:right\n:kept\n["a"]\n"data\\n"\ntrue\n:last\n))
    end

    it "goes on after a file that requires the gem, which stays required" do
      write("boot.rb", "require 'j_future'\n#{question}")
      result = in_process(write("main.rb", "require_relative 'boot'\n#{question}p require_relative('boot')"))
      expect(result).to have_attributes(success: true, out: ":right\n:right\nfalse\n")
    end

    it "goes on after a method that requires the gem, as Bundler.require does" do
      write("boot.rb", "module Boot; def self.gems = require('j_future') && :loaded; end")
      result = in_process(write("main.rb", "require_relative 'boot'\nanswer = Boot.gems\n#{question}p answer"))
      expect(result).to have_attributes(success: true, out: ":right\n:loaded\n")
    end

    it "reports the script's error with its line" do
      expect(in_process(write("main.rb", "require 'j_future'\nraise IOError, 'late'")))
        .to have_attributes(success: false, err: include("IOError", "late", "main.rb:2"))
    end

    it "refuses a script that cannot go on, and names the cure" do
      script = write("main.rb", "[1].each { require 'j_future' }\n#{question}")
      expect(in_process(script)).to refusal("jruby -rj_future")
      expect(in_process("-rj_future", script)).to right
    end
  end

  describe "beside JRuby's own tools", :process do
    it "works with --debug, where Coverage counts the same lines as without futures" do
      file = write("covered.rb", "def pick(flag)\n  if flag\n    :wrong\n  else\n    :right\n  end\nend\n")
      result = in_process("--debug", "-e", <<~RUBY)
        require "coverage"
        Coverage.start
        require "j_future"
        load #{file.inspect}
        p pick(JFuture.new { false }), Coverage.result.fetch(#{file.inspect}).values_at(1, 2, 4)
      RUBY
      expect(result.out).to eq ":right\n[1, 0, 1]\n"
    end

    it "works when every file is compiled as it is loaded" do
      expect(in_process("-X+C", "-e", "require 'j_future'\nload #{write("late.rb", question).inspect}")).to right
    end

    it "refuses a file that jrubyc has compiled" do
      write("built.rb", question)
      in_process("-C", @directory, "-rjruby/compiler", "-e", "JRuby::Compiler.compile_argv(%w[built.rb])")
      expect(in_process("-C", @directory, "-rj_future", "-e", "load './built.class'")).to refusal("jrubyc")
    end

    it "refuses the option that prefers compiled files" do
      expect(in_process("-J-Djruby.aot.loadClasses=true", "-e", "require 'j_future'")).to refusal("aot.loadClasses")
    end

    it "leaves the compiler alone if it is told to" do
      expect(in_process("-J-Dj_future.conditions=false", "-rj_future", "-e", question).out).to eq ":wrong\n"
    end
  end

  it "refuses a runtime whose builder is another's, as Prism's is" do
    expect { in_bare_runtime(<<~RUBY) }.to raise_error(/LoadError.*only the default parser's compiler/)
      require "jruby"
      JRuby.runtime.getIRManager.setBuilderFactory(Class.new(org.jruby.ir.builder.IRBuilderFactory).new)
      require "j_future"
    RUBY
  end

  it "works in a second runtime, and leaves a third alone" do
    expect(in_runtime("eval #{question.inspect}").out).to eq ":right\n"
    expect(in_bare_runtime("require 'jruby'; puts JRuby.runtime.getIRManager.getBuilderFactory.java_class.name").out)
      .to eq "org.jruby.ir.builder.IRBuilderFactory\n"
  end
end
