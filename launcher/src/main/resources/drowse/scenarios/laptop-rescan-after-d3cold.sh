#!/bin/sh
# A rescan that powers the slot up waits for the link before it looks for the drive.
# known-failure: pci_bridge_wait_for_secondary_bus() does not wait for an empty bus, which a rescan then reads
# known-symptom: rule early-access-after-link-down
# known-symptom: the drive is not on the bus
# platform: laptop,d3cold
set -e
echo 1 >"$DROWSE_DEVICE/remove"
drowse expect events 'power off D3cold' --within 30s
drowse ctl fault add on=d3cold-exit,do=link-late:50ms
drowse rescan
