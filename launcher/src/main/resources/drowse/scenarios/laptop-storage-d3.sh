#!/bin/sh
# Firmware that asks for D3 gets a shutdown in s2idle though ASPM is on, and the slot loses power.
# platform: laptop,storage-d3,d3cold
set -e
drowse expect aspm is on
for _ in 1 2; do
  drowse mark awake
  drowse suspend s2idle 0.5
  drowse expect events 'shutdown complete' 'd-state D3hot' 'power off D3cold' 'lps0 entry' \
    'lps0 exit' 'power on D3cold' 'controller ready' --since awake --within 30s
  drowse expect time-in D3cold at-least 500ms --since awake
  dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
done
