#!/lib/drowse/bin/sh
# shellcheck shell=sh
# The helper inside the guest. Whatever fails here also fails the scenario, unless under "try".
# shellcheck disable=SC1091
. /lib/drowse/channel.sh

# Under --root the caller's programs are the userland's, and the helper's are still busybox's.
callers_path=$PATH
PATH=/lib/drowse/bin:$PATH

help() {
  cat <<'END'
Usage: drowse VERB ...
  ctl WORDS...                      look at or disturb the drive (see: drowse ctl --help)
  expect ... | mark NAME            short for: drowse ctl expect ... | drowse ctl mark NAME
  suspend s2idle|deep|disk SECONDS  sleep, and have the host wake the guest
  reboot [--power-cut]              boot again, and start over with $DROWSE_BOOT raised
  reset controller|flr|bus|pm       reset the drive, and wait until it is usable
  unbind | bind | rebind            take the drive from its driver, or give it back and wait
  rescan                            remove the drive from the PCI bus, find it again and wait
  step [--hold FAULT] 'A' ['B']     act, let things settle and judge them, as "explore" does
  check WHAT ACTUAL TEST EXPECTED   TEST: is not under over at-least at-most matches
  expect-log PATTERN [--within 30s] the kernel has logged a matching line, or does in time
  expect-no-log PATTERN             the kernel has logged no matching line
  wait [--within 30s] COMMAND...    repeat the command until it succeeds
  skip REASON | fail REASON         end the scenario
  try VERB ...                      only return the exit code, and do not fail the scenario
Of several drives, --drive N picks one for ctl, expect, reset, bind and the like.
END
}

# Tells the host of a failure that the user has already been shown.
fail_quietly() {
  [ -n "$trying" ] || request failed "$*"
  exit "${code:-1}"
}

fail() {
  printf 'drowse: %s\n' "$*" >&2
  fail_quietly "$*"
}

# For what is no fault of the kernel's code, such as an option that it was built without.
cannot() {
  printf 'drowse: %s\n' "$*" >&2
  [ -n "$trying" ] || request untestable "$*"
  exit 125
}

usage() {
  code=2
  fail "usage: drowse $*"
}

end_script() {
  [ -z "${DROWSE_SCRIPT:-}" ] || kill -KILL "$DROWSE_SCRIPT"
}

# Sets $now, in milliseconds.
read_clock() {
  read -r now _ </proc/uptime
  now=$((${now%.*} * 1000 + 1${now#*.} * 10 - 1000))
}

# Sets $millis. The host reads the time $1, so that it is written as for "expect".
read_time() {
  millis=$(request millis "$1" 2>&1) || usage "$verb ... --within TIME: ${millis#drowse: }"
}

# Repeats a command until it succeeds or $1 milliseconds are over.
within() {
  read_clock
  limit=$((now + $1))
  shift
  until "$@"; do
    read_clock
    [ "$now" -lt "$limit" ] || return 1
    sleep 0.1
  done
}

# Compares decimal or hexadecimal numbers. Anything else, such as an empty value, fails.
compare() {
  for operand in "$1" "$3"; do
    printf '%s\n' "$operand" | tr '\n' ' ' |
      grep -Eq '^ *(-?[0-9]+(\.[0-9]+)?|0x[0-9a-fA-F]+) *$' || return 1
  done
  awk "BEGIN { exit !($(number "$1") $2 $(number "$3")) }"
}

# As text, a number with a leading zero is not taken for octal.
number() {
  case $1 in *x*) echo "($1)" ;; *) echo "(\"$1\" + 0)" ;; esac
}

check() {
  [ $# = 4 ] || usage "check WHAT ACTUAL is|not|under|over|at-least|at-most|matches EXPECTED"
  case $3 in
    is) [ "$2" = "$4" ] ;;
    not) [ "$2" != "$4" ] ;;
    under) compare "$2" '<' "$4" ;;
    over) compare "$2" '>' "$4" ;;
    at-least) compare "$2" '>=' "$4" ;;
    at-most) compare "$2" '<=' "$4" ;;
    matches) printf '%s\n' "$2" | grep -Eq -- "$4" ;;
    *) usage "check WHAT ACTUAL is|not|under|over|at-least|at-most|matches EXPECTED" ;;
  esac || fail "$1: expected $3 '$4', actual '$2'"
}

logged() {
  dmesg | grep -E -- "$1"
}

expect_log() {
  case $#:${2:-} in
    1:) millis=0 ;;
    3:--within) read_time "$3" ;;
    *) usage "expect-log PATTERN [--within TIME]" ;;
  esac
  within "$millis" logged "$1" >/dev/null ||
    fail "kernel log: expected a line matching '$1'${3:+ within $3}, actual none; it ends:
$(dmesg | tail -n 5)"
}

expect_no_log() {
  [ $# = 1 ] || usage "expect-no-log PATTERN"
  found=$(logged "$1")
  case $? in
    0) fail "kernel log: expected no line matching '$1', actual: $found" ;;
    1) ;;
    *) usage "expect-no-log PATTERN, an extended regular expression" ;;
  esac
}

# The command runs as a program, so that none of this file's functions can stand in for it.
wait_for() {
  time=30s
  millis=30000
  if [ "${1:-}" = --within ] && [ $# -ge 2 ]; then
    time=$2
    read_time "$time"
    shift 2
  fi
  [ $# -gt 0 ] || usage "wait [--within TIME] COMMAND..."
  within "$millis" env PATH="$callers_path" DROWSE_TRY=1 "$@" || fail "expected '$*' to succeed within $time; it never did"
}

trying=${DROWSE_TRY:-}
if [ "${1:-}" = try ]; then
  trying=1
  shift
fi
verb=${1:-}
[ $# = 0 ] || shift
case $verb in
  ctl) request "${trying:+try-}ctl" "$@" ;;
  expect | mark) request "${trying:+try-}ctl" "$verb" "$@" ;;
  suspend)
    . /lib/drowse/suspend.sh
    . /lib/drowse/restart.sh
    suspend_guest "$@"
    ;;
  reboot)
    . /lib/drowse/restart.sh
    reboot_guest "$@"
    ;;
  reset | unbind | bind | rebind | rescan)
    . /lib/drowse/drive.sh
    [ "${1:-}" != --drive ] || { choose_drive "${2:-}" && shift 2; }
    drive_verb "$verb" "$@"
    ;;
  step)
    for part in drive suspend steps settle; do
      # shellcheck disable=SC1090
      . /lib/drowse/$part.sh
    done
    step "$@"
    ;;
  check) check "$@" ;;
  expect-log) expect_log "$@" ;;
  expect-no-log) expect_no_log "$@" ;;
  wait) wait_for "$@" ;;
  skip)
    request skipped "$*"
    end_script
    exit 4
    ;;
  fail)
    (fail "${*:-the scenario called drowse fail}")
    end_script
    exit 1
    ;;
  help | --help | -h) help ;;
  *)
    help >&2
    code=2
    fail "unknown verb '$verb'"
    ;;
esac
