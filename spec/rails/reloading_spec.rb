# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "code reloading" do
  def reload = Rails.application.reloader.reload!

  def reload_waiting?
    ActiveSupport::Dependencies.interlock.raw_state { |threads| threads.values.any? { |one| one[:purpose] == :unload } }
  end

  it "autoloads inside a block" do
    reload
    expect(get("/hook", {}, "spec.hook" => -> { JFuture.all(Array.new(8) { JFuture.new { LateArrival.name } }).uniq }))
      .to eq '["LateArrival"]'
  end

  it "waits for a request whose future is still queued, behind other work" do
    pool = new_pool(1)
    before = LateArrival
    pool.execute { gate.pass }
    JFuture.new(executor: pool) { :unrelated }
    queued = new_gate.tap(&:open)
    hook = -> { queued.pass([JFuture.new(executor: pool) { LateArrival.equal?(before) }]) }
    request = Thread.new { get("/hook", {}, "spec.hook" => hook) }
    queued.arrival
    reloader = Thread.new { reload }
    wait_until { reload_waiting? }
    gate.open
    expect([request.value, reloader.join && LateArrival.equal?(before)]).to eq ["[true]", false]
  end

  it "lets a request's block through on a Rails whose lock calls its holders owners" do
    lock = ActiveSupport::Dependencies.interlock.instance_variable_get(:@lock)
    original = lock.method(:raw_state)
    lock.define_singleton_method(:raw_state) do |&look|
      original.call { |all| look.call(all.transform_values { _1.transform_keys(thread: :owner) }) }
    end
    running = JFuture.new { gate.pass || await(JFuture.new { :inner }) }
    gate.arrival
    reloader = Thread.new { reload }
    wait_until { reload_waiting? }
    expect([gate.open && await(running), ActiveSupport::Dependencies.interlock.unloading { await(JFuture.new { 1 }) }])
      .to eq [:inner, 1]
    reloader.join
  ensure
    lock.singleton_class.remove_method(:raw_state)
  end

  it "waits for a running block" do
    running = JFuture.new { [LateArrival, gate.pass, LateArrival].compact.uniq.size }
    gate.arrival
    reloader = Thread.new { reload }
    wait_until { reload_waiting? }
    gate.open
    expect(reloader.join && await(running)).to eq 1
  end

  describe "beside background work" do
    # The first block is running when the reload begins to wait. Gives what each block saw of the class.
    def reload_during(first)
      before = LateArrival
      running = JFuture.new { gate.pass(true) && first.call && LateArrival.equal?(before) }
      gate.arrival
      reloader = Thread.new { reload }
      wait_until { reload_waiting? }
      others = yield(-> { LateArrival.equal?(before) ? :old : :new })
      gate.open
      reloader.join
      [await(running), await(others)]
    end

    # Gives the future once its block is waiting for the lock.
    def held_back(pool = new_pool(1))
      worker = pool.submit(java.util.concurrent.Callable.impl { Thread.current }).get
      future = yield pool
      wait_until { worker.backtrace.any?(/await_turn/) }
      future
    end

    it "holds back a block, a periodic job's run and a map's items, which no request needs" do
      seen = reload_during(-> { true }) do |look|
        first_run = JFuture::Promise.new
        held_back do |pool|
          JFuture.every(interval_millis: 1, executor: pool, cancel_on: first_run) { first_run.fulfill(look.call) }
        end
        JFuture.all(held_back { |pool| on(pool) { look.call } }, first_run.future,
                    held_back { |pool| JFuture.map(1..2, executor: pool) { look.call } })
      end
      expect(seen).to eq [true, [:new, :new, %i[new new]]]
    end

    it "lets a running block have the futures that it makes" do
      seen = reload_during(-> { await(JFuture.new { await(JFuture.new { true }) }) }) { nil }
      expect(seen).to eq [true, nil]
    end

    it "lets a running block have a future that it did not make, though that is queued behind others" do
      needed = JFuture::Promise.new
      seen = reload_during(-> { await(needed.future) }) do |look|
        held_back { |pool| unread(on(pool) { nil }) && needed.fulfill(on(pool) { look.call }) && needed.future }
      end
      expect(seen).to eq [true, :old]
    end

    it "gets through two periodic jobs that always overlap" do
      runs = Concurrent::AtomicFixnum.new
      JFuture.scope do
        2.times do
          JFuture.every(interval_millis: 1) do
            own = runs.increment
            wait_until { runs.value > own || reload_waiting? || JFuture.cancelled? }
          end
        end
        wait_until { runs.value > 3 }
        expect { reload }.to(change { LateArrival })
      end
    end
  end

  it "leaves a view that is saved during a request to the next request" do
    Dir.mktmpdir do |directory|
      PagesController.append_view_path(directory)
      page { head :ok }
      response = page do
        view = view_context
        before = view.render("flag", flag: true)
        File.write(File.join(directory, "saved.html.erb"), "")
        JFuture.await(JFuture.new { 1 })
        render plain: before + view.render("word")
      end
      expect(response.body).to eq "on plain"
    end
  end

  it "is left to the next request by a job that a future runs inline after an edit" do
    edited = false
    allow(Rails.application.reloader).to receive(:check).and_return(-> { edited })
    HookJob.hook = -> { :performed }
    before = LateArrival
    hook = -> { (edited = true) && JFuture.new { ActiveJob::Base.execute(HookJob.new.serialize) } }
    expect([get("/hook", {}, "spec.hook" => hook), LateArrival.equal?(before)]).to eq ['"performed"', true]
    expect(get("/hook", {}, "spec.hook" => -> { LateArrival.equal?(before) })).to eq "false"
  end

  it "gives Current to a block that starts after a reload" do
    Current.user = "ada"
    late = JFuture.new(lazy: true) { [Current.user, Current.instance.instance_of?(Current)] }
    reload
    expect(await(late)).to eq ["ada", true]
  end

  it "lets a to_prepare block wait for a future" do
    results = []
    Rails.application.reloader.to_prepare { results << JFuture.await(JFuture.new { 1 }) if results.empty? }
    reload
    expect(results).to eq [1]
  end
end
