# frozen_string_literal: true

# For the specs that run a page's examples with DocExamples.
module DocClaims
  # Runs them in a runtime of their own, after +setup+, and returns what they wrote to standard error.
  def expect_claims_to_hold(path, setup: nil)
    result = in_runtime("#{setup}; require '#{__dir__}/doc_examples'; DocExamples.new('#{path}').run")
    expect(result.out.lines.grep(/^WRONG/)).to eq []
    claims = File.readlines(path, encoding: "UTF-8").grep(DocExamples::CLAIM)
    expect(result.out.scan("claim holds").size).to eq claims.size
    result.err
  end
end
