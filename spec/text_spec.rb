# frozen_string_literal: true

RSpec.describe "a name with control characters" do
  let!(:name) { "#{new_name}\nPool forged\e[2J\u2028" }
  let!(:pool) { own(Factory.create(name: name, max_pool_size: 1, queue_size: 0)) }

  def be_escaped = include('\nPool forged\e[2J\u2028').and(satisfy { !_1.match?(/^Pool forged|[\e\u2028]/) })

  it "is escaped in a dump, a thread's name, an inspect and each message" do
    busy = held(executor: name, access_timeout_millis: 1)
    texts = [JRuby.reference(gate.arrival).native_thread.name, JFuture.dump, pool.inspect, error_of(busy).message,
             Factory.create_throttled(name: new_name, limit: 1, on: name).inspect]
    expect(texts).to all(be_escaped)
    expect { on(name) { 1 } }.to raise_error(Rejected) { expect(_1.message).to be_escaped }
    expect { on("#{name}?") { 1 } }.to raise_error(ArgumentError) { expect(_1.message).to be_escaped }
  end

  it "is escaped as a block's file, and as an actor's method" do
    from_file = instance_eval("JFuture.new(access_timeout_millis: 1) { gate.pass }", name) # rubocop:disable Style/EvalWithLocation
    target = Object.new.tap { _1.define_singleton_method(name, &gate.method(:pass)) }
    call = JFuture::Actor.new(target).__send__(name)
    expect(error_of(from_file).message).to be_escaped
    expect { await(call, timeout_millis: 1) }.to raise_error(TimeoutException) { expect(_1.message).to be_escaped }
  end

  it "is escaped in the report of a failure", :process do
    expect(in_process("-rj_future", "-e", "F = JFuture.new { raise #{name.dump} }; Thread.pass until F.is_done?").err)
      .to be_escaped
  end
end
