# frozen_string_literal: true

RSpec.describe "a job that returns its own next run" do
  # There are enough to outweigh the half megabyte that JRuby takes for code which runs for the first time.
  let(:runs) { 100_000 }

  def tick(left, **options)
    JFuture.new(**options) { left.zero? ? gate.pass(:last) : tick(left - 1, **options) }
  end

  def chained_tick(left)
    JFuture.new { left }.on_complete { left.zero? ? gate.pass(:last) : chained_tick(left - 1) }
  end

  def expect_no_chain
    before = heap_bytes
    first = yield
    gate.arrival
    kept = heap_bytes - before
    gate.open
    expect(await(first)).to be :last
    expect(kept / runs).to be < 25
  end

  it("keeps no chain", :scale) { expect_no_chain { tick(runs) } }
  it("keeps none with a delay", :scale) { expect_no_chain { tick(runs, delay_millis: 0.001) } }
  it("keeps none through a callback", :scale) { expect_no_chain { chained_tick(runs) } }

  it "keeps none on a registered executor", :scale do
    Factory.register(name = new_name, own(java.util.concurrent.Executors.new_fixed_thread_pool(2)))
    expect_no_chain { tick(runs, executor: name) }
  end

  it "keeps none while the pool's only worker waits for it", :scale do
    pool = new_pool(1)
    expect_no_chain { on(pool) { await(tick(runs, executor: pool)) } }
  end

  describe "whose runs are held by the program" do
    let!(:last) { JFuture::Promise.new }
    let!(:chain) do
      pool = new_pool(1)
      made = []
      step = lambda do |left|
        future = on(pool) { left.zero? ? gate.pass(last.future) : step.call(left - 1) }
        made[9 - left] = future
      end
      await(on(pool) { [step.call(9)] })
      gate.arrival
      made
    end

    it "settles every one of them" do
      callback = chain[5].on_complete { |value| [value] }
      expect(chain.map(&:is_done?)).to all(be(false))
      gate.open
      last.fulfill(:value)
      expect([await(chain.first), await(callback)]).to eq [:value, [:value]]
      expect(chain.map(&:is_done?)).to all(be(true))
      expect(JFuture.cancel(chain[3])).to be false
    end

    it "cancels a run and those before it, and no later one" do
      expect(JFuture.cancel(chain[5])).to be true
      gate.open
      last.fulfill(:value)
      await(chain[6])
      expect(chain.map { |future| JFuture.outcome(future).state }).to eq ([:cancelled] * 6) + ([:fulfilled] * 4)
    end
  end
end
