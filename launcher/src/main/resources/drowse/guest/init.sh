#!/bin/sh
# The guest's first process: finds the host and the drive, runs the job, powers off.
# shellcheck disable=SC1091,SC2154 # The sourced files are written for each boot.
export PATH=/lib/drowse/bin HOME=/root
job_path=/bin job_shell=sh
. /lib/drowse/channel.sh
. /lib/drowse/callers.sh
. /lib/drowse/streams.sh
. /lib/drowse/modules.sh
. /lib/drowse/job.sh
[ -z "${root:-}" ] || . /lib/drowse/root.sh

give_up() {
  echo "drowse-init: $*"
  poweroff -f
  exit 1
}

load() {
  insmod "$@" || give_up "cannot load ${1##*/}: is it this kernel's, and are its parameters right?"
}

try_to_load() {
  insmod "$@" 2>/dev/null
}

# Repeats a command for up to $1 hundredths of a second.
retry() {
  tries=$1
  shift
  until "$@"; do
    [ $((tries -= 1)) -gt 0 ] || return 1
    sleep 0.01
  done
}

# A failed probe removes the controller, and the job runs all the same: it may be about that.
probe_is_over() {
  [ -e "/dev/nvme$1n1" ] || [ ! -e "/sys/class/nvme/nvme$1" ]
}

# The generic device follows the partition scan, whose reads would otherwise land in the job.
scan_is_over() {
  [ -e "/dev/ng$1n1" ] || [ ! -e "/dev/nvme$1n1" ]
}

mount_share() {
  mkdir -p /share
  mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 share /share ||
    give_up "--share needs CONFIG_NET_9P, CONFIG_NET_9P_VIRTIO and CONFIG_9P_FS"
  # Paths as the user knows them work too.
  if [ ! -e "$share" ]; then
    mkdir -p "${share%/*}/" && ln -s /share "$share"
  elif [ "${root:-}" = host ] && [ "$share" != / ]; then
    mount --bind /share "$share"
  fi
  cd /share || give_up "cannot enter the shared folder"
}

# Each platform has the drive on the first bus below its port, but in a PCI domain of its own.
find_drives() {
  for device in /sys/bus/pci/devices/*:01:00.0; do
    read -r class <"$device/class"
    if [ "$class" = 0x010802 ] && cd -P "$device/.."; then
      export DROWSE_DEVICE="$device" DROWSE_PORT="/sys/bus/pci/devices/${PWD##*/}"
    fi
  done
  drives=0
  for number in 1 2 3; do
    for device in /sys/bus/pci/devices/0000:00:1"$number".0/0000:??:00.0; do
      [ -e "$device" ] || continue
      export "DROWSE_DEVICE$number=/sys/bus/pci/devices/${device##*/}"
      drives="$drives $number"
    done
  done
}

# Linux numbers drives as their probes start, which it would run side by side.
load_drivers_in_order() {
  echo 0 >/sys/bus/pci/drivers_autoprobe
  load_drivers
  echo 1 >/sys/bus/pci/drivers_autoprobe
  for device in /sys/bus/pci/devices/*; do
    echo "${device##*/}" >/sys/bus/pci/drivers_probe
  done
}

# The laptop's host bridge is the one in segment 1, whose config space only ECAM reaches.
check_platform() {
  ! grep -qsx '._SB_.PCI1' /sys/bus/acpi/devices/PNP0A08:*/path ||
    [ -e /sys/bus/pci/devices/0001:00:00.0 ] ||
    give_up "--platform laptop needs CONFIG_PCI_MMCONFIG=y, and no pci=nommconf"
}

exists() {
  [ -e "$1" ]
}

# For a kernel that came without its config; KernelFeature.java says which scripts need each.
report_missing_options() {
  exists /sys/power/mem_sleep || tell lacks SUSPEND
  exists /sys/power/pm_test || tell lacks PM_DEBUG
  exists /sys/bus/pci/drivers/pcieport || tell lacks PCIEPORTBUS
  grep -Eq 'PCI (ECAM|MMCONFIG)' /proc/iomem || tell lacks PCI_MMCONFIG
  exists /sys/fs/ext4 || tell lacks EXT4_FS
  exists /sys/module/pcie_aspm || tell lacks PCIEASPM
  exists /sys/bus/pci/devices/*/msi_irqs || tell lacks PCI_MSI
  exists /proc/sys/fs/aio-nr || tell lacks AIO
  exists /proc/sysvipc || tell lacks SYSVIPC
  exists /sys/firmware/dmi || tell lacks DMI
  exists /sys/class/nvme/*/hwmon* || grep -qs nvme_hwmon /proc/kallsyms || tell lacks NVME_HWMON
}

