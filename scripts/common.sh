# shellcheck shell=sh
# Shared by the entry points: finds a JDK 25 and keeps the build fresh. Needs $root.
: "${root:?}"
jar=$root/launcher/target/drowse.jar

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

# Arguments are further sources to watch.
build_if_stale() {
  mkdir -p "$root/target"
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
  } 9>"$root/target/build.lock"
}
