#!/bin/sh
# S3 shuts the drive down before its power goes, and sets it up afresh afterwards.
drowse mark awake
drowse suspend deep 1
drowse expect events 'shutdown complete' 'd-state D3hot' 'power off S3' 'power on S3' \
  'controller ready' 'set-feature apst 0x1 ok' --since awake --within 30s
drowse expect time-in off at-least 1s --since awake
drowse expect power-cycles is 1 --since awake
drowse expect unsafe-shutdowns is 0

dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect reads is 1 --since awake