# On success the kernel that hibernated takes this one's place.
resume() {
  retry 3000 test -e "/sys/class/block/$1/dev" && cat "/sys/class/block/$1/dev" >/sys/power/resume
  tell not-resumed "$1"
  poweroff -f
}

# The port is opened afresh each time, as a hibernation replaces it.
tell() {
  find_port 4
  exchange "$@" 3<>"$port"
}

# The host answers once it has all the output, which it knows by the marks.
finish() {
  mark_output .
  mark_callers
  read -r tainted 2>/dev/null </proc/sys/kernel/tainted
  tell exit "$1" "${tainted:-0}"
  cd / && umount -a -r -t noproc 2>/dev/null
  poweroff -f
}

run_on_terminal() {
  stty rows "$rows" cols "$columns" clocal </dev/ttyS2
  export TERM PS1='guest:\w# '
  [ "$job_shell" = sh ] || [ ! -x /bin/bash ] || set -- /bin/bash --norc -i
  # shellcheck disable=SC2016 # For the inner shell: a session's first terminal is its own.
  PATH=$job_path /lib/drowse/bin/setsid "$job_shell" -c 'exec "$@" <>/dev/ttyS2 >&0 2>&0' drowse "$@"
  finish $?
}

run_on_streams() {
  mkfifo /run/drowse/stdout /run/drowse/stderr
  # Held open, so that neither end of a pipe ever finds the other gone.
  exec 4<>/run/drowse/stdout 5<>/run/drowse/stderr
  start_relays
  find_port 1
  /lib/drowse/bin/busybox cat "$port" 2>/dev/null | {
    # shellcheck disable=SC2016
    (PATH=$job_path exec /lib/drowse/bin/setsid "$job_shell" -c 'exec "$@"' drowse "$@" \
      >/run/drowse/stdout 2>/run/drowse/stderr 4>&- 5>&-)
    finish $?
  }
}

boot() {
  mount -t proc proc /proc || give_up "the kernel lacks CONFIG_PROC_FS"
  mount -t sysfs sysfs /sys || give_up "the kernel lacks CONFIG_SYSFS"
  mount -t devtmpfs devtmpfs /dev || give_up "the kernel lacks CONFIG_DEVTMPFS"
  cp -R /lib/drowse/dev /
  [ -z "${judged:-}" ] || [ -e /proc/sys/kernel/printk ] ||
    give_up "the kernel lacks CONFIG_PRINTK or CONFIG_SYSCTL, so its faults would go unseen"
  # The boot was quiet for speed. From here on the console has all but debug messages.
  read -r level _ </proc/sys/kernel/printk
  [ "$level" -ge 7 ] || echo 7 >/proc/sys/kernel/printk
  # So that the host can ask a guest that hangs for its blocked tasks.
  [ ! -e /proc/sys/kernel/sysrq ] || echo 1 >/proc/sys/kernel/sysrq

  load_channels
  retry 1000 find_port 11 ||
    give_up "the kernel lacks CONFIG_VIRTIO_PCI or CONFIG_VIRTIO_CONSOLE, or their modules"
  tell booted >/run/drowse/boot
  read -r DROWSE_BOOT swap_device </run/drowse/boot
  export DROWSE_BOOT
  check_platform
  find_drives

  [ -z "${callers:-}" ] || watch_callers ||
    give_up "--trace-callers needs CONFIG_FTRACE, CONFIG_EVENT_TRACING, CONFIG_STACKTRACE and CONFIG_KALLSYMS"
  if [ "$drives" = 0 ]; then load_drivers; else load_drivers_in_order; fi
  [ -d /sys/bus/pci/drivers/nvme ] ||
    give_up "the kernel lacks CONFIG_BLK_DEV_NVME, or its module nvme.ko was not found"
  for number in $drives; do
    retry 1000 probe_is_over "$number"
    retry 200 scan_is_over "$number"
  done
  [ -z "$swap_device" ] || resume "$swap_device"
  [ -z "${judged:-}" ] || report_missing_options
  cd /root || exit
}

# Started again in a userland, init counts on, lest a late reply pass for that to another request.
if [ -n "${DROWSE_REQUESTS:-}" ]; then
  # shellcheck disable=SC2034 # channel.sh counts with it.
  exchanges=$DROWSE_REQUESTS
  unset DROWSE_REQUESTS
  furnish_root
else
  boot
  [ -z "${root:-}" ] || enter_root
fi
[ -z "${share:-}" ] || mount_share

tell started
if [ -n "${rows:-}" ]; then
  run_on_terminal "$@"
else
  run_on_streams "$@"
fi
