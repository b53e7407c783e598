# frozen_string_literal: true

# Shows how far a long loop has got, and about how long the rest will take.
module Progress
  def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

  # Yields each round's number. A terminal gets one line that changes, and a log a line for each tenth.
  def self.times(rounds, title)
    start = now
    rounds.times do |round|
      yield round
      done = round + 1
      next unless $stdout.tty? || done * 10 / rounds > round * 10 / rounds

      line = "#{title}: #{done} of #{rounds}, about #{((now - start) / done * (rounds - done)).round} s left"
      print $stdout.tty? ? "\r#{line}\e[K#{"\n" if done == rounds}" : "#{line}\n"
    end
  end
end
