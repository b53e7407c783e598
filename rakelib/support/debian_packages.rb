# frozen_string_literal: true

require "etc"
require "fileutils"
require "tmpdir"
require_relative "programs"

# Unpacks packages of one Debian suite into a directory, with no root rights and nothing installed.
class DebianPackages
  LOAD_PATHS = %w[usr/lib/ruby/vendor_ruby usr/share/rubygems-integration/all/gems/*/lib{,/concurrent-ruby*}
                  usr/lib/*/rubygems-integration/*/gems/*/lib].freeze

  def self.available? = !Programs.directory_of("apt-get").nil?

  def initialize(directory, suite)
    @directory = File.join(directory, suite)
    @suite = suite
  end

  # Each package's directory.
  def unpacked(packages)
    missing = packages.reject { |name| File.directory?(path(name)) }
    fetch(missing) unless missing.empty?
    packages.map { |name| path(name) }
  end

  def load_path(packages)
    unpacked(packages).flat_map { |root| Dir.glob(LOAD_PATHS, base: root).map { |found| File.join(root, found) } }
  end

  # The directory of a package's upstream source.
  def source(name)
    return path("#{name}-source") if File.directory?(path("#{name}-source"))

    with_apt("deb-src", "source", "--download-only", "--tar-only", name) do |scratch|
      unpack("#{name}-source", scratch) do |target|
        archive = File.join(scratch, Dir.glob("#{name}_*.orig.tar.*z", base: scratch).fetch(0))
        system("tar", "-xf", archive, "--strip-components=1", "-C", target, exception: true)
      end
    end
    path("#{name}-source")
  end

  def path(*names) = File.join(@directory, *names)

  private

  def fetch(packages)
    with_apt("deb", "download", *packages) do |scratch|
      packages.each do |name|
        archive = File.join(scratch, Dir.glob("#{name}_*.deb", base: scratch).fetch(0))
        unpack(name, scratch) { |target| system("dpkg", "-x", archive, target, exception: true) }
      end
    end
  end

  # Renamed when whole, so that a broken-off run leaves nothing that looks finished.
  def unpack(name, scratch)
    target = File.join(scratch, name)
    FileUtils.mkdir(target)
    yield target
    File.rename(target, path(name))
  end

  # The machine may run another suite, and updating its lists takes root: so apt gets lists of its own.
  def with_apt(kind, *command)
    warn "j_future: fetching #{command.drop(1).grep_v(/\A-/).join(", ")} from Debian #{@suite}"
    FileUtils.mkdir_p(@directory)
    Dir.mktmpdir("fetch", @directory) do |scratch|
      FileUtils.mkdir_p(File.join(scratch, "lists/partial"))
      File.write(File.join(scratch, "sources.list"), "#{kind} #{mirror} #{@suite} main\n")
      apt = ["apt-get", "-qq", *apt_settings(scratch).flat_map { |setting| ["-o", setting] }]
      system(*apt, "update", exception: true)
      system(*apt, *command, chdir: scratch, exception: true)
      yield scratch
    end
  end

  def apt_settings(scratch)
    ["Dir::Etc::SourceList=#{scratch}/sources.list", "Dir::Etc::SourceParts=-", "Dir::State::Lists=#{scratch}/lists",
     "Dir::State::Status=#{File::NULL}", "Dir::Cache=#{scratch}", "APT::Sandbox::User=#{Etc.getpwuid.name}"]
  end

  def mirror
    ENV.fetch("J_FUTURE_DEBIAN_MIRROR") do
      sources = IO.popen(["apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)"], &:readlines)
      sources.map(&:chomp).grep(%r{/debian/?\z}).first ||
        raise("apt knows no Debian mirror: set J_FUTURE_DEBIAN_MIRROR, or J_FUTURE_BUNDLER=1 to use the Gemfile")
    end
  end
end
