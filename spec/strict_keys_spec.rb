# frozen_string_literal: true

require "pp" # rubocop:disable Lint/RedundantRequireStatement -- only a call of pp would load it
require "set"
require "j_future/testing"

RSpec.describe "JFuture::Testing.strict! and thread state" do
  # The key of this example alone, since pools keep what blocks leave on them.
  let!(:key) { new_name }

  after do
    Thread.current[key] = nil
    Thread.current.thread_variable_set(key, nil)
  end

  # What strict! says of the block, while this thread has the key. The block gets the key.
  def complaint(**options)
    Thread.current[key] = :acme
    JFuture::Testing.strict!(**options) { yield key }
    nil
  rescue JFuture::Testing::StrictError => e
    e
  end

  def tenant(key) = Thread.current[key]

  it "names the key, the line of the read, the block and the cure" do
    read_at = method(:tenant).source_location.join(":")
    error = complaint { |key| JFuture.new { tenant(key) } }
    expect(error.message).to include("Thread.current[:#{key}] was read at #{read_at}.",
                                     "the block at #{__FILE__}:#{__LINE__ - 2},", "JFuture.carry(:#{key})", "ignore:")
    expect(error.backtrace.first).to start_with read_at
  end

  it "names each key once" do
    error = complaint do |key|
      Thread.current.thread_variable_set(key, 1)
      3.times { JFuture.new { [tenant(key), Thread.current.thread_variable_get(key)] } }
    end
    expect(error.message.scan(/^(.*) was read at/).flatten).to eq ["Thread.current[:#{key}]",
                                                                   "The thread variable :#{key}"]
    expect(error.message).to include "JFuture.propagate"
  end

  {
    "with fetch" => ->(key) { JFuture.new { Thread.current.fetch(key, :default) } },
    "with key?" => ->(key) { JFuture.new { Thread.current.key?(key) } },
    "by a String" => ->(key) { JFuture.new { Thread.current[key.to_s] } },
    "before a default is stored" => ->(key) { JFuture.new { Thread.current[key] ||= :public } },
    "in a callback" => ->(key) { JFuture.new { 1 }.on_complete { Thread.current[key] } },
    "in a map" => ->(key) { JFuture.map([1]) { Thread.current[key] } },
    "in an actor" => ->(key) { JFuture::Actor.new(proc { Thread.current[key] }).call },
    "in a block's scope" => ->(key) { JFuture.new { JFuture.scope { Thread.current[key] } } },
    "in a block's own future" => ->(key) { JFuture.new { JFuture.new { Thread.current[key] } } },
    "of a value that is false" => ->(key) { (Thread.current[key] = false) || JFuture.new { Thread.current[key] } },
    "of a key that the outer block has set" => lambda { |key|
      Thread.current[key] = nil
      JFuture.new { (Thread.current[key] = 1) && JFuture.new { Thread.current[key] } }
    },
    "of a thread variable in a block's Fiber" => lambda { |key|
      Thread.current.thread_variable_set(key, 1)
      JFuture.new { Fiber.new { Thread.current.thread_variable_get(key) }.resume }
    }
  }.each do |kind, test|
    it("finds a read #{kind}") { expect(complaint(&test).message).to include key.inspect }
  end

  it "finds a read that got the right value only because an earlier block had left it" do
    pool = new_pool
    name = key
    await(on(pool) { Thread.current[name] = :acme })
    expect(complaint { expect(await(on(pool) { Thread.current[name] })).to eq :acme }).not_to be_nil
  end

  it "finds a read that got the right value only because the pool was full" do
    pool = new_pool(queue_size: 0, fallback_policy: :caller_runs)
    held(executor: pool) && gate.arrival
    expect(complaint { |key| expect(await(on(pool) { Thread.current[key] })).to eq :acme }).not_to be_nil
  end

  {
    "a block that does not read the key" => ->(_) { JFuture.new { 1 } },
    "a block that sets the key first" => ->(key) { JFuture.new { (Thread.current[key] = 1) && Thread.current[key] } },
    "a key that the creator has set to nil" => ->(key) { (Thread.current[key] = nil) || JFuture.new { tenant(key) } },
    "a key that the creator got only later" =>
      ->(key) { (Thread.current[key] = nil) || (JFuture.new { tenant(key) } && Thread.current[key] = 1) },
    "a read by the test itself" => ->(key) { JFuture.scope { Thread.current[key] } },
    "a read of another thread's key" => ->(key) { JFuture.new(arg: Thread.current) { |creator| creator[key] } },
    "a read in a Fiber, which would not see the key anyway" =>
      ->(key) { JFuture.new { Fiber.new { Thread.current[key] }.resume } },
    "a thread variable that only has a key's name" => lambda { |key|
                                                        JFuture.new do
                                                          Thread.current.thread_variable_get(key)
                                                        end
                                                      },
    "inline mode" => ->(key) { JFuture::Testing.inline! { JFuture.new { Thread.current[key] } } },
    "RSpec's and Ruby's own keys" => lambda { |_|
      use = proc { [expect(1).to(eq(1)), Set[1].inspect, PP.pp([1], +"")] }
      use.call && JFuture.new(&use)
    }
  }.each do |kind, test|
    it("accepts #{kind}") { expect(complaint { instance_exec(key, &test) }).to be_nil }
  end

  it "does not take what an earlier block has left for state of the outer block" do
    pool = new_pool
    left = :"#{key}_left"
    await(on(pool) { Thread.current[left] = 1 })
    expect(complaint { on(pool) { JFuture.new { Thread.current[left] } } }).to be_nil
  end

  it "ignores the keys that it is told to, also in an inner test" do
    expect(complaint(ignore: [key]) { |key| JFuture.new { tenant(key) } }).to be_nil
    expect(complaint(ignore: [key.to_s]) { |key| JFuture::Testing.strict! { JFuture.new { tenant(key) } } }).to be_nil
  end

  it "keeps tests on other threads apart" do
    other = Thread.new { complaint { |key| gate.pass || JFuture.new { tenant(key) } } }
    gate.arrival
    expect(complaint { JFuture.new { 1 } }).to be_nil
    gate.open
    expect(other.value.message).to include key.inspect
  end

  it "raises an unread failure first, and warns of the key that may have caused it" do
    expect { complaint { |key| JFuture.new { tenant(key).upcase } } }
      .to raise_error(NoMethodError).and output(/\Aj_future: Thread.current\[:#{key}\] was read/).to_stderr
  end

  it "warns of the key when the test itself has failed" do
    expect { complaint { |key| await(JFuture.new { tenant(key) }).upcase } }
      .to raise_error(NoMethodError).and output(/JFuture.carry\(:#{key}\)/).to_stderr
  end

  it "leaves Thread's methods as they were for their callers" do
    complaint { nil }
    expect([Thread.current.fetch(:absent) { |name| name }, Thread.current.fetch(key), Thread.current[:absent]])
      .to eq [:absent, :acme, nil]
    expect { complaint { await(JFuture.new { Thread.current[1] }) } }.to raise_error(TypeError)
    expect { complaint { await(JFuture.new { Thread.current.fetch(:absent) }) } }.to raise_error(KeyError)
  end

  context "with hooks" do
    include_context "with another library"

    def complaints(libraries, code) = printed(["j_future", *libraries], <<~RUBY)
      def check(&test)
        JFuture::Testing.strict! { JFuture.new { test.call; JFuture.await(JFuture.new(&test)) } }
        puts "fine"
      rescue JFuture::Testing::StrictError => e
        puts e.message[/:\\w+/]
      end
      #{code}
    RUBY

    it "accepts what carry and propagate bring, with or without isolate_blocks" do
      expect(complaints([], <<~RUBY)).to eq %w[fine fine fine :logged :lost] * 4
        %i[carried hooked logged lost].each { Thread.current[_1] = 1 }
        Thread.current[:filled] = { user: 1 }
        JFuture.carry(:carried)
        JFuture.propagate(:a, capture: -> { Thread.current[:hooked] }) { |value, task| Thread.current[:hooked] = value; task.call }
        JFuture.propagate(:b, capture: -> { 1 }) { |user, task| (Thread.current[:filled] ||= {})[:user] = user; task.call }
        JFuture.propagate(:c, capture: -> { Thread.current[:logged] }) { |_, task| Thread.current[:logged]; task.call }
        [false, false, true, true].each do |on|
          JFuture.isolate_blocks = on
          %i[carried hooked filled logged lost].each { |key| check { Thread.current[key] } }
        end
      RUBY
    end

    it "accepts the gems that are carried by themselves" do
      libraries = %w[request_store sentry-ruby i18n active_support
                     active_support/core_ext/module/attribute_accessors_per_thread]
      expect(complaints(libraries, <<~RUBY)).to eq %w[fine]
        Sentry.init { |config| config.background_worker_threads = 0 }
        class Account; thread_mattr_accessor :current; end
        use = proc { [RequestStore.store[:a] = 1, Sentry.set_tags(a: 1), I18n.locale, Account.current ||= 1] }
        use.call
        check(&use)
      RUBY
    end

    it "hooks nothing until it is first used" do
      expect(printed(%w[j_future jruby], <<~RUBY)).to eq %w[false true]
        hooked = -> { JRuby.reference(Thread).search_method("[]").java_class.name.start_with?("jfuture") }
        puts hooked.call, JFuture::Testing.strict!(&hooked)
      RUBY
    end
  end
end
