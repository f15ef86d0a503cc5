#!/bin/sh
# After an NVM Subsystem Reset the kernel finds the controller down, and brings it back.
# platform: plain
# append: nvme_core.io_timeout=2
set -e
head -c 4096 /dev/urandom >block
dd if=block of=/dev/nvme0n1 bs=4k oflag=direct 2>/dev/null
drowse ctl advance 5s
drowse mark asleep

nvme subsystem-reset /dev/nvme0
# The driver looks at CSTS.NSSRO only when a command times out.
dd if=/dev/nvme0n1 bs=4k count=1 iflag=direct 2>/dev/null | cmp - block
drowse expect-log 'controller is down; will reset: CSTS=0x10'
drowse expect events 'reset subsystem' 'register CSTS 0x10' 'controller ready' \
  'set-feature apst 0x1 ok' --since asleep --within 30s
