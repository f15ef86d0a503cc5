# shellcheck shell=sh
# --root: init moves into a real userland, under a layer of RAM that takes every write.
# shellcheck disable=SC2154 # job.sh and init.sh set the variables.

mount_host_folder() {
  mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,cache=loose,ro "$1" "$2"
}

# Takes the first file system that has a shell. A journal cannot be replayed on a read-only disk.
mount_image() {
  for disk in /dev/vda /dev/vda[0-9]*; do
    mount -o ro "$disk" "$1" 2>/dev/null || mount -o ro,norecovery "$disk" "$1" 2>/dev/null || continue
    for shell in "$1/bin/sh" "$1/usr/bin/sh"; do
      [ ! -e "$shell" ] && [ ! -L "$shell" ] || return 0
    done
    umount "$1"
  done
  give_up "--root: no file system in the image has /bin/sh; for any but ext4 add its module, as in --tools xfs"
}

# Runs in the initramfs, and starts init again in the userland.
enter_root() {
  mount -t tmpfs -o mode=755 layer /mnt
  mkdir /mnt/lower /mnt/upper /mnt/work /mnt/new
  if [ "$root" = image ]; then
    mount_image /mnt/lower
  else
    mount_host_folder root /mnt/lower || give_up "--root needs CONFIG_NET_9P_VIRTIO and CONFIG_9P_FS"
  fi
  mount -t overlay -o lowerdir=/mnt/lower,upperdir=/mnt/upper,workdir=/mnt/work root /mnt/new ||
    give_up "--root needs CONFIG_OVERLAY_FS and CONFIG_TMPFS"
  cd /mnt/new || exit
  mkdir -p proc sys dev run
  mount -t proc proc proc
  mount -t sysfs sysfs sys
  mount -t devtmpfs devtmpfs dev
  mount -t tmpfs -o mode=755 run run
  # Only /run is sure to be no symbolic link, which would lead astray from out here.
  rm /lib/drowse/bin
  mkdir run/drowse
  if [ -d "$tracing" ]; then
    cp /run/drowse/caller-relay run/drowse
    mkdir run/drowse/tracing && mount --move /run/drowse/tracing run/drowse/tracing
  fi
  cp -R /lib/drowse run/drowse/lib
  mkdir run/drowse/lib/bin
  cp /bin/busybox /bin/drowse run/drowse/lib/bin
  cp /init run/drowse/lib/init.sh
  [ -z "$script" ] || cp "$script" run/drowse/script
  # shellcheck disable=SC2016 # For the inner shell.
  DROWSE_REQUESTS=$exchanges exec switch_root . /run/drowse/lib/bin/busybox sh -c '
    busybox=/run/drowse/lib/bin/busybox
    $busybox mkdir -p /lib/drowse && $busybox mount --bind /run/drowse/lib /lib/drowse &&
      /lib/drowse/bin/busybox --install -s /lib/drowse/bin && exec /lib/drowse/bin/sh /lib/drowse/init.sh'
}

# Where modprobe, udev and test suites look for the running kernel's modules and configuration.
add_kernel_files() {
  read -r release </proc/sys/kernel/osrelease
  mkdir -p /boot "/lib/modules/$release" /run/drowse/modules
  if [ -s /lib/drowse/config ]; then
    rm -f "/boot/config-$release"
    cp /lib/drowse/config "/boot/config-$release"
  fi
  if mount_host_folder modules /run/drowse/modules 2>/dev/null; then
    mount -t overlay -o lowerdir=/lib/drowse/tables:/run/drowse/modules modules "/lib/modules/$release"
  fi
}

# Its rules are run for the drives alone: all devices would take an emulated guest a minute.
start_udev() {
  for daemon in /usr/lib/systemd/systemd-udevd /lib/systemd/systemd-udevd /sbin/udevd; do
    [ -x "$daemon" ] || continue
    PATH=$job_path "$daemon" --daemon --resolve-names=never >/dev/null 2>&1 || return
    for device in "${DROWSE_DEVICE:-}" "${DROWSE_DEVICE1:-}" "${DROWSE_DEVICE2:-}" "${DROWSE_DEVICE3:-}"; do
      [ -z "$device" ] || PATH=$job_path udevadm trigger --action=add --parent-match="$device"
    done
    PATH=$job_path udevadm settle --timeout=60
    return
  done
}

# Runs in the userland, and sets how the job is started there.
furnish_root() {
  # shellcheck disable=SC2034
  job_path=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:/lib/drowse/bin
  [ -x /bin/sh ] || give_up "--root: its /bin/sh leads nowhere"
  /bin/sh -c : || give_up "--root: its /bin/sh does not run; is it for x86-64?"
  mkdir -p /usr/local/sbin /tmp /root /dev/pts
  ln -sf /lib/drowse/bin/drowse /usr/local/sbin/drowse
  mount -t devpts devpts /dev/pts 2>/dev/null
  mount -t debugfs debugfs /sys/kernel/debug 2>/dev/null
  add_kernel_files
  # Test suites take it that this is mounted, as systemd would have it.
  [ -d /sys/kernel/config ] || /sbin/modprobe -q configfs 2>/dev/null
  mount -t configfs configfs /sys/kernel/config 2>/dev/null
  start_udev || echo "drowse: udev did not start, or did not settle"
  if [ -n "$script" ]; then
    # A scenario is written for busybox's shell.
    mkdir -p "${script%/*}" && cp /run/drowse/script "$script"
  else
    # shellcheck disable=SC2034
    job_shell=/bin/sh
  fi
  cd "$start" 2>/dev/null || cd /root || exit
}
