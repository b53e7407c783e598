# frozen_string_literal: true

# Prints what the detector gets wrong in the cases. The second round runs what the first has compiled.
require_relative "all"

JFuture.on_unhandled_error { nil }
[1, 8].each do |size|
  JFuture::ExecutorFactory.create(name: :"of#{size}", max_pool_size: size, queue_size: 100)
  p RaceCases.faults(:"of#{size}")
end
