#!/bin/sh
# Of two drives, the one that does not come back from a suspend takes nothing from the other.
# platform: plain
# cache-loss: all
# drive: --profile datacenter --size 64M
set -e
head -c 262144 /dev/urandom >data
dd if=data of=/dev/nvme0n1 bs=64k oflag=direct 2>/dev/null
drowse expect dirty-bytes at-least 256K
drowse expect --drive 1 writes is 0

drowse ctl --drive 1 fault add on=enable,do=drop-off
drowse mark awake
drowse suspend deep 1
drowse expect --drive 1 events 'power off' 'power on' 'fault fired' --since awake --within 30s
drowse expect-log 'nvme1: Disabling device after reset failure' --within 30s
if dd if=/dev/nvme1n1 bs=4k count=1 iflag=direct 2>/dev/null | grep -qa ''; then
  drowse fail "the lost drive still gave data"
fi

dd if=/dev/nvme0n1 bs=64k count=4 iflag=direct 2>/dev/null | cmp -s - data ||
  drowse fail "the healthy drive lost its data"
drowse expect no-event fault --since awake
drowse expect power-state is 4 --within 30s

drowse ctl --drive 1 fault clear
drowse mark cured
drowse rescan --drive 1
drowse expect --drive 1 reads at-least 1 --since cured --within 30s
drowse expect no-event reset --since cured
