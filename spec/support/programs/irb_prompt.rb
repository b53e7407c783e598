# frozen_string_literal: true

require "irb"
require "stringio"

# Types lines into the real irb. For a runtime of its own, since irb takes over the main object.
class IrbPrompt < IRB::InputMethod
  def self.type(text)
    IRB.setup(nil, argv: %w[-f --nocolorize --prompt simple])
    IRB.conf.merge!(USE_PAGER: false, VERBOSE: false)
    irb = IRB::Irb.new(nil, new(text))
    IRB.conf[:MAIN_CONTEXT] = irb.context
    irb.eval_input
  end

  # What irb offers after that much has been typed.
  def self.complete(input, bind)
    completor = defined?(IRB::RegexpCompletor) ? IRB::RegexpCompletor.new : IRB::InputCompletor
    completor.retrieve_completion_data(input, bind: bind, doc_namespace: false)
  end

  def initialize(text)
    super()
    @lines = StringIO.new(text)
  end

  def gets = @lines.gets
  def eof? = @lines.eof?
  def encoding = Encoding::UTF_8
  def winsize = [50, 200]
end
