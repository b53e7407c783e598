# frozen_string_literal: true

require_relative "both_ways"

# A random program of transactions, savepoints, writes, settings, failures and futures, which can run in either way.
#
# It leaves out what is bound to differ: a block does not look at another's rows, puts back the settings that it
# changes, and fails unread only as the last step of a savepoint, where nothing would have been skipped.
class RandomTransactions
  Step = Struct.new(:kind, :number, :body, :option)
  Planned = Class.new(StandardError)
  SETTERS = ["SET app.tenant = '%s'", "SELECT set_config('app.tenant', '%s', false)", "SELECT enter('%s')"].freeze
  KINDS = [*[:write] * 4, *[:future] * 4, *[:savepoint] * 3, :joined, :map, :switch, :rescued].freeze

  def initialize(random)
    @random = random
    @count = 0
    # Most programs leave out the function, after which all their blocks share one connection.
    @setters = SETTERS.first(random.rand(4).zero? ? 3 : 2)
    @steps = body(4, own: true)
  end

  # Returns the rows, the callbacks that have fired, and the records that were saved, even if only for a time.
  def run(functions, executor)
    Run.new(executor).extend(functions).outcome(@steps)
  end

  private

  def pick(choices) = choices.sample(random: @random)

  def body(depth, own:)
    kinds = KINDS + (own ? %i[set local] : [])
    Array.new(1 + @random.rand(3)) { step(depth.zero? ? :write : pick(kinds), depth, own) }
  end

  def step(kind, depth, own)
    number = @count += 1
    case kind
    when :write, :local then Step.new(kind, number)
    when :set then Step.new(kind, number, nil, pick(@setters))
    when :switch then Step.new(kind, number, body(depth - 1, own: false), pick(@setters))
    when :future then Step.new(kind, number, body(depth - 1, own: false), pick(%i[read later unread unread]))
    when :map, :rescued then Step.new(kind, number, body(depth - 1, own: false))
    else Step.new(kind, number, body(depth - 1, own: own), pick(%i[commit commit roll_back raise unread refused]))
    end
  end

  # One run of the program, as a request.
  class Run
    def initialize(executor)
      @executor = executor
      @futures = Queue.new
      @saved = Queue.new
    end

    def outcome(steps)
      Rails.application.executor.wrap do
        Note.lease_connection
        sql("SET app.tenant = 'first'")
        perform(steps, "")
        JFuture.await(JFuture.settled(@futures.pop)) until @futures.empty?
        [Note.texts, Note.fired.map { _1.sub(/ \S*=.*/, "") }, Array.new(@saved.size) { @saved.pop }, settings]
      ensure
        Note.delete_all
        sql("RESET app.tenant")
      end
    end

    private

    def sql(text) = Note.with_connection { |connection| connection.execute(text) }
    def ask(text) = Note.uncached { Note.with_connection { |connection| connection.select_value(text) } }
    def setting(name) = ask("SELECT current_setting('#{name}', true)")
    def refused = Note.transaction(requires_new: true) { sql("SELECT 1 / 0") }
    def settings = "tenant=#{setting("app.tenant")},#{setting("app.local")}"

    def perform(steps, path)
      later = []
      steps.each { |step| send(step.kind, step, path, later) }
      later.each { |future| JFuture.await(future) }
      nil
    end

    def write(step, path, _)
      name = "#{path}#{step.number}"
      Note.write("#{name} #{settings}", after_save: -> { @saved << name })
    end

    def set(step, *) = sql(format(step.option, step.number))
    def local(step, *) = (sql("SET LOCAL app.local = '#{step.number}'") if Note.current_transaction.open?)
    def joined(step, path, _) = Note.transaction { perform(step.body, path) }

    def switch(step, path, _)
      before = setting("app.tenant")
      set(step)
      perform(step.body, path)
      sql(format(step.option, before))
    end

    def future(step, path, later)
      started = f(executor: @executor) { perform(step.body, path) }
      @futures << [started]
      JFuture.await(started) if step.option == :read
      later << started if step.option == :later
    end

    def map(step, path, _)
      @futures << [each_of(%w[a b], executor: @executor) { |item| perform(step.body, path + item) }]
    end

    def rescued(step, path, _)
      JFuture.await(f(executor: @executor) { perform(step.body, path) || raise(Planned) })
    rescue Planned
      nil
    end

    def savepoint(step, path, _)
      Note.transaction(requires_new: true) do
        perform(step.body, path)
        raise ActiveRecord::Rollback if step.option == :roll_back
        raise Planned if step.option == :raise

        f(executor: @executor) { raise Planned } if step.option == :unread
        f(executor: @executor) { refused } if step.option == :refused
      end
    rescue Planned
      nil
    rescue ActiveRecord::StatementInvalid => e
      raise unless e.message.include?("division by zero")
    end
  end
end
