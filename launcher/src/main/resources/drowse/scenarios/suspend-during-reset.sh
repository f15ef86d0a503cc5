#!/bin/sh
# A suspend that arrives during a reset waits for it or is refused, and the drive lives on.
set -e
head -c 4096 /dev/urandom >block
dd if=block of=/dev/nvme0n1 bs=4k oflag=direct 2>/dev/null

# Only the reset after a resume runs with no process waiting for it, and so lets a suspend start.
# The fault holds it up where the driver asks for its queues.
start_a_slow_reset() {
  drowse ctl fault add on=set-feature:0x07,times=1,do=hang,until=3s
  drowse mark awake
  drowse suspend deep 1
  drowse expect events 'fault fired' --since awake --within 30s
}

lives_on() {
  drowse wait grep -qE 'live|dead' /sys/class/nvme/nvme0/state
  drowse check "the driver's state after $1 during a reset" "$(cat /sys/class/nvme/nvme0/state)" is live
  dd if=/dev/nvme0n1 bs=4k count=1 iflag=direct 2>/dev/null | cmp - block
  drowse expect apst is on
  drowse expect unsafe-shutdowns is 0
}

start_a_slow_reset
drowse suspend deep 1
lives_on S3

start_a_slow_reset
drowse try suspend s2idle 1 || echo "s2idle was refused"
lives_on s2idle
drowse suspend s2idle 1
