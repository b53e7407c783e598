# frozen_string_literal: true

# The programs that this machine has installed.
module Programs
  # The directory on PATH that has it, or nil.
  def self.directory_of(name)
    ENV.fetch("PATH", "").split(":").find { |directory| File.executable?(File.join(directory, name)) }
  end
end
