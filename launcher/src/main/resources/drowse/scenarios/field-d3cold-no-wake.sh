#!/bin/sh
# Many laptops: the drive never wakes from D3cold. Forbidding that state avoids it.
# platform: laptop,storage-d3,d3cold
# fault: on=d3cold-exit,do=link-down,until=never
set -e
echo 0 >"$DROWSE_DEVICE/d3cold_allowed"
drowse suspend s2idle 0.1
dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
drowse expect entries D3cold is 0

echo 1 >"$DROWSE_DEVICE/d3cold_allowed"
drowse try suspend s2idle 0.1 || true
drowse expect events 'shutdown complete' 'power off D3cold'
drowse expect faults-fired is 1
drowse expect-log 'Data Link Layer Link Active not set|from D3cold to D0, device inaccessible' --within 30s
if dd if=/dev/nvme0n1 count=1 iflag=direct 2>/dev/null | grep -qa ''; then
  drowse fail "the lost drive still gave data"
fi
