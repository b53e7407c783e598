# frozen_string_literal: true

# Runs the ```ruby blocks of a Markdown page in order, in one binding. A line at the top level may end in
# `# => inspected value` or `# raises ErrorClass`. A block that is no program follows `<!-- not run: why -->`.
class DocExamples
  CLAIM = /# (?:=> (?<value>.+)|raises (?<error>[A-Z][\w:]*).*)$/

  def initialize(path)
    @path = path
    @binding = TOPLEVEL_BINDING.dup
  end

  # Prints a line for each claim.
  def run
    File.read(@path, encoding: "UTF-8").scan(/(<!-- not run: .*? -->\n)?^```ruby\n((?m:.*?))^```$/) do |skip, code|
      first_line = Regexp.last_match.pre_match.count("\n") + 2
      next if skip

      code.lines.slice_after(CLAIM).inject(first_line) { |line, chunk| check(chunk, line) || (line + chunk.size) }
    end
  end

  private

  def check(chunk, line)
    claim = CLAIM.match(chunk.last)
    run = -> { @binding.eval(chunk.join, @path, line) }
    if claim
      expected, actual = claim[:value] ? [claim[:value], shown(run.call)] : [claim[:error], raised(claim[:error], &run)]
      puts expected == actual ? "claim holds" : "WRONG at line #{line + chunk.size - 1}: #{actual}, not #{expected}"
    else
      run.call
    end
    nil
  end

  # Ruby 3.4 changed how a Hash is shown; the docs use the newer form.
  def shown(value) = value.inspect.gsub(/:(\w+)=>/, '\1: ').gsub(/(?<=\S)=>/, " => ")

  def raised(name)
    "the value #{yield.inspect}"
  rescue Object.const_get(name)
    name
  end
end
