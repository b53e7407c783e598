# frozen_string_literal: true

require_relative "rails_helper"
require "j_future/testing"

RSpec.describe "races under Rails" do
  def strict!(&block) = JFuture::Testing.strict!(&block)

  def logged
    start = TestApplication::LOG.string.size
    yield
    TestApplication::LOG.string[start..].split("JFuture::RaceError: ").drop(1)
  end

  it "logs a race in the application's files once, with no set-up, although Rails' locks lie between", :process do
    result = in_runtime(<<~RUBY)
      require "#{__dir__}/app/config/application"
      Rails.application.boot
      JFuture::ExecutorFactory.create(name: :one, max_pool_size: 1)
      3.times do
        Rails.application.executor.wrap do
          chart = Chart.new
          JFuture.await(JFuture.all(%i[totals shares].map { |name| JFuture.new(executor: :one) { chart.send(name) } }))
        end
      end
      puts TestApplication::LOG.string
    RUBY
    pairs = result.out.split("JFuture::RaceError: ").drop(1).map { |race| race.scan(/chart.rb:(\d)/).join }
    expect(pairs).to eq ["56"]
    expect(result.out).to include "@rows of one Chart"
  end

  { "development" => 1, "production" => 0 }.each do |env, count|
    it "logs #{count} in #{env}, where it loads #{count} detector, for an application of one file", :process do
      Dir.mktmpdir do |root|
        File.write(script = File.join(root, "app.rb"), <<~RUBY)
          ENV["RAILS_ENV"] = "#{env}"
          require "logger"
          require "rails"
          require "j_future"
          class OneFile < Rails::Application
            config.root = __dir__
            config.eager_load = false
            config.logger = Logger.new($stdout)
            def secret_key_base = "not a secret"
            def total(sum = 0) = JFuture.map([1, 2]) { |number| sum += number }.size
          end
          OneFile.initialize!
          OneFile.executor.wrap { OneFile.total }
        RUBY
        out = in_process("-J-verbose:class", "-C", root, File.basename(script)).out
        expect([out.scan("JFuture::RaceError: ").size, out.scan("jfuture.ruby.race.Detector ").size]).to all(eq(count))
        expect(out).to include "jfuture.core.compose.ParallelMap "
      end
    end
  end

  it "finds none in the example application", :process do
    result = in_runtime(<<~RUBY)
      ENV["RAILS_ENV"] = "test"
      %w[demo/slow_service rails/shop].each { |name| require "#{Runtimes::ROOT}/examples/\#{name}" }
      require "j_future/testing"
      ENV["PARTNER_URL"] = (partner = SlowService.new).root
      client = Rack::MockRequest.new(Shop.instance.boot)
      paths = %w[page dashboard].product(%w[sequence load_async promises futures]).map { "/\#{_1.join("/")}" }
      p JFuture::Testing.strict! { [*paths, "/timeline"].map { |path| client.get(path).status }.uniq }
      [partner.stop, Promised::POOL.shutdown]
    RUBY
    expect(result.out).to eq "[200]\n"
  end

  it "raises a request's race in the strict test around it" do
    action = proc do
      chart = Chart.new
      render plain: JFuture.all(JFuture.new { chart.totals }, JFuture.new { chart.shares }).size
    end
    expect { strict! { page(&action) } }.to raise_error(JFuture::RaceError, /@rows of one Chart/)
  end

  it "watches templates" do
    # A pair of lines is logged only once, and all inline templates have one name.
    template = "<% total = 0 %>#{"\n" * 76}<%= JFuture.map([1, 2]) { |n| total += n }.size %>"
    expect(logged { page { render inline: template } }).to match [include("variable total", "inline template:77")]
  end

  context "when a request leaves a future" do
    let!(:pool) { new_pool.tap { |busy| unread(held(executor: busy)) } }

    def left_behind(chart) = in_request { [on(pool) { chart.count }, chart.counted?] }.first

    it "follows that to its end" do
      late = left_behind(Chart.new)
      expect(logged { gate.open && await(late) }).to match [include("@count of one Chart", "the request or job itself")]
    end

    it "forgets the oldest such request once there are many" do
      sum = 0
      oldest = in_request { [on(pool) { sum }, sum += 1] }.first
      later = Array.new(16) { in_request { [on(pool) { nil }] }.first }
      expect(logged { gate.open && await(JFuture.all(oldest, *later)) }).to eq []
    end
  end

  it "does not hold one request against another" do
    chart = Chart.new
    expect(logged { Array.new(4) { Thread.new { in_request { await(JFuture.new { chart.count }) } } }.each(&:join) })
      .to eq []
  end

  context "with what gives an order in Rails" do
    let(:chart) { Chart.new }

    def expect_no_race(&block) = expect { strict! { in_request(&block) } }.not_to raise_error
    def twice(&block) = await(JFuture.map([1, 2], &block))

    it("accepts a memo of records") { expect_no_race { twice { chart.people.map(&:name) } } }

    it "accepts the end of a transaction, by a commit or by a rollback" do
      expect_no_race do
        Person.transaction { unread(JFuture.new { chart.count }) }
        Person.transaction { unread(JFuture.new { chart.count }) && raise(ActiveRecord::Rollback) }
        chart.count
      end
    end

    it "accepts the end of a job" do
      counted = chart
      job = Class.new(ActiveJob::Base) { define_method(:perform) { unread(JFuture.new { counted.count }) } }
      expect_no_race { job.perform_now && chart.count }
    end

    it "accepts a record's callbacks, which take turns" do
      type = Class.new(Person) do
        def self.name = "Counted"
        before_save { @saves = @saves.to_i + 1 }
      end
      expect_no_race { type.first.then { |person| twice { person.save! } } }
    end

    it "accepts the variables of a view's copies" do
      template = "<%= JFuture.map([1, 2]) { |n| @title = n.to_s }.size %>"
      expect(strict! { page { render inline: template } }.body).to eq "2"
    end
  end

  context "with concurrent-ruby" do
    def expect_order
      count = 0
      expect { strict! { yield(-> { count += 1 }) && (count += 1) } }.not_to raise_error
    end

    { Concurrent::CountDownLatch => %i[count_down wait],
      Concurrent::Event => %i[set wait] }.each do |type, (open, wait)|
      it "says nothing around a #{type}" do
        latch = type.new
        expect_order { |step| unread(JFuture.new { step.call && latch.send(open) }) && latch.send(wait) }
      end
    end

    it "says nothing around its locks" do
      lock = Concurrent::ReadWriteLock.new
      permit = Concurrent::Semaphore.new(1)
      expect_order { |step| await(JFuture.map([1, 2]) { lock.with_write_lock(&step) }) }
      expect_order { |step| await(JFuture.map([1, 2]) { [permit.acquire, step.call, permit.release] }) }
    end

    it "says nothing around its futures, or of its collections" do
      list = Concurrent::Array.new
      expect_order { |step| Concurrent::Promises.future([JFuture.new { step.call }]) { |it| await(it[0]) }.value! }
      expect_order { await(JFuture.map([1, 2]) { |number| list << number }) }
    end

    it "still finds a race beside its collections" do
      list = Concurrent::Array.new
      sum = 0
      expect { strict! { JFuture.map([1, 2], executor: new_pool) { |number| [list << number, sum += number] } } }
        .to raise_error(JFuture::RaceError, /variable sum/)
    end
  end
end
