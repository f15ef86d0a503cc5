#!/bin/sh
# An unused drive loses its power at run time, and the kernel waits for its link when it returns.
# platform: laptop,d3cold
set -e
echo kept | dd of=/dev/nvme0n1 conv=sync oflag=direct 2>/dev/null
echo auto >"$DROWSE_DEVICE/power/control"

for training in 0ms 300ms; do
  drowse ctl fault add "on=d3cold-exit,times=1,do=link-late:$training,until=1s"
  drowse mark bound
  drowse unbind
  drowse expect events 'shutdown complete' 'power off D3cold' --since bound --within 30s
  drowse expect power is 0W
  drowse check "the kernel's view" "$(cat "$DROWSE_PORT/power_state")" is D3cold
  drowse bind
  drowse check "the first block" "$(head -n 1 /dev/nvme0n1)" is kept
done

# A drive that may not go there keeps its port powered.
echo 0 >"$DROWSE_DEVICE/d3cold_allowed"
drowse mark forbidden
drowse unbind
sleep 1
drowse expect no-event 'power off' --since forbidden
