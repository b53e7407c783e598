# frozen_string_literal: true

require "json"
require "tempfile"

RSpec.describe "the API reference in docs/api/" do
  include DocClaims

  # What sig/ declares, under the names that YARD uses, each with its keywords. An interface loses its underscore.
  def declared
    Dir[File.join(Runtimes::ROOT, "sig/*.rbs")].each_with_object({}) do |file, names|
      owners = []
      File.read(file).scan(/^( *)(?:(?:class|module|interface) _?(\w+)|([A-Z_]+):|def (.+(?:\n {7,}.+)*))/) do |match|
        indent, type, constant, method = match
        owners = owners.first(indent.size / 2)
        owners << (type || constant) unless method
        name, keywords = method ? method_and_keywords(method) : ["", []]
        names[owners.join("::") + name] = keywords
      end
    end
  end

  def method_and_keywords(signature)
    name, types = signature.split(": ", 2)
    [name.start_with?("self.") ? name.delete_prefix("self") : "##{name}",
     types.sub(/-> \{.*/m, "").scan(/[(,]\s*\??(\w+:) /).flatten.uniq]
  end

  def documented_methods = @reference.select { |_, entry| entry[:type] == "method" }

  before(:context) do
    program = File.join(__dir__, "support/programs/api_reference.rb")
    json = Watchdog.guard(program) { with_runtime { |runtime| runtime.run_scriptlet("load '#{program}'") }.out }
    @reference = JSON.parse(json).transform_values { |entry| entry.transform_keys(&:to_sym) }
  end

  it "has each class, constant and method that sig/ declares, and no others" do
    expect(@reference.keys).to match_array declared.keys
  end

  it "has the same keywords as sig/" do
    keywords = @reference.transform_values { |entry| entry[:parameters].grep(/:\z/).sort }
    expect(declared.reject { |name, wanted| keywords[name] == wanted.sort }).to eq({})
  end

  it "says what each of them is" do
    expect(@reference.select { |_, entry| entry[:text].empty? }.keys).to eq []
  end

  it "gives each method's parameters, its result and an example" do
    incomplete = documented_methods.reject do |_, entry|
      entry[:described].sort == entry[:parameters].map { |name| name.chomp(":") }.sort &&
        entry[:result] && entry[:examples].any?
    end
    expect(incomplete.keys).to eq []
  end

  it "has examples that run, and give the values that they show" do
    examples = @reference.values.flat_map { |entry| entry[:examples] }
    warnings = Tempfile.create(%w[examples .md]) do |page|
      File.write(page.path, examples.map { |example| "```ruby\n#{example}\n```\n" }.join)
      expect_claims_to_hold(page.path)
    end
    expect(warnings).to eq ""
  end
end
