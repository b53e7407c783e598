# frozen_string_literal: true

require "j_future/testing"

RSpec.describe "the race detector" do
  programs = File.join(__dir__, "support/programs/races")

  def strict!(&block) = JFuture::Testing.strict!(&block)

  def race_in(&block)
    strict!(&block)
    nil
  rescue JFuture::RaceError => e
    e.message.gsub(__FILE__, "here")
  end

  it "finds each racy case on a pool of one, and no orderly one on any pool" do
    expect(in_runtime("load '#{programs}/report.rb'").out).to eq "[]\n[]\n"
  end

  it "does so when all is compiled, and JRuby can compile its probes", :process do
    result = in_process("-J-Djruby.jit.threshold=0", "-J-Djruby.jit.logging=true", "#{programs}/report.rb")
    # JRuby 10.1 fails by itself on some calls that have both keywords and a block.
    failures = result.err.lines.grep(%r{could not compile.*/races/(racy|subjects|unshared)}i)
    expect([result.out, failures]).to eq ["[]\n[]\n", []]
  end

  it "finds in random programs the races that their graphs have, and no others", :scale do
    result = in_runtime(<<~RUBY)
      require "#{programs}/all"
      outcomes = [1, 3, 200].flat_map do |size|
        JFuture::ExecutorFactory.create(name: pool = :"of\#{size}", max_pool_size: size, queue_size: 1_000)
        (1..500).map { |seed| RandomRuns.compare((size * 1_000) + seed, pool, roomy: size > 3) }
      end
      p outcomes.map(&:first).uniq.sort, outcomes.filter_map(&:last).min_by(&:size)
    RUBY
    expect(result.out).to eq "[0, 1, 2, 3]\nnil\n"
  end

  it "names the variable, both lines, where the futures were made, and a cure" do
    line = __LINE__
    load_done = -> { @rows = [1] }
    count_open = -> { @rows.to_a.size }
    pool = new_pool
    message = race_in do
      on(pool) { load_done.call }
      on(pool) { count_open.call }
    end
    expect(message.lines(chomp: true))
      .to match [/\ANothing orders two uses of @rows of one RSpec::\S+:\z/,
                 "  it is changed at here:#{line + 1}, by the future made at here:#{line + 5}",
                 "  it is read at here:#{line + 2}, by the future made at here:#{line + 6}",
                 start_with("Use a local variable or give each block an object of its own")]
  end

  it "names the line that has called an actor" do
    list = []
    actor = JFuture::Actor.new(-> { list << 1 })
    expect(race_in { [actor.call, list.size] }).to include "by the future made at here:#{__LINE__}"
  end

  it "names a pair of lines once, however often they race, and each pair" do
    sum = last = 0
    message = race_in do
      JFuture.map(1..100) do |number|
        sum += number
        last = number
      end
    end
    expect(message.scan(/local variable (\w+):/).flatten).to contain_exactly("sum", "last")
  end

  it "keeps a file's name as text" do
    program = eval("-> { n = 0; JFuture.map([1, 2]) { n += 1 } }", binding, "a\nb\e[0m.rb", 1) # rubocop:disable Style/EvalWithLocation
    expect(race_in { program.call }).to include("at a\\nb\\e[0m.rb:1").and(satisfy { _1.lines.size == 4 })
  end

  it "lets the test's own error or an unread failure win, and mentions the race" do
    sum = 0
    [-> { raise IOError }, -> { JFuture.new { raise IOError } }].each do |fail|
      expect { strict! { [JFuture.map([1, 2]) { |number| sum += number }, fail.call] } }
        .to raise_error(IOError).and output(/JFuture::RaceError: .* sum:/).to_stderr
    end
  end

  it "raises an inner test's race only there" do
    sum = 0
    inner = strict! { race_in { JFuture.map([1, 2]) { |number| sum += number } } }
    expect(inner).to include "sum"
  end

  it "does not hold what one test has done against the next" do
    sum = 0
    expect(Array.new(2) { race_in { JFuture.new { sum += 1 } } }).to eq [nil, nil]
  end

  it "leaves Threads alone in a test that makes no future" do
    sum = 0
    expect(race_in { Array.new(2) { Thread.new { sum += 1 } }.each(&:join) }).to be_nil
  end

  it "watches the files that are loaded after it, but not those from before, nor gems" do
    Dir.mktmpdir do |folder|
      files = { Before: "before.rb", After: "after.rb", InGem: "gems/counter-1.0/lib/counter.rb" }
      files.each do |name, file|
        FileUtils.mkdir_p(File.dirname(path = File.join(folder, file)))
        File.write(path, "module #{name}; def self.count = @count = 1; end")
      end
      expect(in_runtime(<<~RUBY).out).to eq "[After]\n"
        %w[#{folder}/before.rb j_future/testing #{folder}/after.rb #{folder}/#{files[:InGem]}].each { require _1 }
        p(#{files.keys}.map { Object.const_get(_1) }.select do |counter|
          JFuture::Testing.strict! { JFuture.map([1, 2]) { counter.count }.nil? }
        rescue JFuture::RaceError
          true
        end)
      RUBY
    end
  end

  it "watches the blocks of a main script that requires it", :process do
    result = in_process("-e", <<~RUBY)
      require "j_future/testing"
      JFuture::Testing.strict! { page = 1; JFuture.new { page.to_s }; page += 1 }
    RUBY
    expect(result.err).to include "JFuture::RaceError", "the local variable page"
  end

  it "is not loaded by the gem itself", :process do
    result = in_process("-J-verbose:class", "-rj_future", "-e", "p JFuture.map([1]) { _1 }")
    expect(result.out).to include("jfuture.core.cell.Cell ").and(satisfy { !_1.include?("jfuture.ruby.race") })
  end

  it "keeps no object alive that it has seen" do
    strict! do
      reference = await(JFuture.new(executor: new_pool) { [[1]].map { |list| weak(list << 2) }.first })
      expect(collected?(reference)).to be true
    end
  end

  it "needs memory in proportion to a map's items, and keeps none after the test", :scale do
    mutex = Mutex.new
    before = heap_bytes
    few, many = [10_000, 100_000].map do |count|
      sum = 0
      strict! { await(JFuture.map(1..count) { |number| mutex.synchronize { sum += number } && nil }) && heap_bytes }
    end
    expect([(many - few) / 90_000, heap_bytes - before]).to match [be < 2_000, be < 3_000_000]
  end
end
