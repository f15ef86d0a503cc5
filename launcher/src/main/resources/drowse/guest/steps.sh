# shellcheck shell=sh disable=SC2154 # drive.sh and settle.sh set the rest.
# "drowse step": what "drowse explore" makes its scenarios of. settle.sh judges the outcome.

# The disk's name changes if it comes back while the old one is still open.
find_disk() {
  for disk in /dev/nvme*n[0-9]; do
    [ ! -b "$disk" ] || return 0
  done
  return 1
}

# Through a descriptor, so that a disk that has just gone is not made again as a plain file.
write_data() {
  find_disk && dd if="$memory/data" of=/proc/self/fd/7 bs=64k oflag=direct conv=fsync 7<"$disk" &&
    : >"$memory/unsynced"
}

read_data() {
  find_disk && dd if="$disk" of="$1" bs=64k count=1 iflag=direct
}

# Saved, because the driver does not know of a state that a tool has set.
set_state() {
  grep -q "^$1 operational" "$memory/states" && find_controller &&
    nvme set-feature "/dev/${controller##*/}" -f 2 -V "$1" --save &&
    echo "$1" >"$memory/state" && : >"$memory/unset-state"
}

# One fault that a reset cures, met by a read that soon times out.
read_into_fault() {
  find_disk || return
  limit=/sys/block/${disk##*/}/queue/io_timeout
  read -r patience <"$limit"
  echo 500 >"$limit"
  request ctl fault add "on=io,times=1,do=$1,until=reset"
  read_data /dev/null
  echo "$patience" >"$limit"
}

# Fails if the kernel refuses, as it may while something else is under way.
act() {
  case $1 in
    reset)
      if [ "$2" = controller ]; then
        find_controller && echo 1 >"$controller/reset_controller"
      else
        echo "$2" >"$DROWSE_DEVICE/reset_method" && reset_function "$2"
      fi
      ;;
    suspend) suspend_guest "$2" 0.1 ;;
    rebind)
      # The pause lets run-time PM act on the unused drive.
      echo "${DROWSE_DEVICE##*/}" >/sys/bus/pci/drivers/nvme/unbind
      sleep 0.2
      echo "${DROWSE_DEVICE##*/}" >/sys/bus/pci/drivers/nvme/bind
      ;;
    rescan)
      echo 1 >"$DROWSE_DEVICE/remove"
      echo 1 >/sys/bus/pci/rescan && within 5000 has_settled rescan
      ;;
    runtime-pm) echo "$2" >"$DROWSE_DEVICE/power/control" ;;
    latency-limit) find_controller && echo "$2" >"$controller/power/pm_qos_latency_tolerance_us" ;;
    aspm-policy) echo "$2" >/sys/module/pcie_aspm/parameters/policy ;;
    link) echo "$3" >"$DROWSE_DEVICE/link/$2" ;;
    state) echo "$2" >"$memory/unset-state" && set_state "$2" ;;
    threshold)
      : >"$memory/threshold"
      find_controller && cd "$controller"/hwmon* && echo "$2" >temp1_max && echo "$2" >"$memory/threshold"
      ;;
    idle) sleep 0.2 ;;
    read) read_data /dev/null ;;
    write)
      echo yes >"$memory/unsynced"
      head -c 65536 /dev/urandom >"$memory/data" && write_data
      ;;
    queued-io)
      # Unlike dd, fio can be frozen while its writes are under way.
      find_disk && fio --name=step --filename="$disk" --allow_file_create=0 --direct=1 --thread \
        --ioengine=libaio --iodepth=8 --rw=write --bs=16k --offset=1M --size=128k \
        --verify=crc32c --verify_state_save=0 >"$memory/fio.log" 2>&1
      ;;
    stall) read_into_fault queues-lost ;;
    fatal) read_into_fault fatal ;;
    power-loss)
      # The drive leaves the bus first, so that the kernel can neither flush it nor shut it down.
      act write && request ctl fault add do=drop-off,times=1 || return
      echo 1 >"$DROWSE_DEVICE/remove"
      request ctl power-cycle
      echo 1 >/sys/bus/pci/rescan && within 5000 has_settled rescan
      ;;
  esac
}

attempt() {
  # shellcheck disable=SC2086,SC2030,SC2034 # An action is several words, and cannot fail the script.
  (trying=1 && act $1) >/dev/null 2>&1 || echo "$1" >"$memory/refused"
}

are_actions() {
  [ $# = 1 ] || [ $# = 2 ] || return
  ! printf '%s\n' "$@" | grep -Evqx "reset (controller|flr|bus|pm)|suspend (s2idle|deep)|rebind|rescan|\
runtime-pm (auto|on)|(latency-limit|state|threshold) [0-9]+|aspm-policy [a-z]+|link [a-z0-9_]+ [01]|\
idle|read|write|queued-io|stall|fatal|power-loss"
}

is_under_way() {
  ! kill -0 "$1" 2>/dev/null || return 0
  find_controller && case $state in resetting | connecting | new) ;; *) false ;; esac
}

# Starts $2, and then $3 as soon as the hold $1 has fired.
run_inside() {
  request ctl mark step >/dev/null
  request ctl fault add "$1" >/dev/null || exit
  attempt "$2" &
  outer=$!
  # A request must not span a sleep. What follows a resume can still be held.
  case $2 in suspend*) wait $outer ;; esac
  last=
  until request try-ctl expect events 'fault fired * hold-*' --since step --within 200ms; do
    [ -z "$last" ] || { wait $outer; return; }
    is_under_way $outer || last=1
  done >/dev/null 2>&1
  if request try-ctl expect no-event 'fault cured *hold-*' --since step >/dev/null 2>&1; then
    remarks=", held"
  fi
  attempt "$3"
  request ctl fault release >/dev/null
  wait $outer
}

# Linux's own time-outs, the longest of which is a minute, must have their chance first.
watch_for_hang() {
  # shellcheck disable=SC3045 # busybox has read -t.
  read -r -t 90 _ <>"$memory/never"
  echo w >/proc/sysrq-trigger
  (fail "a step hangs: $*")
  end_script
}

step() {
  hold=
  if [ "${1:-}" = --hold ] && [ $# = 4 ]; then
    hold=$2
    shift 2
  fi
  are_actions "$@" || usage "step [--hold FAULT] 'ACTION' ['ACTION']"
  [ -d "$memory" ] || take_stock
  watch_for_hang "$@" &
  watcher=$!
  trap 'kill $watcher' EXIT
  remarks=
  : >"$memory/refused"
  if [ -n "$hold" ]; then
    run_inside "$hold" "$@"
  elif [ $# = 2 ]; then
    attempt "$1" &
    first=$!
    attempt "$2"
    wait $first
  else
    attempt "$1"
  fi
  # A new driver owes nothing to what the old one was told.
  case $* in *rebind* | *rescan* | power-loss) : >"$memory/threshold" ;; esac
  settle
  # Told again in peace, the kernel must come to the same.
  case $#:$* in
    2:*latency-limit*)
      attempt "latency-limit $((tolerance + 1))" && attempt "latency-limit $tolerance" && settle
      ;;
  esac
  ! read -r refused <"$memory/refused" || remarks="$remarks, refused $refused"
  read -r count <"$memory/count"
  echo $((count + 1)) >"$memory/count"
  echo "step $count ok$remarks"
}
