#!/bin/sh
# The drive gets 10 ms to enter D3hot, even if the suspend turns back at once (PCIe Base 5.0 §5.9).
# append: suspend.pm_test_delay=0 pcie_aspm=off
set -e
[ -e /sys/power/pm_test ] || drowse skip "the kernel lacks CONFIG_PM_DEBUG"
echo platform >/sys/power/pm_test
# Several times, since a slow guest can take that long without waiting.
for _ in 1 2 3 4 5 6; do
  drowse mark awake
  echo freeze >/sys/power/state
  drowse expect time-in D3hot at-least 9ms --since awake
  drowse wait grep -q live /sys/class/nvme/nvme0/state
done
