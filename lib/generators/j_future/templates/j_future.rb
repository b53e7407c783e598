# frozen_string_literal: true

# Give each slow resource a pool of its own, and name it where you make a future: JFuture.new(executor: :db) { ... }.
JFuture::ExecutorFactory.create(name: :db, max_pool_size: 10, queue_size: 1_000)
JFuture::ExecutorFactory.create(name: :http, max_pool_size: 20, queue_size: 1_000)
