#!/bin/sh
# With ASPM on, s2idle parks the drive in its last state and does not shut it down.
drowse expect aspm is on
drowse check "the kernel's ASPM switches" "$(cat "$DROWSE_DEVICE"/link/*aspm)" matches 1

drowse mark awake
drowse suspend s2idle 1
drowse expect events 'suspend s2idle' 'get-feature power-management' \
  'set-feature power-management 0x4 ok' 'set-feature power-management * ok' 'resume s2idle' \
  --since awake
drowse expect no-event shutdown d-state reset --since awake
drowse expect time-in PS4 at-least 900ms --since awake

dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect reads is 1 --since awake
