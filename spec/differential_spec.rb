# frozen_string_literal: true

require "set"

DifferentialPair = Struct.new(:left, :right)

class DifferentialGhost
  def method_missing(name, *args) = name.start_with?("ghost") ? [name, args] : super
  def respond_to_missing?(name, include_all) = name.start_with?("ghost") || super
  def inspect = "ghost"
  alias to_s inspect
end

RSpec.describe "every safe public method, directly and through a future", :scale do
  # These are random, print, change global state, depend on identity, or (by contract) stay with the future.
  unsafe = %i[sample shuffle shuffle! display pretty_print pretty_print_cycle object_id __id__ equal? hash hashCode
              hash_code singleton_class wait notify notifyAll notify_all crypt cycle step freeze instance_eval
              instance_exec define_singleton_method java_send to_java synchronized
              marshal_load method_missing coerce java javax javafx com org]
  arguments = [[], [1], ["a"], [[1]], [:size], [1, 2]]
  values = {
    "Integer" => -> { 7 }, "big Integer" => -> { 2**70 }, "Float" => -> { 2.5 }, "Rational" => -> { 3r / 4 },
    "String" => -> { +"a1 é" }, "Symbol" => -> { :name }, "nil" => -> {}, "false" => -> { false },
    "Array" => -> { [3, 1, [2]] }, "Hash" => -> { { 1 => 2, "a" => 3 } }, "Range" => -> { 1..3 },
    "Set" => -> { Set[1, 2] }, "Struct" => -> { DifferentialPair.new(1, "a") },
    "method_missing" => -> { DifferentialGhost.new }, "Java object" => -> { java.util.ArrayList.new([1, 2]) }
  }

  # Addresses differ between two equal objects, so they are left out.
  def observed
    ["returns", describe_result(yield)]
  rescue StandardError, NotImplementedError => e
    ["raises", e.class, message_of(e)]
  end

  # JRuby 9.4 cannot inspect a String once it has been passed to Java as a Collection.
  def message_of(error)
    error.message.gsub(/0x\h+|@\h+/, "")
  rescue java.lang.ClassCastException
    error.name
  end

  def describe_result(result)
    return "a future" if JFuture === result

    result.is_a?(Enumerator) ? result.class.name : [result.class.name, result.inspect.gsub(/0x\h+|@\h+/, "")]
  end

  # A real call site for each name: `send` would reach the value by another road.
  def caller_for(name)
    return ->(target, args, block) { target.public_send(name, *args, &block) } if name.match?(/\w=\z|\$|\A`/)

    eval("->(target, args, block) { target.#{name}(*args, &block) }", binding, __FILE__, __LINE__) # rubocop:disable Security/Eval
  end

  include_context "without warnings"

  values.each do |label, make|
    it "agrees for #{label}" do
      reader = Thread.current
      names = make.call.public_methods.grep_v(/\A__j|java_object/) - unsafe + %i[ghost_call no_such_method]
      names -= %i[times upto downto] if label == "big Integer"
      differences = names.product(arguments, [nil, proc { |first| first }]).filter_map do |name, args, block|
        call = (@callers ||= {})[name] ||= caller_for(name)
        value = make.call
        targets = [make.call, JFuture.new { wait_until_blocked(reader) || value }]
        results = targets.map { |target| observed { call.call(target, args.map(&:dup), block) } }
        results << observed { call.call(settled(make.call), args.map(&:dup), block) }
        [name, args, block, results] unless results.all?(results.first)
      end
      expect(names.size).to be > 40
      expect(differences).to be_empty, differences.first(10).map(&:inspect).join("\n")
    end
  end
end
