# frozen_string_literal: true

require "rails/version"

RSpec.describe "the methods of Rails' that the gem hooks", :process do
  snapshot = File.join(__dir__, "hooks/#{Rails::VERSION::STRING[/\A\d+\.\d+/]}.txt")
  # Another adapter adds methods of its own to the hooked modules.
  comparable = File.exist?(snapshot) && !ENV.key?("J_FUTURE_ADAPTER")

  it "are those in #{File.basename(snapshot)}, which UPDATE_HOOKS=1 rewrites", if: comparable do
    result = in_process(File.join(__dir__, "hooks/list.rb"))
    expect(result.success).to be(true), result.err
    File.write(snapshot, result.out) if ENV.key?("UPDATE_HOOKS")
    expect(result.out).to eq File.read(snapshot)
  end
end
