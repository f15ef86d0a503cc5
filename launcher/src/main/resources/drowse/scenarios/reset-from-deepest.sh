#!/bin/sh
# A controller reset, an FLR and a rebind each work from the deepest state, and APST comes back.
set -e
device=0000:01:00.0
head -c 4096 /dev/urandom >block
dd if=block of=/dev/nvme0n1 bs=4k oflag=direct 2>/dev/null

fall_asleep() {
  drowse ctl advance 5s
  drowse expect power-state is 4
  drowse mark asleep
}

recovers_from() {
  drowse expect events "$@" 'controller ready' 'set-feature apst 0x1 ok' --since asleep --within 30s
  drowse wait sh -c 'dd if=/dev/nvme0n1 bs=4k count=1 iflag=direct 2>/dev/null | cmp -s - block'
  drowse wait test -e /dev/ng0n1
}

fall_asleep
nvme reset /dev/nvme0
recovers_from 'reset controller' 'state PS4 PS0 reset'

fall_asleep
echo flr >/sys/bus/pci/devices/$device/reset_method
echo 1 >/sys/bus/pci/devices/$device/reset
recovers_from 'state PS4 PS0 reset' 'reset flr'

fall_asleep
echo $device >/sys/bus/pci/drivers/nvme/unbind
echo $device >/sys/bus/pci/drivers/nvme/bind
recovers_from 'shutdown complete' 'state PS4 PS0 reset'
