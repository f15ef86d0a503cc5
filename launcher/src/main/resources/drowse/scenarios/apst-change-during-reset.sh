#!/bin/sh
# A latency limit that is set during a reset does not wait for it, and holds afterwards.
set -e
qos=/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us

# The fault holds the reset at the driver's first command, for as long as it takes.
drowse ctl fault add on=admin:0x06,times=1,do=hang,until=never
nvme reset /dev/nvme0 &
reset=$!
drowse expect faults-fired is 1 --within 30s
(echo 2000 >$qos && touch written) &
drowse wait test -e written
drowse ctl fault clear
wait $reset
drowse expect apst-table is PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms

# Nor does the driver send a table to a controller that it has given up.
drowse ctl fault add do=registers-dead
nvme reset /dev/nvme0 && drowse fail "the reset succeeded"
echo 100000 >$qos
drowse expect-no-log 'failed to set APST'
