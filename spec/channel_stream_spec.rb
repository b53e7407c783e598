# frozen_string_literal: true

RSpec.describe "a stream over a channel" do
  let!(:questions) { JFuture::Channel.new }

  def converse(**options)
    answers = Queue.new
    producer = Thread.new { (1..200).map { |n| (questions << n) && answers.pop }.tap { questions.close } }
    JFuture.stream(questions, **options) { |n| n * 2 }.each { |answer| answers << answer }
    producer.value
  end

  [true, false].each do |ordered|
    it "answers a producer that waits for each answer, with ordered: #{ordered}" do
      expect(converse(ordered: ordered)).to eq 2.step(400, 2).to_a
    end

    it "does so on a pool of one that it runs on itself, with ordered: #{ordered}" do
      pool = new_pool(1)
      expect(await(on(pool) { converse(executor: pool, concurrency: 4, ordered: ordered) }).size).to eq 200
    end

    it "raises a failure while the channel is silent, with ordered: #{ordered}" do
      questions.async_push(1)
      expect { JFuture.stream(questions, ordered: ordered) { raise IOError }.to_a }.to raise_error(IOError)
    end
  end

  it "keeps order and its concurrency, and finishes what is in flight when the channel closes" do
    pushes = (1..5).map { |n| questions.async_push(n) }
    consumer = Thread.new { JFuture.stream(questions, concurrency: 3) { |n| gate.pass(n) }.to_a }
    3.times { gate.arrival }
    wait_until_blocked(consumer)
    expect(pushes.map(&:is_done?)).to eq [true, true, true, false, false]
    JFuture.cancel(pushes.last)
    JFuture.all(pushes.first(4)).on_complete { questions.close }
    gate.open
    expect(consumer.value).to eq [1, 2, 3, 4]
  end

  it "leaves no pop behind when its consumer stops, pauses or is interrupted" do
    stream = JFuture.stream(questions) { |n| n }
    [-> { stream.first }, -> { stream.next }].each do |take|
      questions.async_push(:one)
      expect([take.call, questions.try_push(:two)]).to eq [:one, false]
    end
    consumer = quiet_thread { stream.to_a }.tap { |thread| wait_until_blocked(thread) }
    consumer.raise(IOError)
    expect { consumer.join }.to raise_error(IOError)
    expect(questions.try_push(:three)).to be false
  end

  it "uses the each of a subclass that has its own" do
    doubling = Class.new(JFuture::Channel) { def each = super { |n| yield n * 2 } }.new(2)
    expect(JFuture.stream((doubling << 1 << 2).close, &:itself).to_a).to eq [2, 4]
  end
end
