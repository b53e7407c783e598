# frozen_string_literal: true

require_relative "driver"

class JFuture < BasicObject
  module Internals
    # The Sequel connections that a thread, or one run of a block, holds and shares.
    class SequelHoldings
      KEY = :j_future_sequel
      Native.treat_keys(:stays, KEY)

      # Is prepended to Sequel itself. Its pools know their connections' holders by this object.
      module Current
        def current = ::Thread.current.thread_variable_get(KEY)&.identity || super
      end

      class << self
        def current = ::Thread.current.thread_variable_get(KEY) || ::Thread.current.thread_variable_set(KEY, new)
        def held = ::Thread.current.thread_variable_get(KEY)&.links || []

        def around(drivers)
          outer = ::Thread.current.thread_variable_get(KEY)
          own = ::Thread.current.thread_variable_set(KEY, new(drivers.grep(SequelDriver), outer))
          yield
        ensure
          own&.finish
          ::Thread.current.thread_variable_set(KEY, outer)
        end
      end

      # The holder's name to the pools, if that is not the thread.
      attr_reader :identity
      # The statements of a connection that is being made.
      attr_reader :set_up

      # A block that runs on a busy thread may use that thread's connections, unless any is in a transaction or has a
      # session that could not be restored. Then it goes to the pools under a name of its own.
      def initialize(shared = [], outer = nil)
        @shared = shared
        @thread = ::Thread.current
        beneath = outer ? outer.drivers - shared : []
        @identity = beneath.any? { |driver| driver.link.in_use? } ? self : outer&.identity
        @beneath = equal?(@identity) ? [] : beneath.each { |driver| driver.link.begin_guest_visit }
        @own = []
        @raw = []
      end

      def alive? = @thread.alive?
      def drivers = @beneath + @own
      def shared(server) = @shared.find { |driver| driver.pool.equal?(server) }
      def take_kept = @kept.tap { @kept = nil }

      # The link on which a query of that database may have to take turns.
      def shared_link(database) = (@shared + drivers).find { _1.database.equal?(database) && _1.link.in_use? }&.link

      def connecting(statements)
        outer = @set_up
        @set_up = statements
        yield
      ensure
        @set_up = outer
      end

      # Whether Sequel itself is beginning or ending a transaction. The application may send the same SQL.
      def stepping? = @stepping

      def stepping(now)
        before = @stepping
        @stepping = now
        yield
      ensure
        @stepping = before
      end

      # The application's own code may have sent anything on a connection that Sequel has yielded to it.
      def links
        @raw.map! { |driver, block| driver.link.note_unseen("synchronize { |connection| }") if driver && users?(block) }
        drivers.select(&:taken?).map(&:link)
      end

      # Runs the block with the connection that the pool has just yielded.
      def use(driver, server, block)
        @raw << [driver, block] unless block.arity.zero?
        return driver.link.in_turn { block.call(driver.connection) } if driver.holder

        first_use(driver, server) { block.call(driver.connection) }
      ensure
        @raw.pop unless block.arity.zero?
      end

      # Call this when the pool's `hold` is over. It did not release a connection that it has found broken.
      def after_hold(driver)
        return @own.delete(driver) if take_kept

        driver.release if driver.put_off && !driver.holder
      end

      def finish
        @own.select(&:put_off).each do |driver|
          driver.leave
        ensure
          driver.release
        end
      end

      private

      def first_use(driver, server)
        driver.pool = server
        driver.holder = ::Sequel.current
        @own << driver
        yield
      ensure
        end_first_use(driver)
      end

      def end_first_use(driver)
        keeps = driver.kept? && PutOffRelease.possible?(driver.database.pool)
        @own.delete(driver).leave unless keeps
      ensure
        @kept = driver if keeps || (driver.spoilt? && PutOffRelease.possible?(driver.database.pool))
      end

      def users?(block) = !block.source_location&.first.to_s.match?(%r{/(sequel|j_future/database)/})
    end
  end
end
