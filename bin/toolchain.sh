# Finds or fetches what the scripts need, into .toolchain/. Sourced with $root set; needs no root rights.
toolchain="$root/.toolchain"
default_jruby=9.4.14.0
dependency_plugin=org.apache.maven.plugins:maven-dependency-plugin:3.8.1

say() { echo "j_future: $*" >&2; }
die() { say "$*"; exit 1; }
maven() { MAVEN_OPTS="-Djansi.noreset=true ${MAVEN_OPTS:-}" mvn --batch-mode --quiet "$@" >&2; }

java_major() { sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release" 2>/dev/null || true; }

# Points JAVA_HOME at a JDK of at least the given version, preferring the one in use.
use_java() {
  local current candidate major
  current=$(dirname "$(dirname "$(readlink -f "$(command -v java)")")")
  for candidate in "${JAVA_HOME:-$current}" /usr/lib/jvm/*; do
    major=$(java_major "$candidate")
    if [ "${major:-0}" -ge "$1" ]; then
      export JAVA_HOME=$candidate
      return
    fi
  done
  die "Java $1 or later is needed: set JAVA_HOME to such a JDK"
}

build_jar_if_stale() {
  local jar="$root/lib/j_future/j_future.jar"
  [ -f "$jar" ] && [ -z "$(find "$root/ext" "$root/pom.xml" -newer "$jar" -print -quit)" ] && return
  say "building lib/j_future/j_future.jar (Maven fetches its plugins the first time)"
  (cd "$root" && maven -Dmaven.test.skip package)
}

unpack_distribution() {
  maven "$dependency_plugin:copy" "-Dartifact=org.jruby:jruby-dist:$1:tar.gz:bin" -DoutputDirectory="$PWD"
  tar -xzf jruby-dist-*.tar.gz
  mv "jruby-$1" home
}

# From 10.1 on Maven Central has no distribution archive, only the jars that make one up.
assemble_from_jars() {
  cat >pom.xml <<POM
<project><modelVersion>4.0.0</modelVersion><groupId>jfuture</groupId><artifactId>jruby</artifactId><version>0</version>
<dependencies><dependency><groupId>org.jruby</groupId><artifactId>jruby</artifactId><version>$1</version></dependency></dependencies>
</project>
POM
  maven "$dependency_plugin:copy-dependencies" -DoutputDirectory=jars
  "$JAVA_HOME/bin/jar" -xf jars/jruby-stdlib-*.jar
  rm jars/jruby-stdlib-*.jar
  mv META-INF/jruby.home home
  mv jars home/jars
  cat >home/bin/jruby <<'LAUNCHER'
#!/usr/bin/env bash
home=$(cd "$(dirname "$0")/.." && pwd)
options=(-Xss2048k --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow)
for package in java.io java.nio.channels sun.nio.ch; do options+=("--add-opens=java.base/$package=ALL-UNNAMED"); done
while [[ ${1:-} == -J* ]]; do options+=("${1#-J}"); shift; done
exec "$JAVA_HOME/bin/java" -XX:+IgnoreUnrecognizedVMOptions "${options[@]}" ${JAVA_OPTS:-} \
  -Djruby.home="$home" -cp "$home/jars/*" org.jruby.main.Main "$@"
LAUNCHER
  chmod +x home/bin/jruby
}

fetch_jruby() {
  local scratch
  say "fetching JRuby $1 from Maven Central"
  mkdir -p "$toolchain"
  scratch=$(mktemp -d "$toolchain/fetch.XXXXXX")
  (
    cd "$scratch"
    case $1 in
      9.* | 10.0.*) unpack_distribution "$1" ;;
      *) assemble_from_jars "$1" ;;
    esac
    mv home "$toolchain/jruby-$1"
  )
  rm -rf "$scratch"
}

# Sets $jruby: the version that J_FUTURE_JRUBY names, else an installed JRuby, else the default version.
find_jruby() {
  local version=${J_FUTURE_JRUBY:-}
  if [ -z "$version" ]; then
    for jruby in "${JRUBY_HOME:+$JRUBY_HOME/bin/jruby}" $(type -ap jruby); do
      [ -x "$jruby" ] && [ ! "$jruby" -ef "$root/bin/jruby" ] && return
    done
    version=$default_jruby
  fi
  case $version in
    9.*) use_java "${J_FUTURE_JAVA:-17}" ;;
    *) use_java "${J_FUTURE_JAVA:-21}" ;;
  esac
  jruby="$toolchain/jruby-$version/bin/jruby"
  [ -x "$jruby" ] || fetch_jruby "$version"
}
