#!/bin/sh
# A change of the PM QoS latency tolerance rewrites the APST table at once.
set -e
drowse expect apst is on
tolerance=/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us

# The state that the drive settles in after a read.
settles_in() {
  dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
  drowse ctl advance 1min
  drowse expect power-state is "$1"
}

echo 2000 >$tolerance
drowse expect apst-table is PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms
settles_in 3

echo 0 >$tolerance
drowse expect apst is off
settles_in 0

echo any >$tolerance
drowse expect apst is on
settles_in 4
