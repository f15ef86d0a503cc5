#!/bin/sh
# Samsung 970 EVO Plus: never returns once its power was removed. s2idle keeps it powered.
# fault: dead-after-power-cycle
set -e
drowse suspend s2idle 1
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect faults-fired is 0

drowse suspend deep 1
drowse expect events 'power on S3' 'fault fired dead-after-power-cycle'
# A hotplug port finds its slot empty before the driver gives up.
drowse expect-log 'device inaccessible|No device found' --within 30s
drowse expect-log 'Disabling device after reset failure|No device found' --within 30s
drowse expect controller is disabled
