# frozen_string_literal: true

require "tempfile"

# Runs a benchmark in several processes, and sums them up: the JVM compiles each in its own way.
module BenchProcesses
  class << self
    # The block starts one process, with the variables that it is given.
    def run(count)
      return yield({}) if count == 1

      Tempfile.create("bench") do |results|
        count.times { yield("BENCH_RESULTS" => results.path) }
        summarize(count, results.readlines(chomp: true).map { |line| line.split("\t") })
      end
    end

    private

    def summarize(count, rows)
      rows.group_by(&:first).each do |title, of_title|
        puts "", "#{title}: the median of #{count} processes (least to most)"
        of_title.group_by { |row| row[1] }.each do |name, of_name|
          _, _, nanos, ratios = of_name.transpose
          puts "  #{name.ljust(26)} #{spread(nanos, 1)} ns, #{spread(ratios, 2)}x"
        end
      end
    end

    def spread(figures, digits)
      sorted = figures.map { |figure| Float(figure).round(digits) }.sort
      "#{sorted[sorted.size / 2]} (#{sorted.first} to #{sorted.last})"
    end
  end
end
