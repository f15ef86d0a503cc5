# shellcheck shell=sh
# Carries the command's output to the host. See JobStreams.java.
# Named pipes stand between the command and the ports, so that it can reopen /dev/stdout and the
# like, and keeps its output when the ports are replaced after a hibernation.

# Run as "busybox", the relays are safe from a job's "killall cat".
# shellcheck disable=SC2154 # find_port sets $port.
start_relays() {
  find_port 2
  setsid /lib/drowse/bin/busybox cat </run/drowse/stdout >"$port" 2>&1 3>&- &
  echo $! >/run/drowse/relays
  find_port 3
  setsid /lib/drowse/bin/busybox cat </run/drowse/stderr >"$port" 2>&1 3>&- &
  echo $! >>/run/drowse/relays
}

stop_relays() {
  while read -r relay; do
    kill "$relay"
  done </run/drowse/relays
}

# Puts a mark after all the output so far: "." at the job's end, and "," before a restart.
mark_output() {
  read -r mark </lib/drowse/mark
  if [ -e /run/drowse/stdout ]; then
    printf '\036%s%s' "$mark" "$1" >/run/drowse/stdout
    printf '\036%s%s' "$mark" "$1" >/run/drowse/stderr
  else
    printf '\036%s%s' "$mark" "$1" >/dev/ttyS2
  fi
}
