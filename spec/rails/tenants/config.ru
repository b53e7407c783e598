# frozen_string_literal: true

require_relative "apartment"
require_relative "application"

Tenants.instance.boot
require_relative "checks_controller"
JFuture::ExecutorFactory.create(max_pool_size: 3, queue_size: 1_000)

run Rails.application
