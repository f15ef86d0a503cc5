#!/bin/sh
# Several drives: a config read wakes them, so the kernel must not make one while they sleep.
# fault: config-read-wake
set -e
drowse expect power-state is 4 --within 20s
drowse mark asleep
head -c 4 /sys/class/nvme/nvme0/device/config >/dev/null
drowse expect events 'state PS4 PS0 fault' --since asleep

# With APST off, a wake during the suspend would last to its end.
echo 0 >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
drowse mark awake
drowse suspend s2idle 2
drowse expect events 'state PS0 PS4 host' --since awake
drowse expect time-in PS4 at-least 1900ms --since awake
