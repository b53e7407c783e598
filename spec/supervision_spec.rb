# frozen_string_literal: true

require "j_future/testing"

class SupervisedTally
  attr_reader :number

  def initialize(number = 0) = @number = number
  def add = @count = (@count || 0) + 1
  def run = yield
end

RSpec.describe "supervision" do
  let(:actors) { JFuture::Actor }
  let(:error) { IOError.new("gone") }
  let!(:pool) { new_pool(2) }
  let!(:made) { java.util.concurrent.atomic.AtomicInteger.new }

  def plain = actors.new(SupervisedTally.new, executor: pool)
  def supervised(**options) = actors.supervise(executor: pool, **options) { next_tally }
  def next_tally = SupervisedTally.new(made.increment_and_get)
  def crash(actor, with = IOError) = actor.run { raise with }
  def occupy(actor) = [actor.run { gate.pass(:finished) }, gate.arrival].first
  def cause_of_death(actor) = JFuture.outcome(actors.termination(actor)).error

  describe "Actor.supervise" do
    it "fails the call that raises, and gives the calls behind it a fresh object" do
      actor = supervised
      occupy(actor)
      calls = [actor.add, actor.add, crash(actor, error), actor.add, actor.number]
      gate.open
      expect(JFuture.settled(calls).map { |call| call.error || call.value }).to eq [1, 2, error, 1, 2]
      expect([actor.inspect, actors.stop(actor).number]).to eq ["#<JFuture::Actor SupervisedTally>", 2]
    end

    it "keeps the object after other errors, and after the failure of a future that a call returned" do
      actor = supervised(on: [KeyError, java.io.IOException])
      [crash(actor), actor.run { JFuture.new { raise KeyError } }].each { |call| error_of(call) }
      expect(await(actor.number)).to eq 1
      [KeyError, java.io.EOFException.new].each { |listed| crash(actor, listed) }
      expect(await(actor.number)).to eq 3
    end

    it "is killed by one restart too many, with that error" do
      actor = supervised(within_millis: Float::INFINITY)
      occupy(actor)
      calls = Array.new(3) { crash(actor) } + [crash(actor, error), actor.add]
      gate.open
      expect([calls[3], calls[4], actors.termination(actor)].map { |future| error_of(future) }).to all(be(error))
      expect { actor.add }.to raise_error(Rejected, "the actor was killed")
      expect(made.get).to eq 4
    end

    describe "with a call that is cancelled while it reads a future" do
      def cut_short(actor, &rescued)
        call = actor.run do
          gate.pass || await(JFuture::Promise.new.future)
        rescue JFuture::CancelledError => e
          rescued ? rescued.call : raise(e)
        end
        gate.open
        gate.arrival
        JFuture.cancel(call)
      end

      it "restarts, and does not count that, also if the method wraps the error" do
        actor = supervised(max_restarts: 0)
        3.times { cut_short(actor) }
        3.times { cut_short(actor) { raise IOError } }
        expect(await(actor.number)).to eq 7
      end

      it "outlives any number of its callers' deadlines" do
        actor = supervised(max_restarts: 1, within_millis: Float::INFINITY)
        5.times do
          expect { JFuture.scope(deadline_millis: 30) { actor.run { await(JFuture.new(delay_millis: 60_000) { 1 }) } } }
            .to raise_error(TimeoutException)
        end
        expect(await(actor.add)).to eq 1
      end

      it "counts an error of the method's own, and the cancellation of another future" do
        gone = JFuture::Promise.new.future
        JFuture.cancel(gone)
        others, own = Array.new(2) { supervised(max_restarts: 0) }
        others.run { await(gone) }
        cut_short(own) { raise error, cause: nil }
        expect([others, own].map { |actor| error_of(actors.termination(actor)) })
          .to match [be_a(JFuture::CancelledError), be(error)]
      end
    end

    it "is killed by an error in its block, with no further call; the first such error is its maker's" do
      actor = actors.supervise { made.increment_and_get == 1 ? SupervisedTally.new : raise(error) }
      crash(actor, KeyError)
      expect(error_of(actors.termination(actor))).to be error
      expect { actors.supervise { raise error } }.to raise_error(error)
    end

    it "fails the call before a slow restart is over, and has room for the next even with no mailbox" do
      actor = actors.supervise(mailbox_size: 0) { SupervisedTally.new(made.increment_and_get == 1 || gate.pass(2)) }
      expect(error_of(crash(actor, error))).to be error
      gate.arrival
      later = actor.number
      gate.open
      expect(await(later)).to eq 2
    end

    it "restarts in its maker's context, untouched by the failed call's cancellation" do
      local = JFuture::Local.new
      actor = local.bind(:maker) { actors.supervise { JFuture.new { SupervisedTally.new(local.value) } } }
      call = local.bind(:caller) { actor.run { gate.pass || JFuture.check_cancelled! } }
      first = gate.arrival && JFuture.cancel(call)
      gate.open
      expect([first, await(actor.number), await(actor.add)]).to eq [true, :maker, 1]
    end

    it "works in inline mode" do
      actor = JFuture::Testing.inline! { supervised }
      expect([crash(actor).is_done?, made.get, JFuture.outcome(actor.number).value]).to eq [true, 2, 2]
    end

    it "checks its options before it makes an object" do
      { max_restarts: -1, within_millis: nil, on: 1, mailbox_size: -1, executor: 1, lazy: true }.each do |option, bad|
        expect { supervised(option => bad) }.to raise_error(ArgumentError, /#{option}/)
      end
      expect { actors.supervise }.to raise_error(ArgumentError, /needs a block/)
      expect(made.get).to eq 0
    end
  end

  describe "Actor.kill" do
    it "fails waiting calls at once, lets the running one end, and then fails the termination" do
      actor = plain
      running = occupy(actor)
      waiting = actor.add
      expect([actors.kill(actor, error), actors.kill(actor, KeyError)]).to eq [true, false]
      expect([error_of(waiting), cause_of_death(actor)]).to eq [error, nil]
      expect { actor.add }.to raise_error(Rejected, /killed/)
      gate.open
      expect([await(running), error_of(actors.stop(actor))]).to eq [:finished, error]
    end

    it "overtakes a stop that is still draining, but not one that is over" do
      draining, over = Array.new(2) { plain }
      occupy(draining)
      terminations = [draining, over].map { |actor| actors.stop(actor) }
      expect([draining, over].map { |actor| actors.kill(actor, KeyError) }).to eq [true, false]
      gate.open
      expect([error_of(terminations.first).class, terminations.last.class]).to eq [KeyError, SupervisedTally]
    end

    it "works from inside a call, and is not undone by a restart" do
      actor = supervised
      expect(error_of(actor.run { actors.kill(actor, error) && raise(KeyError) })).to be_a KeyError
      expect([error_of(actors.termination(actor)), made.get]).to eq [error, 1]
    end

    it "refuses bad input, and leaves the actor alive" do
      actor = plain
      expect { actors.kill(actor, "no") }.to raise_error(ArgumentError, /error must be an exception/)
      expect { actors.link(actor, 1) }.to raise_error(ArgumentError, /must be a JFuture::Actor/)
      expect(await(actor.add)).to eq 1
    end
  end

  describe "Actor.link" do
    it "carries a death both ways, also one that came before the link, and also a supervisor's verdict" do
      left, right, late = Array.new(3) { plain }
      middle = supervised(max_restarts: 0)
      [[left, middle], [middle, right], [left, left]].each { |pair| actors.link(*pair) }
      error_of(crash(middle, error))
      actors.link(late, right)
      expect([left, right, late].map { |actor| cause_of_death(actor) }).to all(be(error))
    end

    it "carries no stop, and nothing by way of an actor that has stopped" do
      left, middle, right = Array.new(3) { plain }
      [left, right].each { |actor| actors.link(actor, middle) }
      actors.stop(middle)
      actors.kill(left, error)
      expect([await(right.add), cause_of_death(middle)]).to eq [1, nil]
    end

    it "kills a ring of 100,000 on a small stack", :scale do
      ring = Array.new(100_000) { plain }
      [*ring, ring.first].each_cons(2) { |one, other| actors.link(one, other) }
      failure = error
      killer = java.lang.Thread.new(nil, -> { JFuture::Actor.kill(ring[50_000], failure) }, "killer", 512 << 10)
      killer.tap(&:start).join
      expect(ring.count { |actor| cause_of_death(actor).equal?(error) }).to eq 100_000
    end

    it "lets go of an actor that has stopped" do
      hub = plain
      object = elsewhere do
        spoke = plain
        actors.link(hub, spoke)
        weak(await(actors.stop(spoke)))
      end
      expect([collected?(object), await(hub.add)]).to eq [true, 1]
    end

    it "reports a death that nothing reads once, however many it took along" do
      result = in_runtime(<<~RUBY)
        chain = Array.new(5) { JFuture::Actor.new([]) }
        chain.each_cons(2) { |pair| JFuture::Actor.link(*pair) }
        ["first", "in vain"].each { |text| JFuture::Actor.kill(chain.first, IOError.new(text)) }
      RUBY
      expect(result.err.lines.grep(/^j_future/)).to match [/nothing read it: first \(IOError\)/]
    end
  end
end
