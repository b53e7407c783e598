# frozen_string_literal: true

require_relative "support/programs/looks"

RSpec.describe "a future that Ruby looks at without calling it" do
  Looks::VALUES.each do |line|
    it("gives its value in #{line}") do
      expect(Looks.outcome(line, futures: true)).to eq Looks.outcome(line, futures: false)
    end
  end

  Looks::HANDLES.each do |line|
    it("is a handle in #{line}") { expect(Looks.outcome(line, futures: true)).to eq "true" }
  end

  # A threshold of 0 compiles each method and block at its first call, on the thread that calls it.
  { "interpreted" => %w[-X-C -J-Djruby.jit.threshold=0],
    "compiled" => %w[-J-Djruby.jit.threshold=0 -J-Djruby.compile.invokedynamic=false],
    "compiled with invokedynamic" => %w[-J-Djruby.jit.threshold=0 -J-Djruby.compile.invokedynamic=true] }
    .each do |mode, options|
    it "is the same when all that is #{mode}, and JRuby fails to compile none of it", :process do
      jvm, ruby = options.partition { |option| option.start_with?("-J") }
      result = in_process(*jvm, "-J-Djruby.jit.logging=true", *ruby, File.join(__dir__, "support/programs/looks.rb"))
      expect([result.out, result.err.lines.grep(/(could not|failed).*looks\.rb/i)]).to eq ["[]\n", []]
    end
  end
end
