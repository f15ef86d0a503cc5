# shellcheck shell=sh
# "drowse reboot" and "drowse suspend disk": the guest's half. The host's is in Restarts.java.
# shellcheck disable=SC1091
. /lib/drowse/callers.sh
. /lib/drowse/streams.sh

# Returns once the host has all that this boot has printed and reported.
hand_over() {
  mark_output ,
  mark_callers
  read -r tainted 2>/dev/null </proc/sys/kernel/tainted
  request flush "${tainted:-0}"
}

reboot_guest() {
  case $#:${1:-} in
    0:)
      hand_over
      request reboot
      cd / && umount -a -r -t noproc 2>/dev/null
      reboot -f
      ;;
    1:--power-cut)
      hand_over
      request power-cut
      ;;
    *) usage "reboot [--power-cut]" ;;
  esac
  fail "reboot: the guest went on running"
}

# Sets $swap to the name of the first swap device that is on the drive.
find_swap() {
  while read -r swap kind _; do
    case $swap:$kind in /dev/nvme*:partition) swap=${swap#/dev/} && return ;; esac
  done </proc/swaps
  return 1
}

# Linux resets the ports for a hibernation, and 7.3 never reconnects them.
replace_ports() {
  for device in /sys/bus/virtio/drivers/virtio_console/virtio*; do
    echo "${device##*/}" >"${device%/*}/unbind"
    echo "${device##*/}" >"${device%/*}/bind"
  done
  until find_port 12; do
    sleep 0.01
  done
}

hibernate() {
  grep -qs disk /sys/power/state || cannot "suspend disk: the kernel lacks CONFIG_HIBERNATION"
  ! grep -q '^share /share 9p' /proc/mounts ||
    cannot "suspend disk: a folder in --share does not survive a hibernation"
  [ ! -e /lib/drowse/root.sh ] || cannot "suspend disk: a --root does not survive a hibernation"
  find_swap ||
    fail "suspend disk: the drive has no swap space; try 'mkswap /dev/nvme0n1 && swapon /dev/nvme0n1'"
  cat "/sys/class/block/$swap/dev" >/sys/power/resume
  hand_over
  request hibernate "$1" "$swap" || fail_quietly "suspend: '$1' is not a number of seconds"
  [ ! -e /run/drowse/relays ] || stop_relays
  stop_caller_relay
  refusal=$({ echo disk >/sys/power/state; } 2>&1)
  replace_ports
  [ ! -e /run/drowse/relays ] || start_relays
  start_caller_relay
  verdict=$(request thawed 2>&1) && verdict=
  [ -z "$refusal" ] || fail "suspend disk: the kernel gave up: ${refusal##*: }"
  [ -z "$verdict" ] || fail "suspend disk: $verdict"
}
