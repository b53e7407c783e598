# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Adds the queries of a request's or a job's futures to the figures in its log line.
    class QueryTotals
      CONSEQUENCE = "a request's log line leaves out the queries of its futures"
      CURRENT = Local.new
      FIGURES = %i[sql_runtime queries_count cached_queries_count].freeze

      if Internals.rails?(">= 8.1")
        def self.counters = ::ActiveRecord::RuntimeRegistry.stats
      else
        def self.counters = ::ActiveRecord::RuntimeRegistry
      end

      def self.of_thread = counters.then { |own| FIGURES.map { |name| own.public_send(name) || 0 } }

      def initialize
        @lock = ::Mutex.new
        @sums = FIGURES.map { 0 }
      end

      # Runs a block, and adds the queries that it makes to the totals. It is called on the block's thread.
      def count
        before = QueryTotals.of_thread
        yield
      ensure
        after = QueryTotals.of_thread
        add(after.zip(before).map { |late, early| [late - early, 0].max }) unless after == before
      end

      # Adds the totals to Rails' own figures. It is called on the request's or the job's thread, just before Rails
      # reads those.
      def hand_over
        FIGURES.zip(QueryTotals.of_thread, @sums) { |name, own, sum| QueryTotals.counters.send(:"#{name}=", own + sum) }
      end

      def add(figures) = @lock.synchronize { @sums = @sums.zip(figures).map(&:sum) }

      # Is prepended to Execution. A block that runs on its request's own thread is counted by Rails.
      module Counting
        private

        def inside(executor, &block) = (totals = CURRENT.value) ? super(executor) { totals.count(&block) } : super
      end

      # Is prepended to the controllers, to give each request its totals.
      module Requests
        private

        def process_action(...) = CURRENT.bind(QueryTotals.new) { super }

        def append_info_to_payload(payload)
          CURRENT.value&.hand_over
          super
        end
      end

      def self.around_job(perform)
        totals = new
        CURRENT.bind(totals, &perform)
      ensure
        totals.hand_over
      end
    end

    expecting(QueryTotals::CONSEQUENCE) do
      QueryTotals.new.hand_over
      Execution.prepend(QueryTotals::Counting)
      ::ActiveSupport.on_load(:action_controller, yield: true) do |base|
        expecting(QueryTotals::CONSEQUENCE) { override(base, QueryTotals::Requests) }
      end
      ::ActiveSupport.on_load(:active_job) { around_perform { |_, perform| QueryTotals.around_job(perform) } }
    end
  end
end
