# frozen_string_literal: true

# rubocop:disable Style/GlobalVars
class RaceCases
  rows = "@rows of one RaceCases::Chart"
  total = "the local variable total"

  racy("scratch values", rows) { Chart.new.then { |chart| [go { chart.totals }, go { chart.shares }] } }
  racy("scratch values in two memos", rows) { Chart.new.then { |chart| [go { chart.total }, go { chart.share }] } }
  racy("a class variable", "@@drawn of RaceCases::Chart") { [go { Chart.new.draw }, go { Pie.new.slice }] }
  racy("a class's variable", "@count of RaceCases::Chart") { twice { Chart.count! } }
  racy("a global", "the global variable $race_page") { twice { |n| $race_page = n } }
  racy("an attribute", "@title of one RaceCases::Chart") { Chart.new.then { |it| twice { |n| it.title = n } } }
  racy("a counter that starts unset", "@size of one RaceCases::Chart") do
    Chart.allocate.then do |it|
      twice do
        it.grow
      end
    end
  end
  racy("a memo's reset", "@axis of one RaceCases::Chart") { Chart.new.then { |it| [go { it.axis }, go { it.reset }] } }
  racy("a memo's list", "the Array in axis") { Chart.new.tap(&:axis).then { |it| twice { |n| it.axis << n } } }
  racy("a constructor's own future", "@page of one RaceCases::Pager") { Pager.new(pool) }
  racy("super in a collection", "one RaceCases::Unguarded") { Unguarded.new.then { |list| twice { |n| list << n } } }
  racy("a future's value", "the Array in list") { [go { [] }].each { |list| twice { |n| list << n } } }

  racy "a write that a test lets through", "@axis of one RaceCases::Chart" do
    chart = Chart.new.tap(&:axis)
    [go { chart.axis }, go { chart.drop_axis }]
  end

  racy "a variable by its name", "@x of one Object" do
    object = Object.new
    [go { object.instance_variable_set(:@x, 1) }, go { object.instance_variable_get("@x") }]
  end

  { "Array" => [-> { [] }, ->(list) { list << 1 }], "Hash" => [-> { {} }, ->(list) { list[1] = 1 }],
    "Set" => [-> { Set.new }, ->(list) { list.add?(1) }], "String" => [-> { +"a" }, ->(list) { list.upcase! }] }
    .each do |type, (make, change)|
    racy("two changes of one #{type}", "the #{type} in list") { make.call.then { |it| twice { change.call(it) } } }
    racy "a change and a read of one #{type}", "the #{type} in list" do
      list = make.call
      [go { change.call(list) }, go { list.size }]
    end
  end

  racy("Set#merge", "the Set in tags") { Set.new.then { |tags| twice { |n| tags.merge([n]) } } }
  racy("a change with a block", "the Array in list") { [[1]].each { |list| twice { list.map! { |n| n + 1 } } } }

  racy "a sum in a map", total do
    total = 0
    each_of(1..3) { |n| total += n }
  end

  racy "a sum in a stream", total do
    total = 0
    JFuture.stream([1, 2], executor: pool) { |n| total += n }.to_a
  end

  racy "a write after a test that has skipped another", "the local variable page" do
    page = nil
    page = page.to_i if page
    go { use(page) }
    page = 2
  end

  racy "a page that is turned after its future was made", "the local variable page" do
    page = 1
    last = false
    until last
      go { page.to_s }
      page += 1
      last = page > 1
    end
  end

  racy "a read before the future's", "the local variable found" do
    found = nil
    future = go { found = 1 }
    use(found)
    await(future)
  end

  racy "a read of only one of two futures", "the local variable found" do
    found = nil
    go { found = 1 }
    await(go { 2 })
    use(found)
  end

  racy "two callbacks of one future", "the local variable sum" do
    sum = 0
    source = go { 1 }
    2.times { source.on_complete(executor: pool) { |n| sum += n } }
  end

  racy "a lock on one side", "the Array in list" do
    list = []
    mutex = Mutex.new
    [go { mutex.synchronize { list << 1 } }, go { list.size }]
  end

  racy "two locks", "the local variable sum" do
    sum = 0
    twice { |n| Mutex.new.synchronize { sum += n } }
  end

  racy "a library's lock in between", "the local variable sum" do
    sum = 0
    twice { |n| [log, sum += n, log] }
  end

  racy "an atomic counter before", "the local variable sum" do
    sum = 0
    count = java.util.concurrent.atomic.AtomicLong.new
    twice { |n| [count.increment_and_get, sum += n] }
  end

  { "Queue" => -> { Queue.new }, "channel" => -> { JFuture::Channel.new(5) } }.each do |name, make|
    racy "a change after the message of a #{name}", "the Array in list" do
      line = make.call
      go { [].then { |list| (line << list) && (list << 1) && (line << :more) } }
      list = line.pop
      list.size
    end

    racy "jobs from a #{name} that was filled first", "the local variable sum" do
      line = make.call << 1 << 2
      sum = 0
      twice { line.pop.then { |n| sum += n } }
    end
  end

  racy "a Thread that nothing joins", "the local variable sum" do
    sum = 0
    go { sum += 1 }
    Thread.new { sum += 1 }.join
  end

  racy "an actor's argument", "the Array in list" do
    list = []
    worker = Class.new { def fill(list) = list.push(1).size }
    JFuture::Actor.new(worker.new, executor: pool).fill(list)
    list.size
  end

  racy "a race after a constructor has raised", "the local variable sum" do
    sum = 0
    twice do |n|
      Class.new { def initialize = raise(IOError) }.new
    rescue IOError
      sum += n
    end
  end
end
# rubocop:enable Style/GlobalVars
