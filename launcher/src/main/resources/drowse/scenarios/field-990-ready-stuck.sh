#!/bin/sh
# Samsung 990 PRO: stays ready when disabled, so the reset is abandoned. A power cycle cures it.
# fault: ready-stuck
set -e
# The preset lets one reset pass: the kernel's first, where the firmware has used the drive.
drowse ctl events | grep -q '^reset controller' || drowse reset controller
drowse mark running
nvme reset /dev/nvme0 && drowse fail "the reset succeeded"
drowse expect events 'reset controller' 'fault fired ready-stuck' --since running
drowse expect-log 'Device not ready; aborting reset, CSTS=0x1'

drowse ctl power-cycle
drowse mark cold
drowse rescan
drowse expect reads at-least 1 --since cold --within 30s
