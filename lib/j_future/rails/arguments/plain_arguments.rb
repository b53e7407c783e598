# frozen_string_literal: true

require_relative "../internals"

class JFuture < BasicObject
  # Rails looks at its arguments with `case`, `Class ===` and `if`, which a future cannot answer. So its public
  # methods for queries, writes, views, responses and jobs get the values.
  module PlainArguments
    # For each of Rails' load hooks, the modules whose public methods await their arguments. The pattern chooses among a
    # module's methods by name.
    ENTRANCES = {
      active_record: {
        "ActiveRecord::Relation" => //, "ActiveRecord::QueryMethods" => /[^=]\z/,
        "ActiveRecord::QueryMethods::WhereChain" => //, "ActiveRecord::FinderMethods" => //,
        "ActiveRecord::Calculations" => //, "ActiveRecord::SpawnMethods" => //, "ActiveRecord::Batches" => //,
        "ActiveRecord::Associations::CollectionProxy" => //, "ActiveRecord::Querying" => /by_sql/,
        "ActiveRecord::Core::ClassMethods" => /\Afind/, "ActiveRecord::Sanitization::ClassMethods" => //,
        "ActiveRecord::Persistence" => //, "ActiveRecord::Persistence::ClassMethods" => //,
        "ActiveRecord::Validations" => //, "ActiveRecord::CounterCache::ClassMethods" => //,
        "ActiveRecord::Transactions::ClassMethods" => /\Atransaction/, "ActiveRecord::ConnectionHandling" => //,
        "ActiveRecord::QueryCache::ClassMethods" => //, "ActiveRecord::Locking::Pessimistic" => //,
        "ActiveRecord::SignedId" => //, "ActiveRecord::SignedId::ClassMethods" => //,
        "ActiveRecord::Serialization" => //, "ActiveModel::Serializers::JSON" => //
      },
      action_view: {
        "ActionView::Helpers::FormBuilder" => //, "ActionView::RecordIdentifier" => //,
        "ActionView::RoutingUrlFor" => //
      },
      action_controller: {
        "ActionController::Redirecting" => //, "ActionController::Head" => //,
        "ActionController::ConditionalGet" => //, "ActionController::Instrumentation" => /redirect|send/
      },
      after_initialize: { "ActionDispatch::Routing::UrlFor" => //, "ActionDispatch::Routing::PolymorphicRoutes" => // },
      action_mailer: { "ActionMailer::Base" => /\A(mail|headers)\z/ },
      active_job: { "ActiveJob::Core" => //, "ActiveJob::Enqueuing" => // }
    }.freeze

    # The writers of a record and of a model, and methods such as strict_loading!, which take flags.
    SETTINGS = /\w[=!]\z/

    # These methods are left out, because they only pass their arguments on to the application's own code.
    PASSING_ON = %i[render capture assign_controller].freeze
    TEMPLATE_VALUES = %i[locals assigns].freeze

    class << self
      def install
        ENTRANCES.each do |hook, modules|
          on_load(hook) { modules.each { |name, pattern| expecting(name) { await(name.constantize, pattern) } } }
        end
        on_load(:active_record) { |base| [base, base.singleton_class].each { |type| await_settings(type) } }
        on_load(:action_view) { expecting("a view helper") { install_in_views } }
        on_load(:action_controller) { expecting("render") { await_render(::AbstractController::Rendering) } }
        on_load(:after_initialize) { install_in_parameters if defined?(::ActionController::Parameters) }
        on_load(:active_job) { Native.await_arguments(::ActiveJob::Core, :initialize) }
      end

      def await(owner, pattern = //)
        (owner.public_instance_methods(false).grep(pattern) - PASSING_ON).each do |name|
          Native.await_arguments(owner, name) if Native.takes_arguments?(owner, name)
        end
      end

      private

      # Awaits the options of `render`, except for its locals and assigns. Those are left to TemplateValues.
      def render_options(given)
        options = ::JFuture === given ? ::JFuture.await(given) : given
        return Native.plain(options) unless ::Hash === options

        settings = options.except(*TEMPLATE_VALUES)
        plain = Native.plain(settings)
        plain.equal?(settings) ? options : options.merge(plain)
      end

      def on_load(hook, &block) = ::ActiveSupport.on_load(hook, yield: true, run_once: true, &block)
      def expecting(what, &block) = Internals.expecting("#{what} may mistake a future for another value", &block)

      def await_settings(type)
        owners = type.ancestors.select { |owner| owner.to_s.match?(/\A(#<Class:)?Active(Record|Model)::/) }
        owners.each { |owner| await(owner, SETTINGS) }
      end

      def install_in_views
        helpers = ::ActionView::Helpers
        ::ActionView::Base.ancestors.each { |owner| await(owner) if owner.name&.start_with?("ActionView::Helpers::") }
        Native.rewrite_arguments(helpers::RenderingHelper, :render) do |args|
          args.empty? ? args : [render_options(args.first), *args.drop(1)]
        end
        Native.await_block(helpers::CaptureHelper, :capture)
      end

      # Awaits what is put into `params`, because queries and writes later use those in the place of a Hash.
      def install_in_parameters
        await(::ActionController::Parameters, /merge|with_defaults|\[\]=/)
        Native.await_arguments(::ActionController::Parameters, :initialize)
      end

      def await_render(owner)
        %i[render render_to_string].each do |name|
          Native.rewrite_arguments(owner, name) { |args| args.map { |arg| render_options(arg) } }
        end
      end
    end
  end
  private_constant :PlainArguments
end
