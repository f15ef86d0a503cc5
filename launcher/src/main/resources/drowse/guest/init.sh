#!/bin/sh
# The guest's first process: finds the host and the drive, runs the job, powers off.
# shellcheck disable=SC1091,SC2154 # The sourced files are written for each boot.
export PATH=/bin HOME=/root
. /lib/drowse/channel.sh
. /lib/drowse/modules.sh
. /lib/drowse/job.sh

give_up() {
  echo "drowse-init: $*"
  poweroff -f
  exit 1
}

load() {
  insmod "$@" || give_up "cannot load ${1##*/}: is it this kernel's, and are its parameters right?"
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
  [ -e /dev/nvme0n1 ] || [ ! -e /sys/class/nvme/nvme0 ]
}

# The generic device follows the partition scan, whose reads would otherwise land in the job.
scan_is_over() {
  [ -e /dev/ng0n1 ] || [ ! -e /dev/nvme0n1 ]
}

mount_share() {
  mkdir /share
  mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 share /share ||
    give_up "--share needs CONFIG_NET_9P, CONFIG_NET_9P_VIRTIO and CONFIG_9P_FS"
  # Paths as the user knows them work too.
  [ -e "$share" ] || { mkdir -p "${share%/*}/" && ln -s /share "$share"; }
  cd /share || give_up "cannot enter the shared folder"
}

# The host answers once it has all the output, which it knows by the marks.
finish() {
  read -r tainted </proc/sys/kernel/tainted
  exchange exit "$1" "$tainted"
  cd / && umount -a -r 2>/dev/null
  poweroff -f
}

run_on_terminal() {
  stty rows "$rows" cols "$columns" clocal </dev/ttyS2
  export TERM PS1='guest:\w# '
  # shellcheck disable=SC2016 # For the inner shell: a session's first terminal is its own.
  setsid sh -c 'exec "$@" <>/dev/ttyS2 >&0 2>&0' drowse "$@" 3>&-
  status=$?
  printf '\036%s' "$end_mark" >/dev/ttyS2
  finish $status
}

# Pipes stand between the command and the ports so that it can reopen /dev/stdout and the like.
# Run as "busybox", the relays are safe from a job's "killall cat".
run_on_streams() {
  find_port 1 && input=$port
  find_port 2 && output=$port
  find_port 3 && errors=$port
  /bin/busybox cat "$input" 3>&- | {
    {
      # shellcheck disable=SC2016
      (exec setsid sh -c 'exec "$@"' drowse "$@" >&4 2>&5 3>&- 4>&- 5>&-)
      status=$?
      printf '\036%s' "$end_mark" >&4
      printf '\036%s' "$end_mark" >&5
      finish $status
    } 5>&1 | /bin/busybox cat >"$errors" 3>&-
  } 4>&1 | /bin/busybox cat >"$output" 3>&-
}

mount -t proc proc /proc || give_up "the kernel lacks CONFIG_PROC_FS"
mount -t sysfs sysfs /sys || give_up "the kernel lacks CONFIG_SYSFS"
mount -t devtmpfs devtmpfs /dev || give_up "the kernel lacks CONFIG_DEVTMPFS"
ln -s /proc/self/fd /dev/fd
ln -s fd/0 /dev/stdin
ln -s fd/1 /dev/stdout
ln -s fd/2 /dev/stderr
mkdir /dev/shm
# The boot was quiet for speed. From here on the console has all but debug messages.
read -r level _ </proc/sys/kernel/printk
[ "$level" -ge 7 ] || echo 7 >/proc/sys/kernel/printk

load_channels
retry 1000 find_port 10 ||
  give_up "the kernel lacks CONFIG_VIRTIO_PCI or CONFIG_VIRTIO_CONSOLE, or their modules"
find_port 4
exec 3<>"$port"
exchange booted

load_drivers
[ -d /sys/bus/pci/drivers/nvme ] ||
  give_up "the kernel lacks CONFIG_BLK_DEV_NVME, or its module nvme.ko was not found"
retry 1000 probe_is_over
retry 200 scan_is_over
cd /root || exit
[ -z "${share:-}" ] || mount_share

exchange started
if [ -n "${rows:-}" ]; then
  run_on_terminal "$@"
else
  run_on_streams "$@"
fi
