#!/bin/sh
# A power threshold stays quiet while the drive idles, and sends one event under load.
# profile: slow-media.toml
set -e
load() {
  dd if=/dev/nvme0n1 of=/dev/null bs=32M count=1 iflag=direct 2>/dev/null
}

drowse mark armed
nvme set-feature /dev/nvme0 -f 0x24 -V 0x800200c8 # enabled, at 2.00 W
drowse ctl advance 1min
drowse expect no-event async --since armed

load
drowse expect events 'async power-threshold' 'admin async-event-request' --since armed --within 30s
drowse check "feature 24h" "$(nvme get-feature /dev/nvme0 -f 0x24)" matches 'value:0x000200c8'

drowse mark reported
load
drowse expect no-event async --since reported
