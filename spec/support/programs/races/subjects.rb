# frozen_string_literal: true

# rubocop:disable Style/ClassVars, Style/GlobalVars
class RaceCases
  # A presenter that keeps scratch values and memos in its variables.
  class Chart
    @@drawn = 0
    @count = 0

    class << self
      def count! = @count += 1
    end

    attr_accessor :title

    def initialize
      @notes = []
      @notes << "new"
      @size = 0
    end

    def totals = (@rows = [1, 2]).then { @rows.sum }
    def shares = (@rows = [3]).then { @rows.size }
    def total = @total ||= totals
    def share = @share ||= shares
    def draw = @@drawn += 1
    def grow = @size = (@size || 0) + 1
    def reset = @axis = nil
    def drop_axis = (@axis = nil if @axis)
    def notes = @notes.join

    def axis = @axis ||= [].tap { |ticks| ticks << 0 }
    def palette = @@palette ||= %w[red]
    def theme = $race_theme ||= "dark"
    def twin = @twin ||= Chart.new.tap { |other| other.title = "twin" }
    def label(key) = (@labels ||= {})[key] ||= key.to_s
    def blank? = @blank ||= false
    def width = (@width = 3 if @width.nil?) || @width
    def loaded_rows = (@loaded ||= (@all = [1]).any?) && @all

    def legend
      return @legend if defined?(@legend)

      @legend = nil
    end

    def height
      return @height unless @height.nil?

      @height = 4
    end

    def font
      return instance_variable_get(:@font) if instance_variable_defined?(:@font)

      instance_variable_set(:@font, "serif")
    end

    def scale(key)
      @scales ||= {}
      return @scales[key] if @scales.key?(key)

      @scales[key] = 2
    end

    def depth(level) = (@depths ||= {})[level] ||= level.zero? ? 0 : depth(level - 1) + depth(level - 1)
  end

  class Pie < Chart
    def slice = @@drawn += 1
  end

  # A collection that takes care of its own order.
  class Guarded < Array
    LOCK = Mutex.new

    def <<(item) = LOCK.synchronize { super }
  end

  class Unguarded < Array
    def <<(item) = super(item.to_s)
  end

  class Ledger
    include MonitorMixin

    def add(amount) = synchronize { @sum = @sum.to_i + amount }
  end

  # Makes a future of its own state, and changes that before it is done.
  class Pager
    def initialize(pool)
      @page = 1
      JFuture.new(executor: pool) { @page.to_s }
      @page += 1
    end
  end
end
# rubocop:enable Style/ClassVars, Style/GlobalVars
