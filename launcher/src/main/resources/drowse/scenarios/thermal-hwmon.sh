#!/bin/sh
# hwmon reads back every value to the millidegree, sets both thresholds and raises its alarm.
# profile: sensors.toml
set -e
cd /sys/class/nvme/nvme0/hwmon*

# Holding the air there too leaves only the drive's own heat, under 5 K, to move the reading.
hold_at() {
  drowse ctl set ambient "$1"
  drowse ctl set temperature "$1"
}

drowse check "name" "$(cat name)" is nvme
drowse check "label" "$(cat temp1_label)" is Composite
drowse check "minimum" "$(cat temp1_min)" is -273150
drowse check "critical" "$(cat temp1_crit)" is 84850
drowse check "maximum" "$(cat temp1_max)" is 79850

# A threshold is the nearest whole kelvin that the drive can hold.
reads_back() {
  echo "$2" >"$1"
  drowse check "$1 after writing $2" "$(cat "$1")" is "$3"
}

reads_back temp1_max 60349 59850
reads_back temp1_max 60350 60850
reads_back temp1_max 70000000 65261850
reads_back temp1_min -10000 -10150
reads_back temp1_min -300000 -273150
drowse check "the maximum after setting the minimum" "$(cat temp1_max)" is 65261850

drowse mark start
echo 60000 >temp1_max
echo 10000 >temp1_min
drowse expect events 'set-feature temperature-threshold 0x14d ok' \
  'set-feature temperature-threshold 0x10011b ok' --since start
drowse check "alarm at room temperature" "$(cat temp1_alarm)" is 0

hold_at 70C
drowse check "temperature" "$(cat temp1_input)" matches '^(69|7[0-4])850$'
drowse check "alarm when hot" "$(cat temp1_alarm)" is 1
hold_at 40C
drowse check "alarm in between" "$(cat temp1_alarm)" is 0
hold_at -20C
drowse check "temperature" "$(cat temp1_input)" matches '^-(20|1[5-9])150$'
drowse check "alarm when cold" "$(cat temp1_alarm)" is 1
drowse expect events 'temperature-warning on' 'temperature-warning off' 'temperature-warning on' \
  --since start

# A fault holds the reading still. Each further sensor reads 1 K more.
drowse ctl fault add do=temperature:30C
drowse check "the sensors" "$(cat temp*_label | xargs)" is "Composite Sensor 1 Sensor 2"
drowse check "their readings" "$(cat temp*_input | xargs)" is "29850 30850 31850"
drowse check "alarm at 30 C" "$(cat temp1_alarm)" is 0
reads_back temp2_min 19850 19850
reads_back temp3_max 30850 30850
drowse check "the minima" "$(cat temp*_min | xargs)" is "9850 19850 -273150"
drowse check "the maxima" "$(cat temp*_max | xargs)" is "59850 65261850 30850"
drowse check "alarm with sensor 2 too hot" "$(cat temp1_alarm)" is 1
