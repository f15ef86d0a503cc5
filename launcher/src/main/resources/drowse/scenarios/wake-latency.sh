#!/bin/sh
# A read wakes the drive from its deepest state, and waits out the exit latency.
set -e
drowse ctl advance 5s
drowse expect power-state is 4
drowse expect settled is yes

drowse mark asleep
nvme id-ctrl /dev/nvme0 >/dev/null
drowse expect no-event state --since asleep

micros=$(nvme read /dev/nvme0n1 --data-size=512 --data=/dev/null --latency 2>&1 |
  sed -n 's/.*latency: read: \([0-9]*\) us.*/\1/p')
drowse expect events 'state PS4 PS0 io' --since asleep
drowse check "microseconds for the read" "$micros" at-least 12000
