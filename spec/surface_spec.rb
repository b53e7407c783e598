# frozen_string_literal: true

require "j_future/testing"
require "j_future/timeline"

# Every public name is a promise, so none may appear by accident.
RSpec.describe "the public surface" do
  signatures = Dir[File.join(Runtimes::ROOT, "sig/*.rbs")].map { |file| File.read(file) }.join

  it "has the constants that sig/ declares, and no others" do
    declared = signatures.scan(/^  (?:class |module )?([A-Z]\w+)/).flatten.uniq
    expect(JFuture.constants(false).map(&:to_s) - ["Railtie"]).to match_array declared
  end

  it "has the functions that sig/ declares, and no others" do
    owners = [JFuture, JFuture::ExecutorFactory, JFuture::Channel, JFuture::Actor, JFuture::Testing, JFuture::Timeline]
    # Marshal needs _load to be public.
    functions = owners.flat_map { |owner| owner.singleton_methods(false) } - [:_load]
    expect(functions.map(&:to_s)).to match_array signatures.scan(/def self\.(\w+[?!=]?)/).flatten
  end

  it "has no method on its objects that sig/ does not declare" do
    methods = [JFuture::Promise, JFuture::Local, JFuture::Channel, JFuture::Timeline].flat_map do |type|
      type.public_instance_methods(false)
    end
    expect(methods.map(&:to_s) - signatures.scan(/def (\w+[?!]?|<<)/).flatten).to eq []
  end
end
