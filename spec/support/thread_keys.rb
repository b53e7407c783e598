# frozen_string_literal: true

# Gives an example keys of its own, because JFuture.carry and JFuture.withhold are for the whole runtime.
RSpec.shared_context "with thread keys" do
  let!(:key) { new_name }
  let!(:other) { new_name }
  let!(:pool) { new_pool(1) }

  # JRuby cannot delete a thread's key, and each future of all later examples would carry these.
  around { |example| Thread.new { example.run }.join }

  def here = Thread.current
  def run(executor: pool, &block) = await(on(executor, &block))

  # What the block makes of the value that it finds, while its creator has this one.
  def with_value(value, &look)
    here[key] = value
    run { (look || :itself.to_proc).call(here[key]) }
  end
end
