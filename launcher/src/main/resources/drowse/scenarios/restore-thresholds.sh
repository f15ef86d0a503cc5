#!/bin/sh
# Temperature thresholds set through hwmon are back after a reset and after S3.
# known-failure: nvme_set_temp_thresh() neither saves a threshold nor remembers it for a reset
# known-symptom: ^the thresholds after 
set -e
cd /sys/class/nvme/nvme0/hwmon*
echo 59850 >temp1_max
echo 9850 >temp1_min

drowse reset controller
drowse check "the thresholds after a reset" "$(cat temp1_min temp1_max | xargs)" is "9850 59850"
drowse suspend deep 1
drowse wait grep -q live /sys/class/nvme/nvme0/state
drowse check "the thresholds after S3" "$(cat temp1_min temp1_max | xargs)" is "9850 59850"
