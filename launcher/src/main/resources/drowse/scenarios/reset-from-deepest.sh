#!/bin/sh
# A controller reset, an FLR and a rebind each work from the deepest state, and APST comes back.
set -e
head -c 4096 /dev/urandom >block
dd if=block of=/dev/nvme0n1 bs=4k oflag=direct 2>/dev/null

fall_asleep() {
  drowse ctl advance 5s
  drowse expect power-state is 4
  drowse mark asleep
}

recovers_from() {
  drowse expect events "$@" 'controller ready' 'set-feature apst 0x1 ok' --since asleep --within 30s
  dd if=/dev/nvme0n1 bs=4k count=1 iflag=direct 2>/dev/null | cmp - block
}

fall_asleep
drowse reset controller
recovers_from 'reset controller' 'state PS4 PS0 reset'

fall_asleep
drowse reset flr
recovers_from 'state PS4 PS0 reset' 'reset flr'

fall_asleep
drowse rebind
recovers_from 'shutdown complete' 'state PS4 PS0 reset'
