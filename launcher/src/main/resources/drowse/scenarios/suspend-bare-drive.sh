#!/bin/sh
# The kernel uses nothing that a drive lacks, and shuts one with a single state down for s2idle.
# profile: bare.toml
set -e
drowse mark awake
drowse suspend s2idle 1
drowse expect events 'shutdown complete' 'd-state D3hot' 'controller ready' --since awake --within 30s
dd if=/dev/zero of=/dev/nvme0n1 bs=4k count=1 conv=fsync 2>/dev/null

# What a drive lacks is "unknown" in its events. It has feature 0Dh, but wants too much memory.
drowse expect no-event 'set-feature unknown' 'get-feature unknown' 'admin unknown' \
  'set-feature host-memory-buffer' 'set-feature power-management'
drowse check "the cache" "$(cat /sys/block/nvme0n1/queue/write_cache)" is "write through"
drowse expect flushes is 0
cd /sys/class/nvme/nvme0
[ ! -e power/pm_qos_latency_tolerance_us ] || drowse fail "there is a latency limit, but no APST"
cd hwmon*
drowse check "hwmon's files" "$(echo temp*)" is "temp1_alarm temp1_input temp1_label"
