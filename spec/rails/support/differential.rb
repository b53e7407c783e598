# frozen_string_literal: true

# Compares a call that is given a plain value with the same call that is given a future: in place of the value,
# and in place of each part of it.
module Differential
  # The samples come from a lambda, so that they can name records. The example's `observe` says what must agree.
  def same_for(samples, &call)
    line = call.source_location.last
    source = File.readlines(call.source_location.first)[line - 1].strip
    it "agrees in line #{line}: #{source[/(?:\{|do) \|\w+\| ?(.*?)(?: \})?\z/, 1]}" do
      expect_agreement(-> { samples.is_a?(Proc) ? instance_exec(&samples) : samples.deep_dup }, call)
    end
  end

  def self.extended(group) = group.include(Comparing)

  module Comparing
    def expect_agreement(samples, call)
      outcomes = samples.call.each_index.map do |index|
        expected = outcome(call, samples.call[index])
        with_futures(samples.call[index]).each_index do |place|
          actual = outcome(call, with_futures(samples.call[index])[place])
          expect([index, place, actual]).to eq [index, place, expected]
        end
        expected
      end
      expect(outcomes.map(&:first)).to include(:returned), outcomes.inspect
    end

    def outcome(call, value)
      observe { [:returned, instance_exec(value, &call)] }
    rescue StandardError => e
      [:raised, e.class, e.message[0, 60].gsub(/0x\h+/, "")]
    end

    def with_futures(value) = [JFuture.new { value }, *with_futures_inside(value)]

    def with_futures_inside(value)
      case value
      when Array then with_futures_at(value.each_index, value)
      when Hash then with_futures_at(value.keys, value)
      when Set then with_futures_inside(value.to_a).map(&:to_set)
      when Range then [with_future_ends(value)]
      else []
      end
    end

    def with_future_ends(range)
      Range.new(*[range.begin, range.end].map { |at| at && JFuture.new { at } }, range.exclude_end?)
    end

    def with_futures_at(places, value)
      places.flat_map { |at| with_futures(value[at]).map { |part| value.dup.tap { |copy| copy[at] = part } } }
    end
  end
end
