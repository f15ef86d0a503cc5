#!/bin/sh
# hwmon shows the temperature, sets both thresholds and raises its alarm.
set -e
cd /sys/class/nvme/nvme0/hwmon*

# Holding the air there too keeps the drive from drifting while hwmon reads it.
hold_at() {
  drowse ctl set ambient "$1"
  drowse ctl set temperature "$1"
}

drowse check "critical" "$(cat temp1_crit)" is 84850
drowse check "maximum" "$(cat temp1_max)" is 79850

drowse mark start
echo 60000 >temp1_max
echo 10000 >temp1_min
drowse expect events 'set-feature temperature-threshold 0x14d ok' \
  'set-feature temperature-threshold 0x10011b ok' --since start
drowse check "alarm at room temperature" "$(cat temp1_alarm)" is 0

hold_at 70C
drowse check "temperature" "$(cat temp1_input)" matches '^(69|70)850$'
drowse check "alarm when hot" "$(cat temp1_alarm)" is 1
hold_at 40C
drowse check "alarm in between" "$(cat temp1_alarm)" is 0
hold_at 5C
drowse check "alarm when cold" "$(cat temp1_alarm)" is 1
drowse expect events 'temperature-warning on' 'temperature-warning off' 'temperature-warning on' \
  --since start
