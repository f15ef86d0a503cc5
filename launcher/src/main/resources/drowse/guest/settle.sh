# shellcheck shell=sh disable=SC2154 # steps.sh and drive.sh set the rest.
# What must hold after each "drowse step". The explorer groups failures by the words before the colon.

# What the kernel was told and what the drive did before, kept from one step to the next.
memory=/run/drowse/steps

# Sets $value to the drive's key, with no process started.
ask() {
  request ctl get "$@" >$memory/answer || exit
  read -r value <$memory/answer
}

is_usable() {
  state=gone
  find_controller && [ "$state" = live ] && find_disk
}

is_usable_or_dead() {
  is_usable || [ "$state" = dead ]
}

await_usable() {
  within 15000 is_usable_or_dead
  # A reset that is still under way has the kernel's own time-outs to end it.
  case $state in resetting | connecting | new) within 70000 is_usable_or_dead ;; esac
  ! is_usable || return 0
  [ "$state" != live ] || state="live, with no namespace"
  fail "the drive is lost: its controller is $state"
}

check_kernel() {
  read -r tainted </proc/sys/kernel/tainted
  [ $((tainted & 0x280)) = 0 ] || fail "the kernel made a report: see the console"
  ask rule-breaks
  [ "$value" = 0 ] || fail "the host broke a rule: see the trace"
}

# A write that was cut off promised nothing, so it is made again.
check_data() {
  if [ -s $memory/unsynced ]; then
    write_data 2>/dev/null || fail "I/O fails on a live drive: a write to $disk"
  fi
  read_data $memory/read 2>/dev/null || fail "I/O fails on a live drive: a read from $disk"
  cmp -s $memory/read $memory/data || fail "synced data is wrong: the first 64 KiB of $disk"
  if [ -s $memory/fio.log ]; then
    ! grep -E '^verify:|verify failed' $memory/fio.log || fail "written data is wrong: fio's verification failed"
    : >$memory/fio.log
  fi
}

check_as_told() {
  if read -r told <$memory/state; then
    ask time-in "PS$told" --since settled
    [ "$value" != 0 ] || fail "the power state is not as set: a read did not run in PS$told"
  fi
  if read -r told <$memory/threshold; then
    read -r value <"$(echo "$controller"/hwmon*)/temp1_max"
    [ "$value" = "$told" ] || fail "the temperature threshold is not as set: $value, not $told"
  fi
}

# Sets $settings to all that the kernel was told about idling, as it shows it.
check_as_shown() {
  tolerance=none
  read -r tolerance 2>/dev/null <"$controller/power/pm_qos_latency_tolerance_us"
  read -r told <$memory/state
  settings="limit=$tolerance state=${told:-0}"
  for switch in "$DROWSE_DEVICE"/link/*; do
    [ -e "$switch" ] || continue
    read -r on <"$switch"
    settings="$settings ${switch##*/}=$on"
  done
  # L1 needs both ends, so whether it is off shows only in where the idle link goes.
  ask aspm
  case $value:$settings in
    off:*' l0s_aspm=1'* | off:*' l1_aspm=1'* | on:*l0s_aspm=0*)
      fail "ASPM is not as the kernel shows it: $value, with $settings"
      ;;
  esac
  read -r shown <"$DROWSE_DEVICE/power_state"
  ask d-state
  [ "$shown" = "$value" ] || fail "the D-state is not as the kernel shows it: $value, not $shown"
}

# Sets $problem, if the idle drive is beyond its settings, or not as with them before.
look_at_idle() {
  problem=
  idle=
  request ctl advance 1min >/dev/null
  for key in power link-state apst-table host-memory io-queues power-state; do
    ask $key
    idle="$idle $key=$value"
  done
  while read -r number kind exit_latency; do
    if [ "$number $kind" = "$value non-operational" ] && [ "$exit_latency" -gt "$tolerance" ] 2>/dev/null; then
      problem="the latency limit is not kept: PS$value takes $exit_latency us to leave, with $settings"
    fi
  done <$memory/states
  case $idle:$settings in
    *=L1*:*' l1_aspm=0'* | *=L1.1*:*l1_1_aspm=0* | *=L1.2*:*l1_2_aspm=0*)
      problem="the link sleeps deeper than the kernel shows:$idle, with $settings"
      ;;
  esac
  before=$idle
  ! read -r before 2>/dev/null <"$memory/idle $settings" || before=" $before"
  [ "$idle" = "$before" ] ||
    problem=${problem:-"the idle drive is not as before:$idle, but earlier$before, with $settings"}
  [ -z "$problem" ]
}

settle() {
  check_kernel
  await_usable
  request ctl fault clear >/dev/null
  ! read -r told <$memory/unset-state || set_state "$told" >/dev/null 2>&1
  : >$memory/unset-state
  request ctl mark settled >/dev/null
  check_data
  check_as_told
  check_as_shown
  # The driver's scan may still be waking the drive.
  within 2000 look_at_idle || fail "$problem"
  if [ ! -e "$memory/idle $settings" ]; then
    first_look=
    until [ "$first_look" = "$idle" ]; do
      first_look=$idle
      sleep 0.1
      look_at_idle
    done
    echo "$idle" >"$memory/idle $settings"
  fi
  check_kernel
}

take_stock() {
  mkdir $memory
  mkfifo $memory/never
  (cd $memory && touch state unset-state threshold)
  echo 1 >$memory/count
  echo yes >$memory/unsynced
  head -c 65536 /dev/urandom >$memory/data
  await_usable
  nvme id-ctrl "/dev/${controller##*/}" |
    sed -n 's/^ps *\([0-9]*\) : .* \([a-z-]*operational\) .*exlat:\([0-9]*\).*/\1 \2 \3/p' >$memory/states
  [ -s $memory/states ] || fail "the drive does not identify itself: nvme id-ctrl lists no state"
  settle
}
