#!/bin/sh
# AMD Renoir: I/O times out after an s2idle with no shutdown. The shutdown path avoids it.
# fault: suspend-queue-loss
# append: nvme_core.io_timeout=2 nvme_core.default_ps_max_latency_us=0
set -e
# APST is off: a drive that it has already put in the deepest state escapes the fault.
suspend_then_read() {
  drowse mark awake
  drowse suspend s2idle 1
  dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
}

suspend_then_read
drowse expect events 'fault fired suspend-queue-loss' 'admin abort' 'reset controller' --since awake
drowse expect-log 'timeout, reset controller'

# Without ASPM the driver suspends as its simple-suspend quirk would.
for switch in "$DROWSE_DEVICE"/link/*aspm; do
  echo 0 >"$switch"
done
suspend_then_read
drowse expect events 'shutdown complete' --since awake
drowse expect no-event fault 'admin abort' --since awake
