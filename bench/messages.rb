# frozen_string_literal: true

# Channels beside SizedQueue, the JDK's queue and concurrent-ruby-edge's channel; actors beside Concurrent::Async.
require_relative "support/peers"
require "concurrent/edge/promises"
require "concurrent/edge/channel"

MESSAGES = Comparison.scaled(50_000)
CALLS = Comparison.scaled(5_000)
CAPACITY = 128

# Each contestant gets call sites of its own, as in a program.
def piping(channel, pairs)
  push, pop = channel.is_a?(java.util.concurrent.BlockingQueue) ? %w[put take] : %w[push pop]
  each = MESSAGES / pairs
  ends = Module.new
  ends.module_eval(<<~RUBY, __FILE__, __LINE__ + 1) # rubocop:disable Style/DocumentDynamicEvalDefinition
    def self.produce(channel, count) = count.times { channel.#{push}(1) }
    def self.consume(channel, count)
      sum = 0
      count.times { sum += channel.#{pop} }
      sum
    end
  RUBY
  Comparison::Contestant.new(MESSAGES, MESSAGES) do
    producers = Array.new(pairs) { Thread.new { ends.produce(channel, each) } }
    Array.new(pairs) { Thread.new { ends.consume(channel, each) } }.sum(&:value).tap { producers.each(&:join) }
  end
end

[1, 4].each do |pairs|
  channels = { "j_future" => JFuture::Channel.new(CAPACITY), "SizedQueue" => SizedQueue.new(CAPACITY),
               "ArrayBlockingQueue" => java.util.concurrent.ArrayBlockingQueue.new(CAPACITY),
               "Promises::Channel" => Concurrent::Promises::Channel.new(CAPACITY) }
  Comparison.new("channel of #{CAPACITY}: #{pairs} producers, #{pairs} consumers",
                 channels.transform_values { |channel| piping(channel, pairs) }).report
end

# The object behind both kinds of actor.
class Counter
  include Concurrent::Async

  def add(amount) = @count = (@count || 0) + amount
end

actors = {
  "j_future" => Comparison::Contestant.new(CALLS, CALLS) do
    actor = JFuture::Actor.new(Counter.new)
    JFuture.await(Array.new(CALLS) { actor.add(1) }.last)
  end,
  "Concurrent::Async" => Comparison::Contestant.new(CALLS, CALLS) do
    actor = Counter.new.async
    Array.new(CALLS) { actor.add(1) }.last.value!
  end
}
Comparison.new("actor: #{CALLS} calls, then the last result", actors).report
