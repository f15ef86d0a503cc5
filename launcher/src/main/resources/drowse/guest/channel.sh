# shellcheck shell=sh
# Requests to the host, over virtio ports: they never touch the drive. See GuestChannel.java.

# Sets $port to the device of port $1: 1 to 3 are the command's streams, 4 is init's, 5 to 10 are
# the helper's, 11 takes a script's trace, and 12 the callers of commands.
find_port() {
  for port in /dev/vport*p"$1"; do
    [ -e "$port" ]
    return
  done
}

# Sends the words on descriptor 3, prints the reply's output and returns its exit code.
exchange() {
  exchanges=$((${exchanges:-0} + 1))
  printf '%s\0' "$$.$exchanges" $# "$@" >&3
  while :; do
    # A port reads as ended for a moment after a resume.
    if ! read -r reply_to reply_code reply_out reply_err reply_end <&3; then
      # shellcheck disable=SC3013 # busybox has -ef.
      [ "$port" -ef /proc/self/fd/3 ] || {
        echo "drowse: a hibernation cut this request off" >&2
        return 125
      }
      sleep 0.05
    elif [ "$reply_to $reply_end" = "$$.$exchanges end" ]; then
      printf %b "${reply_out#=}"
      printf %b "${reply_err#=}" >&2
      return "$reply_code"
    fi
  done
}

# The same on a free port. A port opens only once, which keeps concurrent callers apart.
request() {
  while :; do
    for number in 5 6 7 8 9 10; do
      find_port $number
      if { command exec 3<>"$port"; } 2>/dev/null; then
        exchange "$@"
        set -- $?
        exec 3>&-
        return "$1"
      fi
    done
    sleep 0.05
  done
}
