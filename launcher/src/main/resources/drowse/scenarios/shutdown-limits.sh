#!/bin/sh
# The kernel waits out a shutdown that is slower than advertised, but not one that never ends.
set -e
# The driver takes its time-out when it identifies the drive.
echo 1 >/sys/module/nvme_core/parameters/shutdown_timeout
drowse reset controller
drowse ctl fault add on=shutdown,times=1,do=shutdown-stuck,until=reset
echo 5 >/sys/module/nvme_core/parameters/shutdown_timeout
drowse rebind
drowse expect-log 'aborting shutdown'
dmesg -c >/dev/null

# 3 s in place of 50 ms: within the 5 s that every drive gets, for S3 and for the power-off.
drowse ctl fault add on=shutdown,do=slow:60x,until=1ms
drowse mark awake
drowse suspend deep 1
drowse expect events 'shutdown complete' 'd-state D3hot' 'power off S3' --since awake
drowse expect-no-log 'aborting shutdown'
drowse wait grep -q live /sys/class/nvme/nvme0/state
