#!/bin/sh
# On one TUXEDO board, three drives draw more after a shutdown, so StorageD3Enable is ignored.
# platform: laptop,storage-d3
# dmi: board=NS5X_NS7XAU
# append: pcie_aspm.policy=powersave
set -e
while read -r id event; do
  drowse ctl set pci-id "$id"
  drowse rescan
  drowse mark "$id"
  drowse suspend s2idle 0.1
  drowse expect events "$event" 'lps0 entry' --since "$id"
  drowse wait grep -q live /sys/class/nvme/nvme0/state
done <<END
2646:2263 set-feature power-management 0x4
2646:500f set-feature power-management 0x4
144d:a80d set-feature power-management 0x4
144d:a80a shutdown complete
END
