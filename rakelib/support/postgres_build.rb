# frozen_string_literal: true

require_relative "debian_packages"
require_relative "programs"

# PostgreSQL's programs: Debian's build, or those on PATH where there is no apt.
class PostgresBuild
  # With the libraries that it links to, but for those that a minimal Debian 12 and 13 both have.
  PACKAGES = %w[postgresql-15 libpq5 libicu72 libxml2 libssl3 libldap-2.5-0 libsasl2-2 libgssapi-krb5-2 libkrb5-3
                libk5crypto3 libkrb5support0 libkeyutils1 libcom-err2 libgnutls30 libp11-kit0 libffi8 libidn2-0
                libunistring2 libtasn1-6].freeze

  def initialize(libraries)
    @debian = libraries.debian("bookworm")
  end

  # Returns the directory of the programs, and the environment that they need. Debian's are copied to a new
  # +directory+, because the user that runs them may not be able to read the checkout.
  def install(directory)
    return [on_path, {}] unless DebianPackages.available?

    Dir.mkdir(directory)
    system("cp", "-a", *@debian.unpacked(PACKAGES).map { |package| "#{package}/." }, directory, exception: true)
    libraries = Dir.glob("{,usr/}lib/*-linux-*", base: directory).map { |name| File.join(directory, name) }
    [File.join(directory, "usr/lib/postgresql/15/bin"), { "LD_LIBRARY_PATH" => libraries.join(":") }]
  end

  private

  def on_path
    Programs.directory_of("initdb") ||
      abort("Without apt, PostgreSQL is not fetched: put its programs on PATH, or set J_FUTURE_DATABASE_URL")
  end
end
