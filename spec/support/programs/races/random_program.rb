# frozen_string_literal: true

# Writes a random program of futures, and with it the graph of what waits for what. It is written in the order in which
# it would run without futures, and waits only for what comes earlier in that order, so it cannot hang.
class RandomProgram
  # How each variable is read and changed, by the name that a message gives it. No change can break its collection.
  VARIABLES = {
    "@field" => ["use(@field)", "@field = 1"], "@@shared" => ["use(@@shared)", "@@shared = 1"],
    "$random_global" => ["use($random_global)", "$random_global = 1"], "count" => ["use(count)", "count = 1"],
    "@title" => ["use(chart.title)", "chart.title = 1"], "list" => ["list.size", "list[0] = 1"],
    "table" => ["table[:a]", "table[:a] = 1"], "tags" => ["tags.size", "tags << 1"],
    "text" => ["text.size", "text.setbyte(0, 97)"]
  }.freeze
  # Nothing is tracked before the first future, so one comes before any Thread.
  PROLOGUE = "go { nil }; @@shared = count = 0; list = [0]; table = { a: 0 }; tags = Set[1]; text = +'a'; " \
             "chart = RaceCases::Chart.new; mutex = Mutex.new; monitor = Monitor.new; " \
             "actor = JFuture::Actor.new(proc { |work| work.call }, executor: pool)"
  CARRIERS = ["JFuture::Promise.new", "JFuture::Channel.new(1)", "Queue.new"].freeze
  KINDS = %i[use use use use block block read callback all map scope send receive lock actor thread].freeze

  Step = Struct.new(:before, :line, :variable, :changes)

  attr_reader :steps

  # A block that waits for a message keeps its thread, so only on a roomy pool may blocks do that.
  def initialize(seed, roomy:)
    @random = Random.new(seed)
    @roomy = roomy
    @variables = VARIABLES.keys.sample(3, random: @random)
    @lines = []
    @steps = []
    @sections = []
    @sent = []
    @made = []
    @declared = []
    statements(step, {}, 0)
  end

  # The first line has all that is declared.
  def source = ["#{PROLOGUE}; #{@declared.join("; ")}", *@lines].join("\n")

  # The pairs of lines that race, for each variable. +turns+ has the sections of locks and actors, as they have run.
  def races(turns)
    chain(turns)
    uses = @steps.select(&:variable).group_by(&:variable)
    uses.transform_values { |all| all.combination(2).select { race?(*_1) }.map { _1.map(&:line).sort } }
        .reject { |_, pairs| pairs.empty? }
  end

  private

  def chain(turns)
    turns.group_by { |number| @sections[number].first }.each_value do |numbers|
      numbers.each_cons(2) { |earlier, later| @sections[later][1].before << @sections[earlier][2] }
    end
  end

  def race?(one, other) = (one.changes || other.changes) && !past(one).key?(other) && !past(other).key?(one)

  def past(step)
    (@pasts ||= {}.compare_by_identity)[step] ||=
      step.before.each_with_object({}.compare_by_identity) { |earlier, all| all.update(past(earlier))[earlier] = true }
  end

  def step(*before) = Step.new(before).tap { @steps << _1 }
  def pick(list) = list.sample(random: @random)
  def name = "n#{@lines.size}"
  def write(line) = @lines << line

  # Each of the methods below takes the last step and the futures in reach, and gives the new last step.
  def statements(last, futures, depth)
    futures = futures.dup
    threads = {}
    @random.rand(depth.zero? ? 6..14 : 1..4).times do
      kind = depth > 2 ? :use : pick(KINDS)
      last = kind == :thread ? add_thread(last, threads) : send(:"add_#{kind}", last, futures, depth + 1)
    end
    write "#{threads.keys.map { "#{_1}.join; " }.join}nil"
    step(last, *threads.values)
  end

  def add_use(last, *)
    variable = pick(@variables)
    changes = @random.rand < 0.35
    write VARIABLES[variable][changes ? 1 : 0]
    Step.new([last], @lines.size + 1, variable, changes).tap { @steps << _1 }
  end

  def add_block(last, futures, depth, head = "go", *sources)
    future = name
    write "#{future} = #{head} do"
    @made << (futures[future] = statements(step(last, *sources), futures, depth))
    write "end"
    last
  end

  def add_callback(last, futures, depth)
    source, done = pick(futures.to_a)
    source ? add_block(last, futures, depth, "#{source}.on_complete(executor: pool)", done) : last
  end

  def add_read(last, futures, _depth)
    future, done = pick(futures.to_a)
    future ? write("await(#{future})") && step(last, done) : last
  end

  def add_all(last, futures, _depth)
    inputs = futures.to_a.sample(2, random: @random).to_h
    write "await(JFuture.all([#{inputs.keys.join(", ")}]))"
    step(last, *inputs.values)
  end

  def add_map(last, futures, _depth)
    future = name
    write "#{future} = JFuture.map([1, 2], executor: pool) do"
    first = add_use(last)
    second = first.dup.tap { @steps << _1 }
    write "nil; end"
    @made << (futures[future] = step(first, second))
    last
  end

  def add_scope(last, futures, depth)
    earlier = @made.size
    write "JFuture.scope do"
    done = statements(last, futures, depth)
    write "end"
    step(done, *@made.drop(earlier))
  end

  def add_send(last, *)
    carrier = name
    kind = pick(CARRIERS)
    @declared << "#{carrier} = #{kind}"
    @sent << [kind.include?("Promise") ? "await(#{carrier})" : "#{carrier}.pop", last]
    write kind.include?("Promise") ? "#{carrier}.fulfill(1)" : "#{carrier} << 1"
    last
  end

  def add_receive(last, _futures, depth)
    line, sent = @sent.delete_at(@random.rand(@sent.size + 1)) if @roomy || depth == 1
    line ? write(line) && step(last, sent) : last
  end

  def add_lock(last, *)
    lock = pick(%w[mutex monitor])
    section(lock, "#{lock}.synchronize do", "end", last)
  end

  def add_actor(last, futures, _depth)
    future = name
    @made << (futures[future] = section("actor", "#{future} = actor.call(proc do", "nil; end)", last))
    last
  end

  def add_thread(last, threads)
    thread = name
    write "#{thread} = Thread.new do"
    threads[thread] = add_use(last)
    write "end"
    last
  end

  def section(owner, head, tail, last)
    write "#{head} turns << #{@sections.size}"
    first = step(last)
    add_use(first).tap do |done|
      @sections << [owner, first, done]
      write tail
    end
  end
end
