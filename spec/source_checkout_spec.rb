# frozen_string_literal: true

RSpec.describe "the jar of a source checkout", :process do
  around do |example|
    with_checkout do |directory|
      @checkout = directory
      example.run
    end
  end

  let(:jar) { File.join(@checkout, "lib/j_future/j_future.jar") }
  let(:source) { File.join(@checkout, "ext/jfuture/core/compose/Promise.java") }

  def edit(from, to, time:)
    File.write(source, File.read(source).sub(from, to))
    File.utime(time, time, source)
  end

  def description_of_a_promise
    in_process("-X-C", "-e", <<~RUBY).out
      begin
        require #{File.join(@checkout, "lib/j_future").inspect}
        JFuture.await(JFuture::Promise.new.future, timeout_millis: 0)
      rescue LoadError, java.util.concurrent.TimeoutException => e
        print e.message
      end
    RUBY
  end

  it "is built again when a source has changed, whatever its time, and only then" do
    edit('"a promise"', '"a pledge"', time: Time.now + 60)
    expect(description_of_a_promise).to end_with "a pledge"
    expect { description_of_a_promise }.not_to(change { File.mtime(jar) })
    edit("a pledge", "a vow", time: Time.at(0))
    expect(description_of_a_promise).to end_with "a vow"
  end

  it "is not used when it is stale and the sources do not compile" do
    edit("final class", "final klass", time: Time.now + 60)
    expect(description_of_a_promise).to include "could not be compiled"
    expect(Dir.glob("#{jar}?*")).to eq []
  end
end
