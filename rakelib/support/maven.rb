# frozen_string_literal: true

# Runs Maven, and fetches single jars with it.
module Maven
  DEPENDENCY_PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1"

  def self.run(*arguments)
    options = { "MAVEN_OPTS" => "-Djansi.noreset=true #{ENV.fetch("MAVEN_OPTS", "")}" }
    system(options, "mvn", "--batch-mode", "--no-transfer-progress", *arguments, exception: true)
  end

  # The jar's name has no version, so that a script says `require "h2.jar"`.
  def self.jar(artifact, under:)
    jar = File.join(under, artifact.tr(":", "-"), "#{artifact.split(":").fetch(1)}.jar")
    unless File.exist?(jar)
      warn "j_future: fetching #{artifact} from Maven Central"
      run "--quiet", "#{DEPENDENCY_PLUGIN}:copy",
          "-Dartifact=#{artifact}", "-DoutputDirectory=#{File.dirname(jar)}", "-Dmdep.stripVersion"
    end
    jar
  end
end
