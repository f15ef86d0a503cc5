#!/bin/sh
# A rescan that powers the slot up waits for the link before it looks for the drive.
# known-failure: pci_bridge_wait_for_secondary_bus() does not wait for an empty bus, which a rescan then reads
# known-symptom: rule early-access-after-link-down
# known-symptom: the drive is not on the bus
# platform: laptop,d3cold
set -e
# A port that falls asleep during the removal is the subject of laptop-aspm-change-in-d3.
echo on >"$DROWSE_PORT/power/control"
echo 1 >"$DROWSE_DEVICE/remove"
echo auto >"$DROWSE_PORT/power/control"
drowse expect events 'power off D3cold' --within 30s
drowse ctl fault add on=d3cold-exit,do=link-late:50ms
drowse rescan
