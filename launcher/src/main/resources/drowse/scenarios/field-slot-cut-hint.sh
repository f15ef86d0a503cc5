#!/bin/sh
# The same firmware does no harm once it sets StorageD3Enable: the kernel shuts the drive down first.
# platform: laptop,s2idle-cuts-power,storage-d3
# append: nvme_core.admin_timeout=4
set -e
drowse mark awake
drowse suspend s2idle 0.1
drowse expect events 'shutdown complete' 'power off firmware' 'power on firmware' --since awake
drowse expect unsafe-shutdowns is 0
dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
drowse expect-no-log 'QID . timeout'
