#!/bin/sh
# I/O to a drive that is pulled fails at once, and what was synced is there when it comes back.
# platform: laptop
# cache-loss: all
set -e
[ -e /sys/bus/pci_express/drivers/pciehp ] || drowse skip "the kernel lacks CONFIG_HOTPLUG_PCI_PCIE"
head -c 262144 /dev/urandom >synced
dd if=synced of=/dev/nvme0n1 bs=16k oflag=direct conv=fsync 2>/dev/null

drowse mark busy
# These end by an error. Opened first, the device cannot be made anew as a plain file.
# dd writes directly only to a file that it opens itself.
while dd if=synced of=/dev/fd/3 bs=16k seek=64 oflag=direct conv=notrunc 2>/dev/null; do
  :
done 3<>/dev/nvme0n1 &
while dd bs=16k count=16 iflag=direct if=/dev/nvme0n1 of=copy 2>/dev/null; do
  # Linux empties a disk that is gone, so a read may also end early without an error.
  head -c "$(wc -c <copy)" synced | cmp - copy || drowse fail "a read succeeded with wrong data"
done &
drowse expect writes at-least 16 --since busy --within 30s
drowse ctl pull
drowse wait test ! -e "$DROWSE_DEVICE"
wait
drowse expect-no-log 'QID [0-9]+ timeout'

drowse ctl push
# The generic device comes last, once the disk can be opened.
drowse wait sh -c 'test -c /dev/ng?n1'
dd if="$(echo /dev/nvme?n1)" bs=16k count=16 iflag=direct 2>/dev/null | cmp - synced
drowse expect apst is on
