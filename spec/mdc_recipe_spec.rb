# frozen_string_literal: true

RSpec.describe "the recipe for SLF4J's MDC" do
  let(:recipe) do
    File.read(File.join(Runtimes::ROOT, "docs/production.md"), encoding: "UTF-8")[/^```ruby\n(mdc = .*?)^```/m, 1]
  end

  it "gives each log line its creator's entries, and leaves every thread's own as they were" do
    result = in_runtime(<<~RUBY)
      %w[slf4j-api logback-core logback-classic].each { |name| require "\#{name}.jar" }
      require "j_future/testing"
      lines = Java::ChQosLogbackCoreRead::ListAppender.new
      lines.start
      log = org.slf4j.LoggerFactory.get_logger("recipe")
      log.additive = false
      log.add_appender(lines)
      note = ->(text) { log.info(text) || lines.list.last.prepare_for_deferred_processing }
      #{recipe}
      pool = JFuture::ExecutorFactory.create(max_pool_size: 1)

      mdc.put("request", "a")
      late = JFuture.new(lazy: true) { note["lazy"] }
      JFuture.await(JFuture.new { note["block"] || mdc.put("own", "1") }.on_complete { note["callback"] })
      mdc.put("request", "b")
      JFuture.await(JFuture.new { mdc.put("own", "2") || JFuture.await(late) || note["reader"] })
      JFuture.await(JFuture.settled(JFuture::Testing.inline! { JFuture.new { mdc.clear || raise } }))
      note["creator"]
      mdc.clear
      JFuture.await(JFuture.new { note["none"] })
      pool.submit(java.lang.Runnable.impl { note["worker"] }).get
      lines.list.each { |line| puts "\#{line.message} \#{line.mdc_property_map.to_a.sort.join(" ")}".strip }
    RUBY
    expect(result.out.lines(chomp: true)).to eq ["block request a", "callback request a", "lazy request a",
                                                 "reader own 2 request b", "creator request b", "none", "worker"]
  end
end
