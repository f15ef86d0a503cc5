#!/bin/sh
# Under fio with a low TMT1, the temperature rises, the drive throttles and throughput falls.
# profile: slow-media.toml
set -e
temperature() {
  cat /sys/class/nvme/nvme0/hwmon*/temp1_input
}

kib_per_second() {
  fio --name=read --filename=/dev/nvme0n1 --direct=1 --ioengine=libaio --iodepth=32 --bs=256k \
    --size=24M --output-format=terse | cut -d';' -f7
}

free=$(kib_per_second)
drowse ctl advance 10min
cool=$(temperature)

drowse mark cool
# 26 C is so near the air's 25 C that the drive cannot cool off between two runs.
nvme set-feature /dev/nvme0 -f 0x10 -V $((299 << 16))
drowse expect throttle is 0
kib_per_second >/dev/null
drowse expect events 'throttle 1' --since cool --within 30s
throttled=$(kib_per_second)

drowse check "temperature" "$(temperature)" over "$cool"
drowse check "KiB/s, throttled" "$throttled" under 8000
drowse check "KiB/s, unthrottled" "$free" over "$throttled"
drowse check "SMART" "$(nvme smart-log /dev/nvme0)" matches 'T1 Trans Count.*: 1$'
