# shellcheck shell=sh
# "drowse suspend": the guest's half. The host's is in Sleeper.java.

sleep_deep() {
  request sleep deep "$1" || fail_quietly "suspend: '$1' is not a number of seconds"
  echo mem >/sys/power/state
}

# With pcie_aspm=off the link keeps the firmware's setting, so the drive cannot tell that the
# kernel counts ASPM as off.
mention_unmanaged_aspm() {
  [ ! -e /sys/class/nvme/nvme0 ] || [ -e /sys/class/nvme/nvme0/device/link/l0s_aspm ] ||
    [ -e /sys/class/nvme/nvme0/device/link/l1_aspm ] ||
    echo "drowse: the kernel does not manage ASPM on the drive's link (pcie_aspm=off?)," \
      "so Linux suspends the drive by a shutdown, not by a power state" >&2
}

# The host learns from a debug message on the console that the guest sleeps, and wakes it with a
# byte on the second serial port.
sleep_s2idle() {
  [ -e /sys/power/pm_debug_messages ] || cannot "suspend s2idle: the kernel lacks CONFIG_PM_DEBUG"
  mention_unmanaged_aspm
  exec 4<>/dev/ttyS1
  stty raw -echo clocal <&4
  echo enabled >/sys/class/tty/ttyS1/power/wakeup
  request sleep s2idle "$1" || fail_quietly "suspend: '$1' is not a number of seconds"
  read -r level _ </proc/sys/kernel/printk
  read -r debug </sys/power/pm_debug_messages
  read -r console </sys/module/printk/parameters/console_suspend
  configure_console 8 1 N
  echo mem >/sys/power/state
  configure_console "$level" "$debug" "$console"
  echo disabled >/sys/class/tty/ttyS1/power/wakeup
  exec 4>&-
}

configure_console() {
  echo "$1" >/proc/sys/kernel/printk
  echo "$2" >/sys/power/pm_debug_messages
  echo "$3" >/sys/module/printk/parameters/console_suspend
}

suspend_guest() {
  case $#:${1:-} in
    2:s2idle | 2:deep) ;;
    2:disk)
      hibernate "$2"
      return
      ;;
    *) usage "suspend s2idle|deep|disk SECONDS" ;;
  esac
  [ -e /sys/power/mem_sleep ] || cannot "suspend: the kernel lacks CONFIG_SUSPEND"
  echo "$1" >/sys/power/mem_sleep || fail "suspend: the kernel does not offer $1"
  stats=/sys/power/suspend_stats
  read -r before <$stats/success
  "sleep_$1" "$2"
  verdict=$(request resumed 2>&1) && verdict=
  read -r after <$stats/success
  if [ "$after" = "$before" ]; then
    fail "suspend $1: the kernel gave up at step '$(cat $stats/last_failed_step)'," \
      "device '$(cat $stats/last_failed_dev)', error $(cat $stats/last_failed_errno)"
  fi
  [ -z "$verdict" ] || fail "suspend $1: $verdict"
}
