# frozen_string_literal: true

require_relative "rails_helper"
require "j_future/testing"

RSpec.describe "what an application keeps on a thread under Rails" do
  include_context "with thread keys"

  def store = ActiveSupport::IsolatedExecutionState

  it "is the same record, and a copy of what holds it" do
    person = Person.first
    expect(with_value([person, Time.zone.now, 1.day]) { |list| list.first(3).tap { list.clear } })
      .to match [be(person), be(here[key][1]), be(here[key][2])]
  end

  it "is a copy that works, if it is one of Rails' own containers" do
    values = [{ a: [1] }.with_indifferent_access, ActionController::Parameters.new(a: 1), "<b>".html_safe, "a".inquiry]
    expect(with_value(values) { |table, params, html, word| [table[:a] << 2, params[:a], html.html_safe?, word.a?] })
      .to eq [[1, 2], 1, true, true]
    expect(values.first[:a]).to eq [1]
  end

  it "is no connection" do
    expect { with_value(Person.lease_connection) }.to raise_error(JFuture::ContextError, /holds a resource/)
  end

  describe "in IsolatedExecutionState" do
    after { [key, other].each { |name| store.delete(name) } }

    it "is a copy, and ends with the block" do
      store[key] = [1]
      expect([run { store[other] = store[key] << 2 }, run { [store[key], store[other]] }]).to eq [[1, 2], [[1], nil]]
    end

    it "is held back if it is a resource, until its key is carried" do
      lock = store[key] = Mutex.new
      expect(run { store[key] ||= :own }).to eq :own
      expect { run { store[key] } }
        .to raise_error(JFuture::ContextError, /IsolatedExecutionState\[:#{key}\] at #{__FILE__}:#{__LINE__ - 1},/)
      JFuture.carry(key)
      expect(run { store[key] }).to be lock
    end

    it "is there with isolation_level = :fiber", :process do
      expect(in_runtime(<<~RUBY).out).to eq "[[1, 2], [1]]\n"
        %w[logger active_support active_support/isolated_execution_state].each { |name| require name }
        (store = ActiveSupport::IsolatedExecutionState).isolation_level = :fiber
        store[:list] = [1]
        p [JFuture.await(JFuture.new { store[:list] << 2 }), store[:list]]
      RUBY
    end
  end

  describe "in a thread_mattr" do
    after { Settings.account = nil }

    it "ends with the block that sets it, on a worker and inline" do
      set = proc { Settings.account = :left }
      await(JFuture.all(on(pool, &set), JFuture::Testing.inline! { on(pool, &set) }))
      on_worker = pool.submit(java.util.concurrent.Callable.impl { Settings.account }).get
      expect([Settings.account, await(on(pool) { Settings.account }), on_worker]).to eq [nil, nil, nil]
    end

    it "is a copy, if it is a Hash or an Array" do
      Settings.account = []
      expect([await(JFuture.new { Settings.account << 1 }), Settings.account]).to eq [[1], []]
    end

    it "is held back if it is a resource, until its name is withheld" do
      stub_const("Clients", Class.new).thread_mattr_accessor(key)
      Clients.public_send(:"#{key}=", Mutex.new)
      expect { run { Clients.public_send(key) } }.to raise_error(JFuture::ContextError, /the thread_mattr #{key} at/)
      JFuture.withhold(key)
      expect(run { Clients.public_send(key) }).to be_nil
    end

    it "is nil where the creator has put that in place of the default" do
      stub_const("Late", Class.new).thread_mattr_accessor(:plan, default: :free)
      expect(await(JFuture.new { Late.plan })).to eq :free
      Late.plan = nil
      expect(await(JFuture.new { Late.plan })).to be_nil
    end
  end

  it "gives a block a new Current, which shares nothing but the attributes' values" do
    stub_const("Custom", Class.new(ActiveSupport::CurrentAttributes)).class_eval do
      # First, because Rails 7.2 makes this thread's instance as soon as the class gets a public method.
      def initialize
        super
        @client = Object.new
      end

      attribute :list
      attr_reader :client
    end
    Custom.list = []
    list, client = await(JFuture.new { [Custom.list, Custom.instance.client] })
    expect(list).to be Custom.list
    expect([client, Custom.instance.client].compact.uniq.size).to eq 2
  end

  {
    "`resets`" => ->(type, note) { type.resets { note.call } },
    "`before_reset`" => ->(type, note) { type.before_reset { note.call } },
    "own `reset`" => ->(type, note) { type.define_method(:reset) { note.call && super() } },
    "own `attributes=`" => ->(type, note) { type.define_method(:attributes=) { |all| note.call && super(all) } }
  }.each do |name, customize|
    it "runs a Current's #{name} at a block's end, also if that is added after its first use" do
      stub_const("Resetting", Class.new(ActiveSupport::CurrentAttributes)).attribute(:mark)
      await(JFuture.new(executor: pool) { Resetting.mark = 1 })
      threads = Queue.new
      customize.call(Resetting, -> { threads << Thread.current })
      ActiveSupport::CurrentAttributes.clear_all
      threads.clear
      worker = await(JFuture.new(executor: pool) { (Resetting.mark = 2) && Thread.current })
      expect(Array.new(threads.size) { threads.pop }).to include worker
    ensure
      ActiveSupport::CurrentAttributes.clear_all
    end
  end

  it "passes a Current on to a block's blocks, unless the block has reset all of them" do
    Current.user = "ada"
    nested = -> { await(JFuture.new { Current.user }) }
    expect([run(&nested), run { ActiveSupport::CurrentAttributes.clear_all && [Current.user, nested.call] }])
      .to eq ["ada", [nil, nil]]
  end

  it "does not pass a variable of the executor's callbacks to the next block" do
    seen = Queue.new
    executor = Class.new(Rails.application.executor) { to_run { seen << (@mark ||= Object.new) } }
    allow(Rails.application).to receive(:executor).and_return(executor)
    2.times { run { nil } }
    expect(seen.pop).not_to be seen.pop
  end

  it "leaves nothing of a Current that has no `resets` on the worker" do
    stub_const("Plain", Class.new(ActiveSupport::CurrentAttributes)).attribute(:mark)
    ActiveSupport::CurrentAttributes.clear_all
    await(JFuture.new(executor: pool) { Plain.mark = 1 })
    expect(await(JFuture.new(executor: pool) { Plain.mark })).to be_nil
  end
end
