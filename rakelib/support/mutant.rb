# frozen_string_literal: true

require "fileutils"
require "open3"
require "tmpdir"
require_relative "toolchain"

# Takes one step out of a copy of the core, to show that the model which guards that step then fails.
class Mutant
  attr_reader :model

  def initialize(model, file, step, without)
    @model = model
    @path = "ext/jfuture/core/#{file}.java"
    @step = step
    @without = without
  end

  def applies? = File.read(File.join(Toolchain::ROOT, @path)).scan(@step).one?

  # Only Lincheck's own verdict counts, and not a copy that does not compile.
  def caught?
    Dir.mktmpdir("j_future-mutant") do |copy|
      FileUtils.cp_r(%w[.mvn pom.xml ext test].map { |name| File.join(Toolchain::ROOT, name) }, copy)
      File.write(File.join(copy, @path), File.read(File.join(copy, @path)).sub(@step, @without))
      output, = Open3.capture2e("mvn", "--batch-mode", "-Pmodels", "-Dtest=#{model}*", "-f", copy, "test")
      output.include?("LincheckAssertionError")
    end
  end

  ALL = [
    ["CellModel#oneSettlerWins", "cell/Cell",
     "!STATE.compareAndSet(this, before, outcome)", "STATE.getAndSet(this, outcome) == this"],
    ["CellModel#aListenerThatJoins", "cell/ListenerSet", "fired = true;", ""],
    ["PermitsModel#aLenderAndAWorker", "permit/Permits", "grant();\n    while (!claim", "while (!claim"],
    ["PermitsModel#twoReaders", "permit/HeldPermits", "sorted.sort(Permits.YOUNGEST_FIRST);", ""],
    ["LendingModel#aSpareNever", "waiting/PermitLender",
     "root.permits.takeBack(held, this::parkThroughInterrupts);", ""],
    ["LendingModel#aReaderThatFinds", "waiting/SpareScheduler",
     "permits.watch(account.isAsked() ? this::review : null);", ""],
    ["IdleWorkersModel#aWorkerThatIsFalling", "pool/IdleWorkers", "if (!hasWork.getAsBoolean()) {", "{"],
    ["IdleWorkersModel#aSearcherThatLeaves", "pool/IdleWorkers", "      ensureSearcher();", ""],
    ["LimitedLaneModel#aTaskThatComes", "lane/CarrierLane",
     "(failure == null) {\n      sendCarrierIfRoom(trampoline);", "(failure == null) {"],
    ["LimitedLaneModel#twoCreators", "lane/Slots",
     "counts.compareAndSet(TAKEN, taken, taken + 1)", "counts.incrementAndGet(TAKEN) > 0"],
    ["LimitedLaneModel#aTaskThatIsCancelled", "task/Task",
     "!PHASE.compareAndSet(this, QUEUED, LEFT)", "phase != QUEUED || (phase = LEFT) != LEFT"],
    ["ChannelModel#aMessageIsNotLost", "channel/PendingPop",
     "return settle(shape.apply(waiter.index, message), trampoline)",
     "return settle(shape.apply(waiter.index, message), trampoline) | true"],
    ["ChannelModel#aPushIsCancelled", "channel/Channel", "synchronized (Channel.this)", "synchronized (this)"]
  ].map { |row| new(*row) }.freeze
end
