# frozen_string_literal: true

# State that is read only, made once, or a block's own.
class RaceCases
  %i[axis palette theme blank? width height font legend loaded_rows total].each do |memo|
    orderly("the memo #{memo}") { Chart.new.then { |chart| each_of(1..4) { chart.public_send(memo).to_s } } }
  end

  orderly("what a memo has built") { Chart.new.then { |it| twice { [it.axis.size, it.twin.title, it.twin.notes] } } }
  orderly("memos in a Hash") { Chart.new.then { |it| each_of(1..4) { |n| [it.label(n % 2), it.scale(n % 2)] } } }
  orderly("a recursive memo") { Chart.new.then { |chart| twice { chart.depth(3) } } }
  orderly("a memo in an attribute") { Chart.new.then { |chart| twice { chart.title ||= "Sales" } } }
  orderly("objects of each block's own") { twice { Chart.new.then { |it| [it.totals, it.shares, it.grow] } } }
  orderly("frozen collections") { { a: 1 }.freeze.then { |table| twice { table.merge(b: 2).delete(:a) } } }
  orderly("methods that only sound like changes") do
    text = +"ab"
    options = Options[size: 1]
    twice { [text.delete("a"), options.merge(a: 1), options.size!] }
  end

  orderly("Java's packages") { twice { java.util.concurrent.TimeUnit::SECONDS.to_s } }

  orderly "objects whose methods the detector must not call" do
    type = Class.new(BasicObject) { def size = 1 }
    %i[hash == eql? name to_s inspect].each { |name| type.define_singleton_method(name) { |*| raise name.to_s } }
    twice { type.new.size }
  end

  orderly("an object of a frozen class") { Class.new.freeze.then { |type| twice { type.new.to_s } } }
  orderly("a library's lazy value") { Lazy.new.then { |lazy| twice { lazy.value { [].push(1) }.size } } }

  orderly "a memo in a local variable" do
    found = nil
    twice { |n| found ||= n.to_s }
    use(found)
  end

  orderly "a memo that both blocks compute at once" do
    chart = Chart.new
    met = java.util.concurrent.CyclicBarrier.new(2)
    meet = met.method(:await)
    chart.define_singleton_method(:totals) { [meet.call, super()] }
    await(JFuture.all(Array.new(2) { JFuture.new { chart.total } }))
  end

  orderly "a memo that holds the first future" do
    list = nil
    list ||= [go { use(list).size }]
  end

  orderly "reads of one variable" do
    factor = 2
    list = [1]
    each_of(1..5) { |n| (n * factor) + list.first }
    [factor += 1, list << 2]
  end

  orderly "a block's own variables" do
    each_of(1..5) do |n|
      sum = 0
      list = []
      n.times { |part| list << (sum += part) }
    end
  end

  orderly "a new variable for each future" do
    (1..3).map { |page| go { page.to_s } }
  end

  orderly "errors, matches and the thread's keys" do
    twice do |n|
      (Thread.current[:race_list] ||= []) << n
      raise IOError if n.to_s =~ /\d/
    rescue IOError
      use($!, $~) # rubocop:disable Style/SpecialGlobalVars
    end
  end

  orderly "a file that one of the blocks loads" do
    owner = Module.new
    name = :"Loaded#{owner.object_id}"
    Dir.mktmpdir do |folder|
      path = File.join(folder, "loaded.rb")
      File.write(path, "class #{name}; LIST = []; LIST << 1; @size = 1; def self.size = @size + LIST.size; end")
      Object.autoload(name, path)
      twice { Object.const_get(name).size }
    end
  end
end
