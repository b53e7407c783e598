# frozen_string_literal: true

desc "Load a page from a database and a slow service, first in sequence and then with futures"
task(:demo) { Toolchain.jruby("examples/demo.rb", needs: %i[sequel h2]) }
