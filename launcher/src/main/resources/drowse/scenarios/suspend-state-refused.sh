#!/bin/sh
# If the drive refuses its last power state, s2idle shuts it down instead.
# fault: do=reject-feature:0x02,until=never
set -e
drowse mark awake
drowse suspend s2idle 1
drowse expect events 'set-feature power-management 0x4 error' 'shutdown complete' 'd-state D3hot' \
  'd-state D0' 'controller ready' 'set-feature apst 0x1 ok' --since awake --within 30s
dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
