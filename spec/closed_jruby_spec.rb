# frozen_string_literal: true

RSpec.describe "a JRuby that lacks the private fields that the gem reads", :process do
  # A copy of the gem that asks for those fields by a name that no JRuby has.
  def in_blind_copy(pattern)
    with_checkout do |checkout|
      FileUtils.rm_f(File.join(checkout, "lib/j_future/j_future.jar"))
      source = File.join(checkout, "ext/jfuture/ruby/internals/PrivateField.java")
      blind = %[getDeclaredField(name.matches("#{pattern}") ? name + "Gone" : name)]
      File.write(source, File.read(source).sub!("getDeclaredField(name)", blind))
      in_process("-r", File.join(checkout, "lib/j_future"), "-e", "p 1")
    end
  end

  it "refuses to load, and names the JRuby and each field" do
    fields = %w[fiberLocalVariables interruptMaskStack pendingInterruptQueue catchStack rubyThreadMap irScopeListener
                scopeStack exitBlocks] + (JRUBY_VERSION.start_with?("9.") ? [] : %w[killed storage])
    expect(in_blind_copy(".*")).to have_attributes(success: false, err: include("LoadError", JRUBY_VERSION, *fields))
  end

  it "names the way out if only the compiler's are missing" do
    expect(in_blind_copy("actualMethod"))
      .to have_attributes(success: false, err: include("LoadError", JRUBY_VERSION, "j_future.conditions=false"))
  end
end
