# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Gives a view the instance variables that one run of a block has set on its copy. Where two have set one variable,
    # the later in the program without futures wins, whichever has ended first.
    class ViewVariables
      # The last value that a block has given to each of a view's variables, and that block's place in the order.
      LEDGER = :@_j_future_ledger
      Write = ::Struct.new(:place, :value)
      # A copy gets this when its block ends. What its own blocks set after that is passed on through it.
      OUTLET = :@_j_future_outlet
      NUMBERS = ::Java::JavaUtilConcurrentAtomic::AtomicLong.new
      ACCUMULATING = [::Numeric, ::Array, ::Set, ::Hash].freeze

      def self.of(view) = (view.instance_variables - [LEDGER, OUTLET]).to_h { [_1, view.instance_variable_get(_1)] }

      # +before+ has the view's variables at the time when the block's future was made.
      def initialize(view, before, place)
        @view = view
        @before = before
        @place = place
      end

      def take_from(copy, except:)
        Native.locked(copy, :memo) do
          copy.instance_variable_set(OUTLET, self)
          take(ViewVariables.of(copy).except(*except).reject { |name, value| Native.same?(value, @before[name]) })
        end
      end

      def take(changed)
        return if changed.empty?

        Native.locked(@view, :memo) do
          ledger = @view.instance_variable_get(LEDGER) || @view.instance_variable_set(LEDGER, {})
          written = changed.select { |name, value| write(ledger, name, value) }
          @view.instance_variable_get(OUTLET)&.take(ViewVariables.of(@view).slice(*written.keys))
        end
      end

      private

      def write(ledger, name, value)
        current = @view.instance_variable_get(name)
        order = order_of(ledger[name], name, current)
        value = order.zero? ? value : reconcile(name, current, value, wins: order.positive?)
        return false if order.negative? && Native.same?(value, current)

        ledger[name] = Write.new(order.negative? ? ledger[name]&.place : @place, value)
        @view.instance_variable_set(name, value)
        true
      end

      # Zero if nobody else has set the variable since the future was made, and positive if an earlier block has.
      def order_of(last, name, current)
        return 0 if Native.same?(current, @before[name])

        last&.place && Native.same?(last.value, current) ? @place <=> last.place : -1
      end

      # A count or a list was probably built on the old value, so that one of the two changes would be lost. A memo may
      # have been made twice, which does no harm.
      def reconcile(name, current, value, wins:)
        winner, loser = wins ? [value, current] : [current, value]
        return winner unless accumulating?(winner) && accumulating?(loser)

        memo(name, winner, loser) ||
          raise(::ActionView::ActionViewError, "A future's block has changed #{name}, which other code has changed " \
                                               "too. Let the block return its part of that.")
      end

      def memo(name, winner, loser)
        return unless Native.same?(@before[name], nil)

        [winner, loser].all?(::Hash) ? loser.merge(winner) : (winner if winner == loser)
      end

      def accumulating?(value) = !(::JFuture === value) && ACCUMULATING.any? { _1 === value }
    end
  end
end
