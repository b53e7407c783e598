# frozen_string_literal: true

require "open3"
require "tmpdir"
require_relative "cop_helper"

RSpec.describe "the rubocop command, with j_future/rubocop" do
  let(:policy) { <<~RUBY }
    class PostPolicy
      def update?
        JFuture.new(executor: :db) { record.owner == user }
      end
    end
  RUBY

  around do |example|
    Dir.mktmpdir do |directory|
      Dir.chdir(directory) do
        File.write(".rubocop.yml", "require: j_future/rubocop\nAllCops: { NewCops: disable }\n")
        File.write("policy.rb", policy)
        example.run
      end
    end
  end

  def rubocop(*arguments) = Open3.capture2e("rubocop", "--cache", "false", *arguments)

  it "has the cop on, with nothing but the require" do
    output, status = rubocop
    expect(output).to include "policy.rb:3:5: C: [Correctable] JFuture/MissingAwait: A future is always true"
    expect(status).not_to be_success
  end

  it "corrects with -a, and then passes" do
    rubocop("--only", "JFuture", "-a")
    expect(File.read("policy.rb")).to eq policy.sub(/JFuture.*/, 'JFuture.await(\0)')
    expect(rubocop("--only", "JFuture").last).to be_success
  end

  it "loads nothing else of the gem, and keeps to the syntax of Ruby 2.6" do
    loaded = $LOADED_FEATURES.grep(%r{/lib/j_future\b})
    expect(loaded).to all(include("/j_future/rubocop"))
    expect(loaded.map { RuboCop::ProcessedSource.new(File.read(_1), 2.6) }).to all(be_valid_syntax)
    expect(defined?(JFuture)).to be_nil
  end
end
