#!/bin/sh
# LiteON CL1: the kernel's simple-suspend quirk shuts it down instead, and it resumes.
# profile: liteon-cl1.toml
# fault: host-sleep-hang
# append: nvme_core.admin_timeout=15
set -e
drowse check "the kernel's ASPM switches" "$(cat "$DROWSE_DEVICE"/link/*aspm)" matches 1
drowse mark awake
drowse suspend s2idle 1
drowse expect no-event 'set-feature power-management' --since awake
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect events 'shutdown complete' 'd-state D3hot' 'controller ready' --since awake
drowse expect faults-fired is 0
