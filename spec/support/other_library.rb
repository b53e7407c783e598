# frozen_string_literal: true

# For what changes a whole runtime: runs a script in one of its own, whose default pool has one thread.
RSpec.shared_context "with another library" do
  # Runs the code after the files in +order+ have been required.
  def script(order, code)
    with_runtime { |runtime| runtime.run_scriptlet(<<~RUBY) }
      require "logger"
      #{order.inspect}.flatten.each { |name| require name }
      require "j_future/testing"
      POOL = JFuture::ExecutorFactory.create(max_pool_size: 1)
      def run(**options, &block) = JFuture.await(JFuture.new(**options, &block))
      def unread(_future) = true
      def inline(&block) = JFuture::Testing.inline! { run(&block) }
      def on_bare_worker(&block) = POOL.submit(java.util.concurrent.Callable.impl { block.call.inspect }).get
      def request(&block) = Thread.new(&block).join
      #{code}
      nil
    RUBY
  end

  def printed(order, code)
    result = script(order, code)
    expect(result.err).not_to include "j_future:"
    result.out.lines(chomp: true)
  end

  def self.in_either_order(library, &examples)
    { "before" => [library, "j_future"], "after" => ["j_future", library] }.each do |word, order|
      context "when it is required #{word} the gem" do
        define_method(:order) { order }
        class_exec(&examples)
      end
    end
  end
end
