# frozen_string_literal: true

require "jruby"

# The gem's hooks in the Rails that is loaded. They are found by looking at Rails, and not by asking the gem.
module RailsHooks
  LIBRARY = File.expand_path("../../../lib", __dir__)
  NAME = Module.instance_method(:to_s)
  QUERY_EVENT = "sql.active_record"

  class << self
    # Rails' modules and their singleton classes, by name.
    def owners
      modules = ObjectSpace.each_object(Module).select { NAME.bind_call(_1).match?(/\A(Active|Action|Abstract|Arel)/) }
      lock = ActiveSupport::Dependencies.interlock.instance_variable_get(:@lock)
      modules.flat_map { |one| [one, one.singleton_class] }.to_h { |one| [NAME.bind_call(one), one] }
             .merge("the reload lock" => lock.singleton_class)
    end

    # The owner's methods that the gem's Java has replaced, by name.
    def stand_ins(owner) = table(owner).select { |_, method| stand_in?(method) }

    # The gem's modules that are prepended to the owner.
    def patches(owner)
      owner.ancestors.take_while { |one| !one.equal?(owner) }
           .select { |patch| table(patch).keys.any? { |name| ours?(patch.instance_method(name)) } }
    end

    def table(owner) = JRuby.reference(JRuby.reference(owner).getMethodLocation).getMethods.to_a.to_h
    def ours?(code) = code.source_location&.first&.start_with?(LIBRARY)

    # Puts the hooks in, or Rails' own methods back.
    def set(on)
      swap(@swaps ||= swaps(->(_) { true }), on)
      listen(on)
    end

    # The same for those alone that watch transactions and sessions.
    def set_database(on) # rubocop:disable Naming/AccessorMethodName
      swap(@database_swaps ||= swaps(->(name) { name.match?(/LinkStandIns|::Record(Adapters|Reports|Leases)/) }), on)
    end

    private

    def swap(swaps, on)
      swaps.each do |owner, name, methods|
        next JRuby.reference(owner).addMethodInternal(name, methods[on]) if methods[on]

        owner.remove_method(name) if table(owner).key?(name)
      end
    end

    def stand_in?(method) = method.java_class.name.start_with?("jfuture.")

    def swaps(chosen)
      owners.values.flat_map do |owner|
        stand_ins(owner).map { |name, hook| [owner, name, { true => hook, false => original(hook, chosen) }] } +
          patches(owner).select { |patch| chosen.call(patch.to_s) }
                        .flat_map { |patch| table(patch).map { |name, hook| [patch, name, { true => hook }] } }
      end
    end

    def original(method, chosen)
      return method unless stand_in?(method) && chosen.call(field(method, "detour").java_class.name)

      original(field(method, "original"), chosen)
    end

    def field(stand_in, name)
      type = stand_in.java_class
      type = type.superclass until type.simple_name == "StandIn"
      type.get_declared_field(name).tap { |field| field.accessible = true }.get(stand_in)
    end

    def listen(on)
      events = ActiveSupport::Notifications
      subscriber = events.notifier.listeners_for(QUERY_EVENT).find { Proc === code_of(_1) && ours?(code_of(_1)) }
      @listener ||= code_of(subscriber)
      events.unsubscribe(subscriber) if subscriber
      events.monotonic_subscribe(QUERY_EVENT, &@listener) if on
    end

    def code_of(subscriber) = subscriber.instance_variable_get(:@delegate)
  end
end
