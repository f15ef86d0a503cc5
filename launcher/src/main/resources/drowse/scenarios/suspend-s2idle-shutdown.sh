#!/bin/sh
# With ASPM off, s2idle shuts the drive down and puts it in D3hot.
# append: pcie_aspm=off
drowse mark awake
drowse suspend s2idle 1
drowse expect events 'shutdown complete' 'd-state D3hot' 'd-state D0' 'controller ready' \
  'set-feature apst 0x1 ok' --since awake --within 30s
drowse expect no-event 'set-feature power-management' 'power off' --since awake
drowse expect time-in D3hot at-least 900ms --since awake

dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect reads is 1 --since awake
