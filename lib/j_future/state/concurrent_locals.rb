# frozen_string_literal: true

class JFuture < BasicObject
  # concurrent-ruby keeps all of a thread's ThreadLocalVars in one Array, and its FiberLocalVars in another. Rails'
  # deprecators use them. A block has a key for each variable instead, so that each value is copied or held back by
  # itself. An Array of its own would also stay registered with concurrent-ruby for as long as its thread lives.
  class ConcurrentLocals
    SERIAL = ::Java::JavaUtilConcurrentAtomic::AtomicLong.new
    # Stands for a variable that has been set to nil, and so does not have its default.
    NIL_VALUE = ::Object.new.freeze

    # Is prepended to the class that owns the Arrays.
    module Storage
      def fetch(index, &default) = (own = ConcurrentLocals.for(self, index)) ? own.fetch(index, &default) : super
      def set(index, value) = (own = ConcurrentLocals.for(self, index)) ? own.set(index, value) : super

      # The next variable that gets this index must not find the old one's value.
      def free_index(index)
        ConcurrentLocals.of(self).keys.delete(index)
        super
      end
    end

    # Is prepended to the lock that counts its holds in such a variable. That count stays with its thread.
    module Lock
      %i[acquire_read_lock try_read_lock acquire_write_lock try_write_lock].each do |name|
        define_method(name) do
          count = instance_variable_get(:@HeldCount)
          ConcurrentLocals.of(count.class::LOCALS).keys[count.instance_variable_get(:@index)] = false
          super()
        end
      end
    end

    def self.of(storage) = storage.class.name.end_with?("FiberLocals") ? PER_FIBER : PER_THREAD
    def self.for(storage, index) = (of(storage).then { |own| own if own.key(index) } if Native.state_of_block?)

    def initialize(array_key, reader, writer)
      @reader = reader
      @writer = writer
      @keys = ::Java::JavaUtilConcurrent::ConcurrentHashMap.new
      Native.treat_keys(:stays, array_key) { |values| spread(values) unless Native.state_of_block? }
    end

    # The key of each index, or false if its value stays in the Array.
    attr_reader :keys

    def key(index)
      @keys.put_if_absent(index, :"concurrent_local_#{SERIAL.increment_and_get}") unless @keys.contains_key(index)
      @keys[index]
    end

    def fetch(index)
      value = ::Thread.current.public_send(@reader, key(index))
      ::NilClass === value ? yield : (value unless NIL_VALUE.equal?(value))
    end

    def set(index, value)
      ::Thread.current.public_send(@writer, key(index), ::NilClass === value ? NIL_VALUE : value)
      value
    end

    private

    def spread(values)
      values.each_with_index.with_object({}) do |(value, index), entries|
        next if ::NilClass === value || !key(index)

        entries[key(index)] = ::Concurrent::NULL.equal?(value) ? NIL_VALUE : value
      end
    end

    PER_THREAD = new("concurrent_thread_locals", :thread_variable_get, :thread_variable_set)
    PER_FIBER = new("concurrent_fiber_locals", :[], :[]=)
  end
  private_constant :ConcurrentLocals
end
