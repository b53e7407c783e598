# frozen_string_literal: true

require "concurrent"
require_relative "../examples/demo/slow_service"

RSpec.describe "futures that are settled from outside" do
  let(:error) { IOError.new }
  let(:completable) { java.util.concurrent.CompletableFuture.new }

  describe JFuture::Promise do
    let(:promise) { described_class.new }

    it "answers true for the call that wins" do
      expect([promise.future.is_done?, promise.fulfill(nil), promise.fulfill(2), promise.fail(error)])
        .to eq [false, true, false, false]
      expect(await(promise.future)).to be_nil
    end

    it "is awaited as its future is" do
      expect { await(promise, timeout_millis: 1) }.to raise_error(TimeoutException)
      expect(promise.fulfill(7) && await(promise)).to eq 7
    end

    it "has one winner among threads" do
      promise
      wins = Array.new(8) { |n| Thread.new { gate.pass || (promise.fulfill(n) && n) } }.tap { gate.open }.map(&:value)
      expect(wins.grep(Integer)).to eq [await(promise.future)]
    end

    it "fails with the very error, without touching $!" do
      expect([promise.fail(error), $!, error_of(promise.future)]).to match [true, nil, be(error)] # rubocop:disable Style/SpecialGlobalVars
      expect { described_class.new.fail("text") }.to raise_error(ArgumentError, /error must be an exception/)
    end

    it "follows a future, and is taken meanwhile" do
      expect([promise.fulfill(held(1)), promise.fulfill(2)]).to eq [true, false]
      gate.open
      expect(await(promise.future)).to be 1
    end

    it "fails when it follows itself, and loses to a cancellation" do
      promise.fulfill(promise.future)
      expect(error_of(promise.future)).to be_a JFuture::DeadlockError
      JFuture.cancel((other = described_class.new).future)
      expect(other.fulfill(1)).to be false
    end
  end

  describe "JFuture.from" do
    it "adopts a plain value, and returns a future as it is" do
      future = held
      expect([JFuture === JFuture.from(1), await(JFuture.from([1])), JFuture.from(future).equal?(future)])
        .to eq [true, [1], true]
    end

    it "adopts HttpClient#sendAsync" do
      service = SlowService.new
      http = java.net.http
      request = http.HttpRequest.new_builder(java.net.URI.create(service.url(1, "hello"))).build
      client = http.HttpClient.new_http_client
      expect(JFuture.from(client.send_async(request, http.HttpResponse::BodyHandlers.of_string)).body).to eq "hello"
      service.stop
      refused = JFuture.from(client.send_async(request, http.HttpResponse::BodyHandlers.of_string))
      expect(error_of(refused)).to be_a java.io.IOException
    end

    it "unwraps a stage's failure, converts its value, and shares its cancellation" do
      future = JFuture.from(completable.then_apply { 1 })
      completable.complete_exceptionally(cause = java.io.IOException.new)
      expect(error_of(future)).to eq cause
      expect(await(JFuture.from(java.util.concurrent.CompletableFuture.completed_future(nil)))).to be_nil
      JFuture.cancel(JFuture.from(stage = java.util.concurrent.CompletableFuture.new))
      expect([stage.cancelled?, JFuture.outcome(JFuture.from(stage)).state]).to eq [true, :cancelled]
    end

    it "adopts a plain Java Future" do
      tasks = [-> { "done" }, -> { raise error }, -> { 1 }].map do |work|
        java.util.concurrent.FutureTask.new(java.util.concurrent.Callable.impl { work.call })
      end
      futures = tasks.map { |task| JFuture.from(task) }
      JFuture.cancel(futures.last)
      tasks.each(&:run)
      expect([await(futures[0]), error_of(futures[1]), tasks.last.cancelled?]).to eq ["done", error, true]
    end

    {
      "Promises.future" => ->(&work) { Concurrent::Promises.future(&work) },
      "Promises.delay" => ->(&work) { Concurrent::Promises.delay(&work) },
      "Future" => ->(&work) { Concurrent::Future.execute(&work) },
      "Promise" => ->(&work) { Concurrent::Promise.execute(&work) },
      "ScheduledTask" => ->(&work) { Concurrent::ScheduledTask.execute(0, &work) },
      "Delay" => ->(&work) { Concurrent::Delay.new(&work) }
    }.each do |name, make|
      it "adopts concurrent-ruby's #{name}, pending or not" do
        source = make.call { gate.pass([1, 2]) }
        future = JFuture.from(source)
        gate.open
        expect([await(future), await(JFuture.from(source))]).to eq [[1, 2], [1, 2]]
        expect(error_of(JFuture.from(make.call { raise error }))).to be error
      end
    end

    it "keeps the error of a zip, or all of them, as concurrent-ruby's value! does" do
      promises = Concurrent::Promises
      ok = promises.fulfilled_future(1)
      failing, other = [error, KeyError.new].map { |reason| promises.rejected_future(reason) }
      expect(error_of(JFuture.from(promises.zip(ok, failing)))).to be error
      expect(error_of(JFuture.from(promises.zip(promises.zip(failing, ok), ok)))).to be error
      expect(error_of(JFuture.from(promises.zip(failing, ok, other))))
        .to be_a(Concurrent::MultipleErrors).and have_attributes(errors: [error, other.reason])
    end

    it "adopts a Promise whose executor is shut down meanwhile" do
      executor = Concurrent::FixedThreadPool.new(1)
      futures = [-> { 1 }, -> { raise error }].map do |work|
        JFuture.from(Concurrent::Promise.execute(executor: executor) { gate.pass || work.call })
      end
      executor.shutdown
      gate.open
      expect([await(futures.first), error_of(futures.last)]).to eq [1, error]
    end

    it "makes an error of a concurrent-ruby reason that is none" do
      expect(error_of(JFuture.from(Concurrent::Promises.rejected_future(:why))).message).to eq "rejected with :why"
    end
  end

  describe "JFuture.to_completable" do
    it "completes with the value, or the error" do
      expect(JFuture.to_completable(JFuture.new { "a" }).then_apply(&:upcase).get).to eq "A"
      expect(error_of(JFuture.from(JFuture.to_completable(JFuture.new { raise error })))).to be error
    end

    it "shares cancellation both ways" do
      JFuture.to_completable(future = held).cancel(false)
      expect(JFuture.outcome(future).state).to eq :cancelled
      stage = JFuture.to_completable(future = held)
      JFuture.cancel(future)
      expect(stage.cancelled?).to be true
    end
  end
end
