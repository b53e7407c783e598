# frozen_string_literal: true

require "tmpdir"

RSpec.describe "a cancelled block's clean-up" do
  include_context "with a worker to cancel"

  let!(:promise) { JFuture::Promise.new }

  # The block is cancelled before it calls the clause, in which it must wait for the promise.
  def expect_whole_wait(&clause)
    future = on_pool do
      log << Thread.current
      nil until JFuture.cancelled?
      log << clause.call(-> { await(promise.future) })
    rescue JFuture::CancelledError => e
      log << e
    end
    worker = log.pop
    JFuture.cancel(future)
    wait_until { worker.status == "sleep" || !log.empty? }
    promise.fulfill(:whole)
    expect(log.pop).to be :whole
  end

  def in_ensure
    begin
      :body
    ensure
      result = yield
    end
    result
  end

  def deeply(depth, &block) = depth.zero? ? block.call : [1].map { deeply(depth - 1, &block) }.first

  it "is not cut short in a for loop" do
    expect_whole_wait do |wait|
      results = []
      begin
        :body
      ensure
        for step in [wait] do # rubocop:disable Style/For
          results << step.call
        end
      end
      results.first
    end
  end

  it "is not cut short hundreds of frames above its wait" do
    expect_whole_wait { |wait| in_ensure { deeply(400, &wait) } }
  end

  it "is not imagined, for a wait as deep that has no clause beneath it" do
    cancel_when_blocked(on_pool { deeply(400) { (log << Thread.current) && await(promise.future) } })
    cancel_when_blocked(on_pool(interruptible: true) { deeply(400) { (log << Thread.current) && sleep } })
    expect(await(on_pool { :free })).to be :free
  end

  describe "in a file" do
    around { |example| Dir.mktmpdir { |directory| (@directory = directory) && example.run } }

    def write(source) = File.join(@directory, "job.rb").tap { |path| File.write(path, source) }

    let(:job) { "def job(wait)\n  :body\nensure\n  return wait.call\nend\n" }
    let(:script) do
      <<~RUBY
        require "j_future"
        #{job}
        def cancelled_job
          started, left = Array.new(2) { Queue.new }
          future = JFuture.new do
            started << 1
            nil until JFuture.cancelled?
            left << (job(-> { JFuture.await(JFuture.new(delay_millis: 200) { :whole }) }) rescue $!.class)
          end
          started.pop
          JFuture.cancel(future)
          left.pop
        end
        p cancelled_job
      RUBY
    end

    it "is found anew after that is edited and loaded again" do
      result = in_runtime(<<~RUBY)
        load path = #{write(script).inspect}
        File.write(path, ("\\n" * 40) + File.read(path))
        load path
      RUBY
      expect(result.out).to eq ":whole\n:whole\n"
    end

    it "is found under jruby -C, and after a chdir", :process do
      write("Dir.chdir('..')\n#{script}")
      expect(in_process("-C", @directory, "job.rb").out).to eq ":whole\n"
    end

    it "is found in text that was evaluated, which has no file" do
      expect(in_runtime("eval(#{script.inspect})").out).to eq ":whole\n"
    end

    it "is found after the file is gone" do
      path = write(script.sub("p cancelled_job", "File.delete(__FILE__); p cancelled_job"))
      expect(in_runtime("load #{path.inspect}").out).to eq ":whole\n"
    end

    it "is found in a method that ran before the gem was loaded" do
      path = write("#{job}job(-> {})\n#{script.sub(job, "")}")
      expect(with_runtime { |runtime| runtime.run_scriptlet("load #{path.inspect}") }.out).to eq ":whole\n"
    end

    it "is found in the text of jruby -e", :process do
      expect(in_process("-e", script).out).to eq ":whole\n"
    end
  end

  describe "is not the rescue of another future's cancellation" do
    let!(:other) { JFuture.new(lazy: true) { 1 } }

    before { JFuture.cancel(other) }

    { "sleep" => proc { sleep }, "a future" => proc { await(promise.future) } }.each do |place, wait|
      it "so a block is woken there, from #{place}" do
        future = on_pool(interruptible: true) do
          await(other)
        rescue JFuture::CancelledError
          log << Thread.current
          instance_exec(&wait)
        end
        cancel_when_blocked(future)
        expect(await(on_pool { :free })).to be :free
      end
    end
  end
end
