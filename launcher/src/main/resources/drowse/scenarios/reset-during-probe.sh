#!/bin/sh
# A reset that is asked for while the driver still probes the drive is refused, or waits its turn.
# known-failure: nvme_reset_ctrl() accepts a controller in state NEW, so the reset runs beside the probe and meets an admin queue that is not there
# append: oops=panic
set -e
drowse unbind
drowse mark unbound
drowse ctl fault add on=enable,times=1,do=hold-ready,until=2s
drowse try bind &
drowse expect events 'fault fired * hold-ready' --since unbound --within 30s
echo 1 >/sys/class/nvme/nvme0/reset_controller &
sleep 0.3
drowse ctl fault release
wait
drowse wait --within 10s test -b /dev/nvme0n1
drowse check "the controller" "$(cat /sys/class/nvme/nvme0/state)" is live
