#!/bin/sh
# On one Lenovo board, four drives are shut down for s2idle though ASPM is on; others are not.
# dmi: board-vendor=LENOVO,board=LNVNB161216
# append: pcie_aspm.policy=powersave
set -e
while read -r id event; do
  drowse ctl set pci-id "$id"
  drowse rescan
  drowse expect aspm is on
  drowse mark "$id"
  drowse suspend s2idle 0.1
  drowse expect events "$event" 'resume s2idle' --since "$id"
  drowse wait grep -q live /sys/class/nvme/nvme0/state
done <<END
144d:a801 shutdown complete
144d:a808 shutdown complete
144d:a809 shutdown complete
1e0f:0001 shutdown complete
144d:a80a set-feature power-management 0x4
END
