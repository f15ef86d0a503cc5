#!/bin/sh
# A reboot shuts the drive down and keeps its power, and the next kernel sets it up afresh.
set -e
if [ "$DROWSE_BOOT" = 1 ]; then
  echo carried-across | dd of=/dev/nvme0n1 bs=4k conv=sync oflag=direct 2>/dev/null
  drowse mark running
  drowse reboot
fi

drowse expect events 'shutdown complete' 'reset bus' 'controller ready' \
  'set-feature apst 0x1 ok' --since running
drowse expect power-cycles is 0 --since running
drowse check "the first block" "$(head -n 1 /dev/nvme0n1)" is carried-across
