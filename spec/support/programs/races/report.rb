# frozen_string_literal: true

# Prints what the detector gets wrong in the cases. On a wide pool the racy ones could really break their collections.
require_relative "all"

JFuture.on_unhandled_error { nil }
{ one: 1, wide: 8 }.each { |name, size| JFuture::ExecutorFactory.create(name:, max_pool_size: size, queue_size: 100) }
p RaceCases.missed(:one), RaceCases.false_alarms(:one) + RaceCases.false_alarms(:wide)
