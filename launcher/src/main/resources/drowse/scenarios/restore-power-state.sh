#!/bin/sh
# s2idle gives back the power state and the temperature thresholds that it found.
# append: nvme_core.default_ps_max_latency_us=0
set -e
cd /sys/class/nvme/nvme0/hwmon*
echo 59850 >temp1_max
echo 9850 >temp1_min

for state in 2 1 0; do
  nvme set-feature /dev/nvme0 -f 0x02 -V $state
  drowse mark awake
  drowse suspend s2idle 1
  drowse expect events "state PS$state PS4 host" --since awake
  drowse check "the power state after s2idle" "$(drowse ctl get power-state)" is $state
  drowse expect apst is off
done
drowse check "the thresholds after s2idle" "$(cat temp1_min temp1_max | xargs)" is "9850 59850"

# A drive that APST has put to sleep goes back to work in the state that it last worked in.
nvme set-feature /dev/nvme0 -f 0x02 -V 2
echo any >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
drowse ctl advance 1min
drowse suspend s2idle 1
drowse mark resumed
dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
drowse expect events 'state * PS2 io' --since resumed
