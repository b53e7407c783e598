# frozen_string_literal: true

RSpec.describe "the echo in irb" do
  let(:typed) do
    <<~RUBY
      require "j_future"; gate, begun = Queue.new, Queue.new; nil
      x = JFuture.new { (begun << 1) && gate.pop }; begun.pop; y = x
      { a: [x, JFuture.new(lazy: true) { 1 }] }
      %w[x.is x.size gate.po se].map { |input| IrbPrompt.complete(input, binding).min }
      gate << [:done]; x.inspect
      x
      IrbPrompt.complete("x.flatt", binding).min
      bad = JFuture.new { raise KeyError, "no such key" }; JFuture.await(JFuture.settled(bad)); bad
      JFuture.cancel(never = JFuture::Promise.new.future); never
      conf.inspect_mode = :p; JFuture::Promise.new.future
    RUBY
  end

  { "before the gem" => "", "after the gem" => "require 'j_future'" }.each do |order, first|
    it "says at once how a future stands, with irb loaded #{order}" do
      script = "#{first}\nrequire '#{__dir__}/support/programs/irb_prompt'\nIrbPrompt.type(#{typed.inspect})\nnil"
      echoes = with_runtime { |runtime| runtime.run_scriptlet(script) }.out.split(/^=>\s+/).drop(2).map(&:strip)
      expect(echoes).to match [
        "#<JFuture pending: the block at (irb):2 on pool default (running)>",
        match(/\A\{:?a\W+\[#<JFuture pending: .*\(running\)>,\s+#<JFuture pending: .*\(lazy\)>\]\}\z/),
        match(/\A\["x.is_done\?", nil, "gate.pop", "se\w+"\]\z/),
        '"[:done]"', "[:done]", '"x.flatten"', "#<JFuture failed: KeyError: no such key>",
        "#<JFuture cancelled: by JFuture.cancel>", "#<JFuture pending: a promise>"
      ]
    end
  end
end
