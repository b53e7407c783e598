# frozen_string_literal: true

RSpec.describe "cancellation" do
  include_context "with a worker to cancel"

  it "takes effect once, and only on a pending future" do
    future = held
    expect([JFuture.cancel(future), JFuture.cancel(future), JFuture.cancel(settled(1)), JFuture.cancel(1)])
      .to eq [true, false, false, false]
    expect(error_of(future)).to be_a(JFuture::CancelledError).and be(error_of(future))
  end

  it "frees readers at once, while the block runs on" do
    future = on_pool { gate.pass || (log << JFuture.cancelled?) }
    gate.arrival
    reader = Thread.new { error_of(future) }
    JFuture.cancel(future)
    expect(reader.value).to be_a JFuture::CancelledError
    gate.open
    expect(log.pop).to be true
  end

  it "keeps queued work from starting, and frees its slot" do
    small = new_pool(1, queue_size: 1)
    held(executor: small)
    1000.times { JFuture.cancel(JFuture.new(executor: small) { log << :ran }) }
    last = JFuture.new(executor: small) { log.size }
    gate.open
    expect(await(last)).to eq 0
  end

  it "cancels a callback without its source, and a combinator without its inputs" do
    source = held(1)
    [source.on_complete { log << :ran }, JFuture.all(source)].each { |future| JFuture.cancel(future) }
    gate.open
    expect([await(source.on_complete { |n| n }), log.size]).to eq [1, 0]
  end

  it "is not seen outside a block, or by one that is not cancelled" do
    expect([JFuture.cancelled?, JFuture.check_cancelled!, await(on_pool do
                                                                  JFuture.cancelled?
                                                                end)]).to eq [false, nil, false]
  end

  it "raises in check_cancelled!" do
    future = on_pool do
      gate.pass
      JFuture.check_cancelled!
    rescue JFuture::CancelledError => e
      log << e.class
    end
    gate.arrival
    JFuture.cancel(future)
    gate.open
    expect(log.pop).to be JFuture::CancelledError
  end

  it "raises in the block's own waits on futures, but not in those of its ensure clause" do
    awaited = held
    future = on_pool do
      (log << Thread.current) && await(awaited)
    rescue JFuture::CancelledError
      log << :raised
    ensure
      log << await(JFuture.new(delay_millis: 20) { :cleaned })
    end
    cancel_when_blocked(future)
    expect([log.pop, log.pop, awaited.is_done?]).to eq [:raised, :cleaned, false]
  end

  it "does not interrupt a block that did not ask for it" do
    future = on_pool { gate.pass || (log << undisturbed?) }
    gate.arrival
    JFuture.cancel(future)
    gate.open
    expect(log.pop).to be true
  end
end
