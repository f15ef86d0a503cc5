#!/bin/sh
# Kingston A2000: with its PCI ID, the kernel's quirk keeps it out of the state that kills it.
# profile: kingston-a2000.toml
# pci-id: 2646:2263
# fault: deep-sleep-hang,chance=100%
# fault: deep-sleep-drop-off
set -e
drowse expect apst-table is PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms
drowse ctl advance 1h
drowse mark idle
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect events 'state PS3 PS0 io' --since idle
drowse expect entries PS4 is 0
drowse expect faults-fired is 0
