# frozen_string_literal: true

RSpec.describe "context" do
  describe JFuture::Local do
    let!(:tenant) { described_class.new(:none) }
    let!(:pool) { new_pool(1) }

    def read(**options) = JFuture.new(executor: pool, **options) { tenant.value }

    it "has its default outside bind, also after an error" do
      expect(tenant.bind(nil) do
               [tenant.value, tenant.bind(:inner) do
                                tenant.value
                              end, tenant.value]
             end).to eq [nil, :inner, nil]
      expect { tenant.bind(:a) { raise IOError } }.to raise_error(IOError)
      expect([tenant.value, described_class.new.value]).to eq [:none, nil]
    end

    it "is captured where each kind of work is created" do
      source = tenant.bind(:source) { held }
      futures = tenant.bind(:a) do
        [read, read(lazy: true), read(delay_millis: 1), source.on_complete { tenant.value },
         JFuture.on_success(source) { tenant.value }, JFuture.recover(JFuture.new { raise IOError }) { tenant.value },
         JFuture.new { JFuture.new { tenant.value } }, JFuture.map([1]) { tenant.value }.on_complete(&:first),
         JFuture.retrying(backoff_millis: 0) { |attempt| attempt == 1 ? raise : tenant.value }]
      end
      stream = tenant.bind(:a) { JFuture.stream([1]) { tenant.value } }
      gate.open
      expect(tenant.bind(:reader) { await(JFuture.all(futures)) + stream.to_a }).to all(eq(:a))
    end

    it "does not stay on a reused worker" do
      tenant.bind(:a) { error_of(JFuture.new(executor: pool) { tenant.bind(:b) { Thread.exit } }) }
      expect(await(read)).to eq :none
    end

    it "is kept apart when a spare runs what a worker waits for" do
      handover = Queue.new
      outer = tenant.bind(:outer) { JFuture.new(executor: pool) { [await(handover.pop), tenant.value] } }
      handover << JFuture.all(read, tenant.bind(:inner) { read })
      expect(await(outer)).to eq [%i[none inner], :outer]
    end
  end

  describe "JFuture.propagate" do
    def with_hook(code) = in_runtime(<<~RUBY).out.lines(chomp: true)
      JFuture::ExecutorFactory.create(max_pool_size: 1)
      JFuture.withhold(:user)
      def with(value)
        before, Thread.current[:user] = Thread.current[:user], value
        yield
      ensure
        Thread.current[:user] = before
      end
      def user = Thread.current[:user]
      def error_of(future) = JFuture.await(JFuture.settled(future)).first.error
      JFuture.propagate(:user, capture: -> { user }) { |value, task| with(value) { task.call }; :ignored }
      #{code}
    RUBY

    it "carries state to blocks and callbacks, and keeps nested and later work apart" do
      expect(with_hook(<<~RUBY)).to eq ["[:a, :b]", "[:inner, :outer]", "nil", "nil"]
        source = with(:a) { JFuture.new { user } }
        p with(:b) { source.on_complete { |first| [first, user] } }
        p with(:outer) { JFuture.new { [JFuture.await(with(:inner) { JFuture.new { user } }), user] } }
        p JFuture.new { user }, user
      RUBY
    end

    it "replaces a hook of the same name, and nests the others in order" do
      expect(with_hook(<<~RUBY)).to eq ["[[1, 2], :block]", "nil"]
        order = []
        JFuture.propagate(:second, capture: -> { :second }) { |state, task| order << state; task.call }
        JFuture.propagate("user", capture: -> { [1, 2] }) { |state, task| order << state; task.call }
        JFuture.await(JFuture.new { order << :block })
        p order - [:second] if order[1] == :second
        p with(:a) { JFuture.new { user } }
      RUBY
    end

    it "keeps the block's own error, and fails the future if a hook misbehaves" do
      misuse = "the block of JFuture.propagate(:user) must call its task exactly once"
      expect(with_hook(<<~RUBY)).to eq ["own", misuse, misuse, "hook"]
        hooks = [proc { |_, task| task.call rescue nil }, proc {}, proc { |_, task| (task.call rescue task.call) }, proc { raise "hook" }]
        hooks.each do |hook|
          JFuture.propagate(:user, capture: -> {}, &hook)
          puts error_of(JFuture.new { raise "own" }).message
        end
      RUBY
    end

    it "refuses bad input" do
      expect { JFuture.propagate(:a) { 1 } }.to raise_error(ArgumentError, /missing option capture/)
      expect { JFuture.propagate(:a, capture: 1) { 1 } }.to raise_error(ArgumentError, /capture must be callable/)
      expect { JFuture.propagate(:a, capture: -> {}) }.to raise_error(ArgumentError, /needs a block/)
    end
  end

  describe "JFuture.subscribe" do
    let!(:name) { new_name.tap { |made| new_pool(1, name: made) } }
    let!(:events) { Queue.new }
    let!(:subscription) { JFuture.subscribe { |event| events << event if event.executor == name } }

    after { subscription.unsubscribe }

    it "tells of each run before its future settles" do
      await(JFuture.new(executor: name) { sleep 0.01 })
      expect(events.pop(true)).to have_attributes(source: "#{__FILE__}:#{__LINE__ - 1}", state: :fulfilled,
                                                  queued_millis: be >= 0, run_millis: be >= 10)
    end

    it "gives the state and the time in the queue" do
      cancelled = held(executor: name)
      failing = JFuture.new(executor: name) { raise IOError }
      gate.arrival
      JFuture.cancel(cancelled)
      await(JFuture.new(delay_millis: 10) { gate.open })
      error_of(failing)
      expect([events.pop, events.pop]).to match [have_attributes(state: :cancelled),
                                                 have_attributes(state: :failed, queued_millis: be >= 10)]
    end

    it "does not let a subscriber harm the future or the other subscribers" do
      broken = JFuture.subscribe { raise NotImplementedError }
      later = JFuture.subscribe { |event| events << :later if event.executor == name }
      expect([await(JFuture.new(executor: name) { 1 }), events.size]).to eq [1, 2]
    ensure
      [broken, later].each(&:unsubscribe)
    end

    it "stops after unsubscribe" do
      subscription.unsubscribe
      await(JFuture.new(executor: name) { 1 })
      expect(events).to be_empty
    end
  end
end
