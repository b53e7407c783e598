# frozen_string_literal: true

require "tmpdir"
require_relative "support/spec_run"

def redmine(options, env = {})
  abort "This needs Debian's packages, and so apt-get" unless DebianPackages.available?

  source = Toolchain::LIBRARIES.debian("trixie").source("redmine")
  stack = RailsStack.new(RailsStack::PACKAGED)
  Dir.mktmpdir("j_future-redmine") do |root|
    stack.with_database do |url|
      quick = [*SpecRun::QUICK_COMPILER]
      { "stock.rb" => quick, "with_detector.rb" => quick, "with_futures.rb" => options }.each do |script, flags|
        stack.jruby(*flags, "-Itest/redmine/stand_ins", "test/redmine/#{script}", source,
                    needs: %i[redmine], env: { "REDMINE_ROOT" => root, **env }, database: url)
      end
    end
  end
end

desc "Check that Redmine's pages are the same with futures, and measure them; BENCH='pages cost races' picks parts"
task(:redmine) { redmine(HEAP) }

desc "Check Redmine's pages, and run one short round of the measurements"
task("redmine:check") { redmine(SpecRun::QUICK_COMPILER, "BENCH_SHORT" => "1", **Toolchain::WITH_ASSERTIONS) }
