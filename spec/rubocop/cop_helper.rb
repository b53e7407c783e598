# frozen_string_literal: true

require "j_future/rubocop"

# These specs run on RuboCop's own Ruby, and not on JRuby: `bin/rake cop`.
module CopHelper
  # In the code of these, each future that must be flagged stands between « and ».
  module Examples
    def flags(sources, after: "")
      sources.each do |marked|
        it "flags and corrects #{marked.chomp}" do
          awaited = after + marked.gsub("«", "JFuture.await(").gsub("»", ")")
          expect(offenses(after + marked.delete("«»")).size).to eq marked.count("«")
          expect(corrected(after + marked.delete("«»"))).to eq awaited
          expect(offenses(awaited)).to eq []
        end
      end
    end

    def accepts(sources, after: "")
      sources.each { |code| it("accepts #{code.chomp}") { expect(offenses(after + code)).to eq [] } }
    end
  end

  def offenses(code) = investigate(code).offenses.sort
  def corrected(code) = investigate(code).correctors.first&.process || code

  private

  def investigate(code)
    source = RuboCop::ProcessedSource.new(code, 3.1)
    raise "not Ruby: #{code}" unless source.valid_syntax?

    source.config = RuboCop::Config.new
    source.registry = RuboCop::Cop::Registry.new
    cop = RuboCop::Cop::JFuture::MissingAwait.new(source.config, autocorrect: true)
    RuboCop::Cop::Commissioner.new([cop], [], raise_error: true).investigate(source)
  end
end
