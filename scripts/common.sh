# shellcheck shell=sh
# Shared by the entry points: finds a JDK 25 and keeps the build fresh. Needs $root.
: "${root:?}"
jar=$root/launcher/target/drowse.jar
jvm_options=$root/scripts/jvm.options
start_up_cache=$root/launcher/target/drowse.aot

cannot_run() {
  echo "drowse: $*" >&2
  exit 125
}

is_jdk_25() {
  [ -x "$1/bin/javac" ] && grep -Eqs '^JAVA_VERSION="(2[5-9]|[3-9][0-9])' "$1/release"
}

find_jdk() {
  on_path=$(readlink -f "$(command -v javac)" 2>/dev/null) || on_path=
  for home in "${JAVA_HOME:-}" "${on_path%/bin/javac}" /usr/lib/jvm/* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    if is_jdk_25 "$home"; then
      export JAVA_HOME="$home"
      return
    fi
  done
  cannot_run "no JDK 25 found: install one (Debian 13: openjdk-25-jdk-headless) or set JAVA_HOME"
}

maven() {
  command -v mvn >/dev/null || cannot_run "Maven is needed to build: install the package maven"
  # Both options only keep Maven's own noise off the terminal.
  (cd "$root" && MAVEN_OPTS="--sun-misc-unsafe-memory-access=allow -Djansi.noreset=true ${MAVEN_OPTS:-}" \
    mvn --batch-mode --no-transfer-progress "$@")
}

is_stale() {
  [ ! -f "$jar" ] ||
    [ -n "$(find "$root/pom.xml" "$root"/*/pom.xml "$root"/*/src/main "$@" -newer "$jar" -print -quit)" ]
}

# Usage: train_cache JAVA JAR CACHE. Serves a drive for a moment, so that the JVM can store the
# classes that it needs ready to use. That halves the start-up time.
train_cache() (
  scratch=$(mktemp -d /tmp/drowse-XXXXXX)
  mkfifo "$scratch/out"
  "$1" "@$jvm_options" -XX:AOTCacheOutput="$scratch/cache" -jar "$2" serve \
    --socket "$scratch/socket" --control "$scratch/control" --trace "$scratch/trace" \
    </dev/null >"$scratch/out" 2>&1 &
  server=$!
  trap 'rm -rf "$scratch"' EXIT
  trap 'kill "$server"; exit 1' HUP INT TERM
  { grep -q vfio-user-pci && kill "$server"; cat >/dev/null; } <"$scratch/out"
  wait "$server" && mv "$scratch/cache" "$3.new" && mv "$3.new" "$3"
)

is_cache_stale() {
  [ ! -f "$start_up_cache" ] ||
    [ -n "$(find "$jar" "${jar%/*}/lib" "$jvm_options" "$JAVA_HOME/release" \
      -newer "$start_up_cache" -print -quit)" ]
}

# Arguments are further sources to watch.
# shellcheck disable=SC2120
build_if_stale() {
  if ! { mkdir -p "$root/target" && true >>"$root/target/build.lock"; } 2>/dev/null; then
    ! is_stale "$@" || cannot_run "$root needs a build, and you cannot write there: have its owner run it once"
    return 0
  fi
  # The lock also holds back a second caller until the first one's build is whole.
  {
    flock 9
    if is_stale "$@"; then
      echo "drowse: building (the first build also downloads its libraries)" >&2
      if ! maven --quiet -DskipTests package >&2 </dev/null; then
        rm -f "$jar"
        cannot_run "the build failed"
      fi
      touch "$jar"
    fi
    # Drowse runs without the cache too; an empty one saves trying again at every start.
    if is_cache_stale && ! train_cache "$JAVA_HOME/bin/java" "$jar" "$start_up_cache"; then
      rm -f "$start_up_cache"
      touch "$start_up_cache"
    fi
  } 9>"$root/target/build.lock"
}
