#!/bin/sh
# A latency limit that is set late in a reset holds afterwards too.
# known-failure: nvme_set_latency_tolerance() drops a change between the reset's APST table and its end
# known-symptom: ^expected apst-table 
set -e
drowse ctl fault add on=set-feature:0x07,times=1,do=hold-completion
nvme reset /dev/nvme0 &
reset=$!
drowse expect faults-fired is 1 --within 30s
echo 2000 >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
drowse ctl fault release
wait $reset
drowse expect apst-table is PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms --within 1s
