# shellcheck shell=sh
# Starts the product's JVM, for a checkout and for an installed copy.

# Usage: launch JAVA OPTIONS_FILE START_UP_CACHE JAR [ARG...]
launch() {
  java=$1 options=@$2 cache=-XX:AOTCache=$3
  shift 3

  # In the C locale, or one that is not installed, Java cannot name a file beyond ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
    C | POSIX | *.[Uu][Tt][Ff]8 | *.[Uu][Tt][Ff]-8) export LC_ALL=C.UTF-8 ;;
  esac

  # A JVM that cannot start exits with 1, which would blame the kernel. Trying first costs time,
  # so it is done only where a limit or the environment could be in the way.
  if is_hemmed_in; then
    export MALLOC_ARENA_MAX=2
    if ! why=$("$java" "$options" "$cache" -XX:ErrorFile=/dev/null -jar "$1" --version 2>&1); then
      printf 'drowse: Java cannot start with these limits (ulimit -a) and options:\n%s\n' "$why" >&2
      exit 125
    fi
  fi
  exec "$java" "$options" "$cache" -jar "$@"
}

is_hemmed_in() {
  [ -z "${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-}${_JAVA_OPTIONS:-}" ] || return 0
  while read -r _ first second third _; do
    case "$first $second $third" in
      'address space '[0-9]* | 'data size '[0-9]*) return 0 ;;
      'open files '*) [ "$third" = unlimited ] || [ "$third" -gt 256 ] || return 0 ;;
      'processes '[0-9]*) [ "$second" -gt 1024 ] || return 0 ;;
    esac
  done </proc/self/limits
  return 1
}
