# frozen_string_literal: true

# Both settings are for the whole runtime, so each example has a runtime of its own.
RSpec.describe "what a block finds on its thread" do
  include_context "with another library"

  def printed(code)
    result = script(%w[j_future], "def here = Thread.current\n#{code}")
    expect(result.err).to eq ""
    result.out.lines(chomp: true)
  end

  describe "with JFuture.carry" do
    it "is its creator's value, in every kind of work" do
      expect(printed(<<~RUBY)).to eq ["[:acme]", "11"]
        JFuture.carry(:tenant)
        see = proc { here[:tenant] }
        ticks = Queue.new
        here[:tenant] = :acme
        job = JFuture.every(interval_millis: 1) { ticks << see.call }
        futures = [JFuture.new(&see), JFuture.new(lazy: true, &see), JFuture.new(delay_millis: 1, &see),
                   JFuture.new { 1 }.on_complete(&see), JFuture.recover(JFuture.new { raise IOError }, &see),
                   JFuture.new { JFuture.new(&see) }, JFuture.map([1], &see), JFuture::Actor.new(see).call,
                   JFuture.retrying(backoff_millis: 0) { |attempt| attempt == 1 ? raise : see.call }]
        stream = JFuture.stream([1], &see)
        here[:tenant] = :reader
        seen = [JFuture.await(JFuture.all(futures)), stream.to_a, ticks.pop].flatten
        JFuture.cancel(job)
        p seen.uniq, seen.size
      RUBY
    end

    it "is nil where the creator's is, whatever the worker had, and the worker gets its own back" do
      expect(printed(<<~RUBY)).to eq ["nil", "nil", "[:stale, false]"]
        JFuture.carry(:tenant, "user")
        on_bare_worker { here[:tenant] = :stale }
        p run { here[:tenant] }
        here[:tenant] = nil
        p run { here[:tenant].tap { here[:tenant] = here[:user] = :left } }
        JFuture.await(JFuture.settled(JFuture.new { here[:user] = :left; raise IOError }))
        puts on_bare_worker { [here[:tenant], here.key?(:user)] }
      RUBY
    end

    it "is a copy of a Hash or an Array, for each run, as it was when the future was made" do
      expect(printed(<<~RUBY)).to eq ["[[[1, 2], [:a, :b]], [[1, 2], [:a, :b]]]", "[[1, 3], [:a]]", "[true, true]"]
        JFuture.carry(:list, :table)
        value = Object.new
        here[:list], here[:table] = [1], { a: value }
        change = proc { [here[:list] << 2, here[:table].merge!(b: 1).keys] }
        twice = JFuture::Promise.new
        runs = [twice.future.on_complete(&change), JFuture.map([1, 2], &change)]
        here[:list] << 3
        twice.fulfill(1)
        p runs.last if runs.first == runs.last.first
        inline(&change)
        p [here[:list], here[:table].keys]
        p [run { here[:table][:a] }.equal?(value), inline { here[:table][:a] }.equal?(value)]
      RUBY
    end

    it "keeps a collection's class, default and frozenness, and does not wait for a future" do
      expect(printed(<<~RUBY)).to eq ["[Rights, :own, 0, true, true, false]"]
        JFuture.carry(:rights, :counts, :same, :fixed, :pending)
        class Rights < Array
          attr_accessor :owner
        end
        here[:rights] = Rights.new.tap { |rights| rights.owner = :own }
        here[:counts], here[:same], here[:fixed] = Hash.new(0), {}.compare_by_identity, [].freeze
        here[:pending] = JFuture::Promise.new.future
        p(run do
          [here[:rights].class, here[:rights].owner, here[:counts][:none], here[:same].compare_by_identity?,
           here[:fixed].frozen?, here[:pending].is_done?]
        end)
      RUBY
    end

    it "is there for a hook of propagate, even an earlier one, and adds to the keys of earlier calls" do
      expect(printed(<<~RUBY)).to eq ["[1, 2]"]
        JFuture.propagate(:carry, capture: -> {}) { |_, task| p [here[:a], here[:b]]; task.call }
        JFuture.carry(:a)
        JFuture.carry(:b, :a)
        here[:a], here[:b] = 1, 2
        run { nil }
      RUBY
    end

    it "refuses what is no key, and then carries none of that call's" do
      expect(printed(<<~RUBY)).to match ["a key must be a Symbol or a String, not 1", /wrong number/, "nil"]
        [[:a, 1], []].each { |keys| JFuture.carry(*keys) rescue puts $!.message }
        here[:a] = 1
        p run { here[:a] }
      RUBY
    end
  end

  describe "with JFuture.isolate_blocks" do
    let(:helpers) { <<~RUBY }
      def state = [here.keys.sort, here.thread_variables.sort, here.instance_variables, Fiber.current.instance_variables]
      def litter
        here[:local] = here.thread_variable_set(:variable, 1)
        [here, Fiber.current].each { |owner| owner.instance_variable_set(:@field, 1) }
      end
    RUBY

    it "is nothing but what is carried, and nothing stays" do
      expect(printed(<<~RUBY)).to eq ["false", "true", "[[:tenant], [], [], []]", "[[], [], [], []]", "true"]
        #{helpers}
        p JFuture.isolate_blocks
        JFuture.carry(:tenant)
        JFuture.isolate_blocks = true
        p JFuture.isolate_blocks
        here[:tenant] = here[:private] = :acme
        JFuture.await(JFuture.settled(JFuture.new { litter; raise IOError }))
        p run { state.tap { litter } }
        puts on_bare_worker { state }
        before = on_bare_worker { litter && state }
        p run { state.flatten == [:tenant] } && on_bare_worker { state } == before
      RUBY
    end

    it "is not its reader's, on a full pool, until the setting is turned off" do
      expect(printed(<<~RUBY)).to eq ["[false, nil]", "[true, :reader]"]
        nested = lambda do
          run do
            reader = here
            here[:user] = :reader
            run { [here == reader, here[:user]] }
          end
        end
        2.times { JFuture.isolate_blocks = true }
        p nested.call
        JFuture.isolate_blocks = false
        p nested.call
      RUBY
    end

    it "is not its reader's where there is no spare thread, nor that of a thread which settles its source" do
      expect(printed(<<~RUBY)).to eq ["[[true, nil], :reader]", "[nil, :settler]"]
        JFuture.isolate_blocks = true
        single = java.util.concurrent.Executors.new_single_thread_executor
        p(run(executor: single) do
          reader = here
          here[:user] = :reader
          [run(executor: single) { [here == reader, here[:user]].tap { here[:user] = :nested } }, here[:user]]
        end)
        single.shutdown
        source = JFuture::Promise.new
        direct = java.util.concurrent.Executor.impl { |_, task| task.run }
        callback = source.future.on_complete(executor: direct) { here[:user].tap { here[:user] = :callback } }
        settler = Thread.new { (here[:user] = :settler) && source.fulfill(1) && here[:user] }
        p [callback, settler.value]
      RUBY
    end

    it "is its creator's where it runs on its creator, who keeps it as it was" do
      expect(printed(<<~RUBY)).to eq ["[:creator, 2]", "[:creator, 2]", "[:creator, 2, [1], false, false]"]
        #{helpers}
        JFuture.isolate_blocks = true
        here[:user], here[:list] = :creator, [1]
        here.thread_variable_set(:level, 2)
        guest = proc do
          seen = [here[:user], here.thread_variable_get(:level)]
          here[:user] = here[:local] = here.thread_variable_set(:level, here.thread_variable_set(:variable, 3))
          here[:list] << 2
          seen
        end
        p inline(&guest)
        JFuture::ExecutorFactory.create(name: :full, max_pool_size: 1, queue_size: 0, fallback_policy: :caller_runs)
        gate = Queue.new
        JFuture.new(executor: :full) { gate.pop }
        p run(executor: :full, &guest)
        gate.close
        p [here[:user], here.thread_variable_get(:level), here[:list], here.key?(:local), here.thread_variable?(:variable)]
      RUBY
    end

    it "refuses what is neither true nor false" do
      expect { JFuture.isolate_blocks = "false" }
        .to raise_error(ArgumentError, 'isolate_blocks must be true or false, not "false"')
      expect(JFuture.isolate_blocks).to be false
    end
  end
end
