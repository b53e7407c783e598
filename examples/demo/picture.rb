# frozen_string_literal: true

require "fileutils"

# Where the demos leave their timelines.
module Picture
  def self.write(name, svg)
    path = File.expand_path("../../target/#{name}.svg", __dir__)
    FileUtils.mkdir_p(File.dirname(path))
    File.write(path, svg)
    puts "The same as a picture: #{path}"
  end
end
