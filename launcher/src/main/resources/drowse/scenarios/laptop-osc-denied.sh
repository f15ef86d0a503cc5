#!/bin/sh
# Where the firmware keeps control of PCIe, the kernel leaves its ASPM settings alone.
# platform: laptop,osc=denied,aspm=l1.1
set -e
drowse mark booted
if echo performance 2>/dev/null >/sys/module/pcie_aspm/parameters/policy; then
  drowse fail "the kernel took a new ASPM policy without the firmware's leave"
fi
drowse expect no-event aspm --since booted

for mode in s2idle deep; do
  drowse suspend $mode 0.5
  drowse wait grep -q live /sys/class/nvme/nvme0/state
  drowse ctl advance 1min
  # The driver's scan may still be waking the link.
  drowse try expect link-state is L1.1 --within 10s ||
    drowse check "the idle link after $mode" "$(drowse ctl get link-state)" is L1.1
done
