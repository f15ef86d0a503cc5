# shellcheck shell=sh disable=SC2154 # find_port sets $port.
# --trace-callers: has ftrace note who sends each Set Features, and passes that on. See Ftrace.java.

# A mount and an instance of our own leave the usual ones to the job.
tracing=/run/drowse/tracing/instances/drowse

trace_event() {
  echo "$2" >"$tracing/events/$1/filter" && echo 1 >"$tracing/events/$1/enable"
}

# Between nvme-core, which has the events, and nvme, whose probe is the first sender.
watch_callers() {
  mkdir /run/drowse/tracing
  mount -t tracefs tracefs /run/drowse/tracing && mkdir $tracing &&
    echo global >$tracing/trace_clock &&
    echo 'stacktrace if qid == 0 && opcode == 9' >$tracing/events/nvme/nvme_setup_cmd/trigger &&
    trace_event nvme/nvme_setup_cmd 'qid == 0' &&
    trace_event nvme/nvme_complete_rq 'qid == 0' &&
    trace_event printk/console 'msg ~ "*: pci function *"' &&
    grep -qs . /proc/kallsyms && retry 1000 find_port 12 && start_caller_relay
}

# The first lines name the drive, and its controller if it has one already.
start_caller_relay() {
  [ -d $tracing ] || return 0
  find_port 12
  set -- "$DROWSE_DEVICE"/nvme/nvme*
  {
    printf '\ndrive %s %s\n' "${DROWSE_DEVICE##*/}" "${1##*/}"
    setsid /lib/drowse/bin/busybox dd if=$tracing/trace_pipe bs=4096 2>/dev/null 3>&- &
  } >"$port"
  echo $! >/run/drowse/caller-relay
}

stop_caller_relay() {
  [ -d $tracing ] || return 0
  read -r relay </run/drowse/caller-relay
  kill "$relay"
}

# The host waits for this mark before it lets the boot end.
mark_callers() {
  [ ! -d $tracing ] || echo drowse-mark >$tracing/trace_marker
}
