# frozen_string_literal: true

require "json"
require "j_future/testing"
require "j_future/timeline"

RSpec.describe JFuture::Timeline do
  let!(:name) { new_name }
  let!(:pool) { new_pool(1, name: name) }

  def record(&block) = described_class.record(&block)
  def events(timeline) = JSON.parse(timeline.to_json).fetch("traceEvents")
  def lines_of(timeline) = events(timeline).map { |event| event["name"][/\d+$/].to_i }
  def ending(event) = event["ts"] + event["dur"]

  # Through the JDK's parser, which refuses what is not XML.
  def elements(timeline, tag)
    parser = javax.xml.parsers.DocumentBuilderFactory.new_instance.new_document_builder
    found = parser.parse(java.io.ByteArrayInputStream.new(timeline.to_svg.to_java_bytes)).get_elements_by_tag_name(tag)
    Array.new(found.length) { |index| found.item(index) }
  end

  it "has the runs of the futures made inside its block, and of theirs, and no other thread's" do
    outside = JFuture.new(lazy: true) { 1 }
    first = __LINE__ + 2
    timeline = record do
      outer = JFuture.new do
        JFuture.new { 1 } + outside
      end
      await(outer.on_complete { Thread.new { await(JFuture.new { 2 }) }.join })
    end
    expect(lines_of(timeline)).to eq [first, first + 1, first + 3]
  end

  it "keeps two that overlap apart, and gives an inner one's runs to the outer too" do
    other = Thread.new { record { gate.pass || await(JFuture.new { 1 }) } }
    gate.arrival
    inner = nil
    outer = record do
      inner = record { gate.open && other.join && await(JFuture.map(1..2) { 1 }) }
      JFuture.scope { JFuture::Actor.new([]).size }
    end
    expect([other.value, inner, outer].map { |timeline| events(timeline).size }).to eq [1, 2, 3]
  end

  it "does not wait for work that is left running, shows it as unfinished, and then stays as it is" do
    left = nil
    timeline = record { (left = [held(executor: pool), on(pool) { :queued }]) && gate.arrival }
    before = timeline.to_s
    gate.open
    await(JFuture.all(left))
    expect([timeline.to_s, events(timeline).map { |event| event["args"]["state"] }]).to eq [before, ["unfinished"]]
    expect(before).to match(/\A1 run in [\d.]+ ms .*\n\|[ .]*#+\| .* \(unfinished\)\n\z/)
  end

  describe "of a run that waited in the queue behind another" do
    let!(:timeline) do
      record do
        futures = [held(executor: pool), on(pool) { raise IOError }]
        gate.arrival
        sleep 0.02 # to give the bars a length
        gate.open
        await(JFuture.settled(futures))
      end
    end

    it "gives complete events in the Trace Event format" do
      first, second = events(timeline)
      worker = await(on(pool) { java.lang.Thread.current_thread.id })
      expect(second).to match("name" => /\A#{__FILE__}:\d+\z/, "cat" => name.to_s, "ph" => "X", "pid" => Process.pid,
                              "tid" => worker, "ts" => be >= ending(first), "dur" => be_an(Integer),
                              "args" => { "executor" => name.to_s, "thread" => "j_future-#{name}-1",
                                          "state" => "failed", "queued_millis" => be >= 15 })
      expect(first["dur"]).to be >= 15_000
      expect(JSON.parse(JSON.generate([timeline]))).to eq [JSON.parse(timeline.to_json)]
    end

    it "draws the wait up to where the run begins" do
      waited, ran = elements(timeline, "rect").last(2)
      x, width = %w[x width].map { |attribute| waited.get_attribute(attribute).to_f }
      expect([width, x + width]).to match [be > 0, be_within(0.02).of(ran.get_attribute("x").to_f)]
      expect(elements(timeline, "text").map(&:text_content)).to include("#{name}: 2 runs", "queued", "ran", "failed")
      expect(timeline.to_s.lines.last)
        .to match(/\A\|(?=.{50}\|) *\.*#+ *\| +[\d.]+ ms  #{name}  #{__FILE__}:\d+ \(failed\)$/)
    end
  end

  it "nests the event of a block that ran on its creator's thread" do
    full = new_pool(1, queue_size: 0, fallback_policy: :caller_runs)
    reader, nested = events(record { await(on(full) { on(full) { 1 } + 1 }) })
    expect(nested).to include("tid" => reader["tid"], "ts" => be >= reader["ts"])
    expect(ending(nested)).to be <= ending(reader)
  end

  ['<b>&"', "]]></text><script>alert(1)</script>", "ü\\ '\u{1F600}"].each do |odd|
    it "keeps a pool and a file named #{odd.inspect} as text" do
      timeline = record { await(on(new_pool(name: odd), &binding.eval("proc {}", odd, 1))) }
      expect(elements(timeline, "*").map(&:tag_name).uniq).to match_array %w[svg rect text g title]
      expect(elements(timeline, "text").map(&:text_content)).to include("#{odd}: 1 run", "#{odd}:1")
      expect(events(timeline).first).to include("cat" => odd, "name" => "#{odd}:1")
      expect([timeline.to_s, timeline.to_json]).to match [include("#{odd}  #{odd}:1"), satisfy { !_1.include?("<") }]
    end
  end

  it "lets no control character through" do
    timeline = record { await(on(new_pool(name: "a\0\e[2J\nb")) { 1 }) }
    expect([timeline.to_s.lines.size, events(timeline).first["cat"]]).to eq [2, "a\0\e[2J\nb"]
    expect([timeline.to_s, elements(timeline, "svg").first.text_content]).to all(include("a\uFFFD\uFFFD[2J\uFFFDb"))
  end

  it "keeps 100,000 runs, and says in each form how many it dropped", :scale do
    timeline = record { await(JFuture.map(1..100_007, executor: pool) { 1 }) }
    expect([timeline.inspect, timeline.to_s[0, 99], timeline.to_svg[0, 999]])
      .to all(match(/100000 runs in .*; 7 more were dropped/))
    expect(timeline.to_json).to end_with '"otherData":{"dropped_runs":7}}'
  end

  it "draws an empty one, records inline work, and passes on its block's error" do
    empty = record { nil }
    expect([events(empty), elements(empty, "g"), empty.to_s.lines.size]).to eq [[], [], 1]
    expect(events(record { JFuture::Testing.inline! { JFuture.new { 1 } } }).map { _1["cat"] }).to eq ["inline"]
    expect { record { raise IOError } }.to raise_error(IOError)
    expect { described_class.record }.to raise_error(ArgumentError, /needs a block/)
  end
end
