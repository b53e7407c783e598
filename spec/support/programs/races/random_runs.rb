# frozen_string_literal: true

require_relative "random_program"

# Compares what the detector finds in random programs with their graphs. It must be loaded before the detector.
module RandomRuns
  # Notes the order of turns out of the detector's sight.
  class Turns
    def initialize = (@numbers = java.util.concurrent.ConcurrentLinkedQueue.new)
    def <<(number) = @numbers.add(number)
    def to_a = @numbers.to_a
  end

  class << self
    # FastTrack names at least one pair of lines for each variable that races, but not every pair.
    def compare(seed, pool, roomy:)
      program = RandomProgram.new(seed, roomy: roomy)
      turns = Turns.new
      found = reported(RaceCases.new(pool).races(build(program, seed, turns)))
      known = program.races(turns.to_a)
      is_right = found.keys.sort == known.keys.sort && found.all? { |variable, pairs| (pairs - known[variable]).empty? }
      [known.size, ("seed #{seed}: #{found} for #{known}\n#{program.source}" unless is_right)]
    end

    private

    def build(program, seed, turns)
      type = Class.new(RaceCases)
      type.class_eval("def self.program(turns) = proc do #{program.source}\nend", "random#{seed}.rb", 1) # rubocop:disable Style/EvalWithLocation
      type.program(turns)
    end

    def reported(message)
      races = message.to_s.split("\n\n").map do |race|
        [race[/(?:@@?|\$)\w+(?=.*:$)|\w+(?=:$)/],
         race.scan(/(?:read|changed) at random\d+.rb:(\d+)/).flatten.map(&:to_i).sort]
      end
      races.group_by(&:first).transform_values { |all| all.map(&:last) }
    end
  end
end
