# frozen_string_literal: true

require_relative "j_future/loader"
require_relative "j_future/version"
require_relative "j_future/race_error"
require_relative "j_future/daemon_thread_factory"
require_relative "j_future/concurrent_ruby"
require_relative "j_future/state/keys"
require_relative "j_future/library_watcher"

# This must come last. If a script has required this file, the rest of that script runs inside the call.
JFuture.const_get(:Native).loaded
