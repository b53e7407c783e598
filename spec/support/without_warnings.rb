# frozen_string_literal: true

# For examples that call every method in every way, many of which warn.
RSpec.shared_context "without warnings" do
  around do |example|
    verbose = $VERBOSE
    $VERBOSE = nil
    example.run
  ensure
    $VERBOSE = verbose
  end
end
