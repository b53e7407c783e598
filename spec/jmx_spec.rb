# frozen_string_literal: true

RSpec.describe "j_future/jmx" do
  let(:server) { java.lang.management.ManagementFactory.platform_mbean_server }
  let(:attributes) { %w[MaxPoolSize PoolSize LargestPoolSize Active Queued Completed Rejected] }

  def id(text) = javax.management.ObjectName.new(text)
  def beans = server.query_names(id("j_future:*"), nil).to_a
  def read(name) = attributes.map { |attribute| server.get_attribute(id("j_future:type=Pool,name=#{name}"), attribute) }

  # Gives nil: the other runtime's Pool class would collide with this one's.
  def run_in(runtime, code) = runtime.run_scriptlet("#{code}\nnil")

  def load_into(runtime, code = "")
    run_in(runtime, "require 'j_future'; Factory = JFuture::ExecutorFactory; #{code}; require 'j_future/jmx'")
  end

  it "shows each named pool, made before or after, of any kind and by any name" do
    with_runtime do |runtime|
      load_into(runtime, "Factory.create(name: :db, max_pool_size: 2, queue_size: 3)")
      run_in(runtime, <<~RUBY)
        JFuture.await(JFuture.new(executor: :db) { 1 })
        begun = Queue.new
        6.times { JFuture.new(executor: :db) { (begun << 1) && sleep } rescue nil }
        2.times { begun.pop }
        Factory.create_throttled(name: :few, limit: 4, per_second: 1)
        Factory.register(:theirs, java.util.concurrent.Executors.new_fixed_thread_pool(7))
      RUBY
      expect(read("db")).to eq [2, 2, 2, 2, 3, 1, 1]
      expect(%w[default few theirs].map { |name| read(name).first }).to eq [20, 4, 7]

      info = server.get_mbean_info(id("j_future:type=Pool,name=db"))
      expect(info.attributes.to_h { |one| [one.name, one.writable?] }).to eq(attributes.to_h { |name| [name, false] })
      expect(info.operations.to_a).to eq []

      run_in(runtime, "Factory.create(name: 'db', max_pool_size: 9)")
      expect([read("db"), beans.size]).to eq [[9, 0, 0, 0, 0, 0, 0], 4]

      awkward = ['<b>&"', "a,b=c:d", "*", "x?", "", "two\nlines", '"db"', "db,runtime=2"]
      run_in(runtime, "#{awkward.inspect}.zip(1..) { |name, n| Factory.create(name:, max_pool_size: n) }")
      run_in(runtime, 'Factory.create(name: "d\\u00fc b\\\\", max_pool_size: 11)')
      expect(awkward.map { |name| read(javax.management.ObjectName.quote(name)).first }).to eq [*1..8]
      expect(read("dü b\\").first).to eq 11
    end
    expect(beans).to eq []
  end

  it "keeps two runtimes apart, and takes away only the beans of the one that ends" do
    with_runtime do |first|
      load_into(first, "Factory.create(name: :db, max_pool_size: 1)")
      with_runtime do |second|
        load_into(second, "%i[db more].each { |name| Factory.create(name:, max_pool_size: 2) }")
        expect(%w[db db,runtime=2 more,runtime=2].map { |name| read(name).first }).to eq [1, 2, 2]
      end
      expect(beans.map(&:to_s)).to match_array(%w[default db].map { |name| "j_future:type=Pool,name=#{name}" })
    end
    expect(beans).to eq []
  end
end
