#!/bin/sh
# Samsung 980: a cool drive reports 84 C and an alarm, until it is reset.
# fault: false-overheat
set -e
cd /sys/class/nvme/nvme0/hwmon*
drowse ctl advance 1min
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect events 'fault fired false-overheat' 'temperature-warning on 84C'
drowse check "temperature" "$(cat temp1_input)" is 83850
drowse check "alarm" "$(cat temp1_alarm)" is 1

nvme reset /dev/nvme0
drowse check "temperature" "$(cat temp1_input)" under 35000
drowse check "alarm" "$(cat temp1_alarm)" is 0
