# frozen_string_literal: true

RSpec.describe "the state that other gems keep on a thread", :process do
  include_context "with another library"

  describe "RequestStore" do
    in_either_order("request_store") do
      it "is a copy of the request's, and ends with the block" do
        right = [":admin", ":guest", "[[:ada, true], [:ada, true]]", ":ada", "[{}, false]"]
        expect(printed(order, <<~RUBY)).to eq right
          %i[admin guest].each { |rights| request { p run { RequestStore.fetch(:rights) { rights } } } }
          RequestStore.begin!
          RequestStore[:user] = :ada
          look = proc { [RequestStore[:user], RequestStore.active?].tap { RequestStore[:user] = :block } }
          p [run(&look), inline(&look)], RequestStore[:user]
          puts on_bare_worker { [RequestStore.store, RequestStore.active?] }
        RUBY
      end
    end

    it "does not share a Hash that a gem keeps in it, as PaperTrail does" do
      expect(printed(%w[request_store j_future], <<~RUBY)).to eq ["[:ada, :ada]", ":later"]
        trail = RequestStore[:trail] = { whodunnit: :ada }
        go_on = Queue.new
        JFuture.new { go_on.pop }
        credited = JFuture.map(1..2) { RequestStore[:trail][:whodunnit].tap { RequestStore[:trail][:whodunnit] = :block } }
        trail[:whodunnit] = :later
        go_on.close
        p credited, RequestStore[:trail][:whodunnit]
      RUBY
    end
  end

  describe "Sentry" do
    let(:init) { <<~RUBY }
      Sentry.init do |config|
        config.dsn = "http://key@127.0.0.1/1"
        config.transport.transport_class = Sentry::DummyTransport
        config.background_worker_threads = 0
        config.auto_session_tracking = false
        config.release = "spec"
      end
    RUBY

    it "has the request's user in the report of a failure that nothing reads" do
      expect(printed(%w[sentry-ruby j_future], <<~RUBY)).to eq ["ada"]
        #{init}
        events = java.util.concurrent.LinkedBlockingQueue.new
        JFuture.on_unhandled_error { |error| events << Sentry.capture_exception(error) }
        request { Sentry.set_user(id: "ada") && unread(JFuture.new { raise IOError }) }
        run { :the_worker_has_moved_on }
        # One collection straight after another would starve the thread that reports.
        java.lang.System.gc until (event = events.poll(200, java.util.concurrent.TimeUnit::MILLISECONDS))
        puts event.user[:id]
      RUBY
    end

    in_either_order("sentry-ruby") do
      it "has the request's user and breadcrumbs, and keeps a block's from the next request" do
        expect(printed(order, <<~RUBY)).to eq ["1", "ada: ada, ada's block", "bob: bob, bob's block", "bob: bob", "[]"]
          p run { 1 }
          #{init}
          def crumb(text) = Sentry.add_breadcrumb(Sentry::Breadcrumb.new(message: text))
          %w[ada bob].each do |name|
            request do
              Sentry.set_user(id: name)
              crumb(name)
              inline { Sentry.set_user(id: "inline") && crumb("inline") }
              run { crumb("\#{name}'s block") && Sentry.capture_message("in a block") }
              Sentry.capture_message("in the request") if name == "bob"
            end
          end
          Sentry.get_current_client.transport.events.each do |event|
            puts "\#{event.user[:id]}: \#{event.breadcrumbs.map(&:message).join(", ")}"
          end
          puts on_bare_worker { Sentry.get_current_scope.breadcrumbs.to_a }
        RUBY
      end
    end
  end

  describe "I18n's locale, without Rails" do
    in_either_order("i18n") do
      it "is the creator's, and ends with the block" do
        expect(printed(order, <<~RUBY)).to eq ["[:de, :de, :de]", ":en", ":en"]
          I18n.available_locales = %i[en de fr]
          look = proc { I18n.locale.tap { I18n.locale = :fr } }
          I18n.with_locale(:de) { p [run(&look), inline(&look), I18n.locale] }
          p run(&look)
          puts on_bare_worker { I18n.locale }
        RUBY
      end
    end
  end

  describe "concurrent-ruby" do
    in_either_order("concurrent") do
      it "has each variable's value, by the same rules as a key's" do
        expect(printed(order, <<~RUBY)).to eq ["[[1, 2], :fiber, nil, :own]", "[1]", "[[], 0]", "JFuture::ContextError"]
          list, cleared = Array.new(2) { Concurrent::ThreadLocalVar.new { [] } }
          lock, mode = Concurrent::ThreadLocalVar.new, Concurrent::FiberLocalVar.new(0)
          request do
            list.value, cleared.value, lock.value, mode.value = [1], nil, Mutex.new, :fiber
            p run { run { [list.value << 2, mode.value, cleared.value, lock.value = :own] } }, list.value
          end
          p run { [list.value, mode.value] }
          lock.value = Mutex.new
          run { lock.value } rescue p $!.class
        RUBY
      end

      it "does not hold its creator's locks" do
        expect(printed(order, <<~RUBY)).to eq %w[false true]
          lock = Concurrent::ReentrantReadWriteLock.new
          attempt = proc { lock.try_write_lock && lock.release_write_lock }
          lock.with_write_lock { p run(&attempt) }
          p run(&attempt)
        RUBY
      end
    end
  end

  it "does not get the connection that its creator has from a ConnectionPool" do
    expect(printed(%w[connection_pool j_future], <<~RUBY)).to eq ["[1, 2]", "2"]
      made = 0
      pool = ConnectionPool.new(size: 2) { [made += 1] }
      pool.with { |own| p own + run { pool.with(&:itself) } }
      p pool.available
    RUBY
  end

  it "logs at the level of Logger#with_level", if: RUBY_VERSION >= "3.3" do
    expect(printed(%w[j_future], <<~RUBY)).to eq ["[3, 0, 3]", "1"]
      logger = Logger.new(nil, level: :info)
      p(logger.with_level(:error) { [run { logger.level }, run { logger.with_level(:debug) { logger.level } }, logger.level] })
      p run { logger.level }
    RUBY
  end
end
