#!/bin/sh
# Several drives: a config read wakes them, so the kernel must not make one while they sleep.
# fault: config-read-wake
set -e
drowse ctl advance 5s
drowse expect power-state is 4
drowse mark asleep
head -c 4 "$DROWSE_DEVICE/config" >/dev/null
drowse expect events 'state PS4 PS0 fault' --since asleep

# With APST off, a wake during the suspend would last to its end.
echo 0 >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse mark awake
drowse suspend s2idle 1
drowse expect events 'state PS0 PS4 host' --since awake
drowse check "microseconds in PS4 during s2idle, until a config read woke the drive" \
  "$(drowse ctl get time-in PS4 --since awake)" at-least 900000
