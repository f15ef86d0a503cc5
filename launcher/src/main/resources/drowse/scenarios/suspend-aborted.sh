#!/bin/sh
# A suspend that turns back has shut the drive down, and brings it up again.
# append: suspend.pm_test_delay=0
set -e
echo deep >/sys/power/mem_sleep
for depth in devices platform; do
  echo $depth >/sys/power/pm_test
  drowse mark "$depth"
  echo mem >/sys/power/state
  drowse expect events 'shutdown complete' 'controller ready' --since "$depth" --within 30s
  drowse wait grep -q live /sys/class/nvme/nvme0/state
  dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
  drowse expect apst is on
done
