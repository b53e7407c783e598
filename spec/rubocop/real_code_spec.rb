# frozen_string_literal: true

require_relative "cop_helper"
require_relative "../../test/redmine/conversion"

RSpec.describe "JFuture/MissingAwait, on real code" do
  include CopHelper

  let(:redmine) { ENV.fetch("REDMINE_SOURCE") }

  def flagged(code) = offenses(code).map { _1.location.source_line.strip }

  it "flags nothing in Redmine's stock source" do
    files = Dir["#{redmine}/{app,config,db,extra,lib,test}/**/*.{rb,rake}"].grep_v(%r{/templates/})
    expect(files.size).to be > 900
    # The cop skips a file that does not name the gem.
    expect(files.flat_map { flagged("#{File.read(_1)}\n# JFuture") }).to eq []
  end

  Conversion::VARIABLES.each do |name, variables|
    it "accepts Redmine's #{name} with futures, and finds each condition that is added to it" do
      controller, action = name.split("#")
      source = File.read("#{redmine}/app/controllers/#{controller.sub("Controller", "").downcase}_controller.rb")
      lines = source.lines.drop_while { _1 != "  def #{action}\n" }
      converted = source.sub(Conversion.whole(lines)) { Conversion.convert(lines, variables) }
      expect(flagged(converted)).to eq []

      plain = variables.grep_v(/\[/)
      with_conditions = plain.reduce(converted) do |text, variable|
        assignment = Conversion.whole(text.lines.drop_while { !_1.include?("#{variable} = JFuture") })
        text.sub(assignment) { "#{assignment}head :ok if #{variable}\n" }
      end
      expect(flagged(with_conditions)).to match_array(plain.map { "head :ok if #{_1}" })
    end
  end

  it "flags in the docs only the mistakes that they show on purpose" do
    pages = Dir[File.expand_path("../../{README.md,docs/*.md}", __dir__)]
    found = pages.to_h { [File.basename(_1), flagged(File.read(_1).scan(/^```ruby\n(.*?)^```$/m).join)] }
    expect(found.reject do |_, lines|
             lines.empty?
           end.keys).to contain_exactly("guide.md", "proxy-limits.md", "testing.md")
    expect(found["guide.md"].map { _1[/.*?(?= +#)/] })
      .to eq ["admin ? :allowed : :denied", ":ok == status", '{ city => 3 }["Oslo"]']
  end
end
