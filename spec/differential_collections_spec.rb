# frozen_string_literal: true

require "set"

CollectionRecord = Struct.new(:one, :two, :three, :four)

RSpec.describe "every method of a collection, with values and with futures", :scale do
  # Each takes the function that wraps a part. Every second part is wrapped, so that futures meet plain values.
  lists = [[nil, false, nil, false], %i[b a a b], ["a", "a", 1, 1], [0.1, 0.2, 0.3, 2r],
           [%i[a b], %i[a c], [1, 2], [1, 2]]]
  receivers = {
    Array => ->(list) { list }, Hash => ->(list) { %i[a b c d].zip(list).to_h }, Set => ->(list) { list.to_set },
    Enumerator => ->(list) { list.each }, Enumerator::Lazy => ->(list) { list.lazy },
    Struct => ->(list) { CollectionRecord.new(*list) }
  }
  arguments = [[], [:a], [nil], [1], [Symbol], [%i[a c]], :same]
  answers = [:no_block, nil, :a, 1, %i[a b]]
  # Their results are random or endless, or they are about the object and not its parts.
  unsuited = %i[sample shuffle shuffle! cycle hash next next_values peek peek_values feed rewind each_cons
                compare_by_identity default_proc= pretty_print pretty_print_cycle]

  include_context "without warnings"

  def mixed(list, futures) = list.map.with_index { |part, index| futures && index.odd? ? settled(part) : part }

  def observed
    result = yield
    (Enumerator === result ? result.first(5) : result).inspect.gsub(/0x\h+/, "")
  rescue StandardError
    :raises
  end

  receivers.each do |type, make|
    it "agrees for #{type}" do
      names = (type.ancestors - Object.ancestors).flat_map { _1.public_instance_methods(false) }.uniq - unsuited
      cases = names.product(lists, arguments, answers)
      expect(cases.size).to be > 10_000
      wrong = cases.reject do |name, list, given, answer|
        plain, futures = [false, true].map do |wrap|
          block = proc { wrap ? settled(answer) : answer } unless answer == :no_block
          args = given == :same ? [make.call(mixed(list.reverse, wrap).reverse)] : given
          observed { make.call(mixed(list, wrap)).public_send(name, *args, &block) }
        end
        plain == futures
      end
      expect(wrong.uniq(&:first)).to eq []
    end
  end
end
