# frozen_string_literal: true

# Give each slow resource a pool of its own, and name it where you make a future: JFuture.new(executor: :db) { ... }.
# Each running block that queries takes a connection, so add the size of :db to `pool:` in config/database.yml.
JFuture::ExecutorFactory.create(name: :db, max_pool_size: 10, queue_size: 1_000)
JFuture::ExecutorFactory.create(name: :http, max_pool_size: 20, queue_size: 1_000)

# Templates get the values of futures, so `if @person` is right and a failure reaches rescue_from.
Rails.application.config.j_future.await_before_render = true

# A block never finds what another request's block has left in Thread.current. Name the keys that it needs with
# JFuture.carry(:key).
JFuture.isolate_blocks = true
