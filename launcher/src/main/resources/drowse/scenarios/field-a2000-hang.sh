#!/bin/sh
# Kingston A2000: ready but silent after a wake from the last state, until it loses power.
# profile: kingston-a2000.toml
# fault: deep-sleep-hang,chance=100%,times=1
# append: nvme_core.io_timeout=1 nvme_core.admin_timeout=4
set -e
drowse ctl advance 1min
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null &&
  drowse fail "the read succeeded"
drowse expect events 'fault fired deep-sleep-hang*' 'reset controller'
drowse expect-log 'timeout, aborting'
drowse expect-log 'Disabling device after reset failure' --within 1m

drowse ctl power-cycle
drowse mark cold
drowse rescan
drowse expect reads at-least 1 --since cold --within 30s
