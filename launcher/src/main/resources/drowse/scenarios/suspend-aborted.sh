#!/bin/sh
# A suspend or hibernation that turns back has shut the drive down, and brings it up again.
# append: suspend.pm_test_delay=0
# memory: 256M
set -e
comes_back() {
  drowse expect events 'shutdown complete' 'controller ready' --since "$1" --within 30s
  drowse wait grep -q live /sys/class/nvme/nvme0/state
  dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
  drowse expect apst is on
}

echo deep >/sys/power/mem_sleep
for depth in devices platform; do
  echo $depth >/sys/power/pm_test
  drowse mark "suspend of $depth"
  echo mem >/sys/power/state
  comes_back "suspend of $depth"
done
echo none >/sys/power/pm_test

# With no swap, hibernation freezes the devices, takes its image, thaws them and gives up.
grep -q disk /sys/power/state || exit 0
echo shutdown >/sys/power/disk
drowse mark hibernation
echo disk >/sys/power/state && drowse fail "the guest hibernated without swap"
comes_back hibernation
