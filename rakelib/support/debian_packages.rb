# frozen_string_literal: true

require "fileutils"
require "tmpdir"

# Unpacks Debian's pure-Ruby packages into a directory, with no root rights and nothing installed.
class DebianPackages
  def self.available?
    ENV.fetch("PATH", "").split(":").any? { |directory| File.executable?(File.join(directory, "apt-get")) }
  end

  def initialize(directory)
    @directory = directory
  end

  def load_path(packages)
    missing = packages.reject { |name| File.directory?(File.join(@directory, name)) }
    fetch(missing) unless missing.empty?
    packages.flat_map do |name|
      Dir.glob(%w[usr/lib/ruby/vendor_ruby usr/share/rubygems-integration/all/gems/*/lib{,/concurrent-ruby*}],
               base: File.join(@directory, name)).map { |path| File.join(@directory, name, path) }
    end
  end

  private

  def fetch(packages)
    warn "j_future: fetching Debian's #{packages.join(", ")}"
    FileUtils.mkdir_p(@directory)
    Dir.mktmpdir("fetch", @directory) do |scratch|
      download(packages, scratch)
      packages.each do |name|
        archive = Dir.glob("#{name}_*.deb", base: scratch).fetch(0)
        system("dpkg", "-x", File.join(scratch, archive), File.join(scratch, name), exception: true)
        File.rename(File.join(scratch, name), File.join(@directory, name))
      end
    end
  end

  # The machine's package lists may be missing or old, and updating them takes root: then it gets its own.
  def download(packages, scratch)
    return if system("apt-get", "-qq", "download", *packages, chdir: scratch, err: File::NULL)

    FileUtils.mkdir_p(File.join(scratch, "lists/partial"))
    apt = ["apt-get", "-qq", "-o", "Dir::State::Lists=#{scratch}/lists", "-o", "Dir::Cache=#{scratch}"]
    system(*apt, "update", exception: true)
    system(*apt, "download", *packages, chdir: scratch, exception: true)
  end
end
